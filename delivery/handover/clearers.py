"""Whose reserves pay the debts that a delivery or an EFP leaves."""

from delivery.handover.models import Settlement
from delivery.handover.settling import clearer_of
from exchange.ledger.models import Charge, Entry, Purse
from exchange.ledger.posting import Side
from exchange.participants.models import Participant
from toolkit.db.records import about


def clearers_in(settlement: Settlement) -> dict[Participant, Participant]:
    """For each side, whose reserve paid or was paid at the time: its own, if they settled directly."""
    buyer, seller = settlement.buyer, settlement.seller
    if not settlement.through_exchange:
        return {buyer: buyer, seller: seller}
    payments = Entry.objects.filter(**about(settlement), effect="").order_by("pk")
    paid, received = payments[:2]
    return {buyer: paid.source.participant, seller: received.target.participant}


def as_settled(charge: Charge) -> tuple[Side, Side]:
    clearers = clearers_in(charge.subject)
    return _route(charge, clearers[charge.payer], clearers[charge.payee])


def between_clearers(charge: Charge) -> tuple[Side, Side]:
    return _route(charge, clearer_of(charge.payer), clearer_of(charge.payee))


def _route(charge: Charge, paying: Participant, paid: Participant) -> tuple[Side, Side]:
    """A member that is the other side does not stand in for its client: it would pay itself (R26)."""
    if paying == charge.payee or paid == charge.payer:
        paying, paid = charge.payer, charge.payee
    return (paying, Purse.RESERVE), (paid, Purse.RESERVE)
