"""Warrants one way and money the other, in one transaction. Delivery and EFP both end here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction
from django.dispatch import Signal

from delivery.handover.models import Settlement
from delivery.handover.pricing import Pricing
from exchange.ledger.models import Purse
from exchange.ledger.posting import Transfer, post
from exchange.participants.models import Participant, the_exchange
from receipts.gold.purchases import record_purchase
from receipts.warrants import journal
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit.actors import SYSTEM, Actor
from toolkit.db.numbering import assign_numbers
from toolkit.db.records import Record, about

settled = Signal()
"""Sent inside the transaction with `actor`, `subject` (the delivery or EFP) and the saved `settlements`."""


@dataclass(frozen=True)
class Sale:
    """An unsaved settlement, and its warrants."""

    settlement: Settlement
    warrants: Sequence[Warrant]


def clearer_of(party: Participant) -> Participant:
    """Whose settlement reserve pays and is paid: a client's member's, or else the party's own."""
    return party.member or party


def draft_sales(pricing: Pricing, lots: Iterable[tuple[Participant, Iterable[Warrant]]]) -> list[Sale]:
    """Price each buyer's warrants: one sale for each seller, facility, price and premium. Writes nothing."""
    alike = defaultdict(list)
    for buyer, warrants in lots:
        for warrant in warrants:
            alike[buyer, warrant.holder, warrant.facility, pricing.terms(warrant)].append(warrant)
    sales = []
    for (buyer, seller, facility, terms), some in alike.items():
        quantity = sum((warrant.quantity for warrant in some), Decimal(0))
        working = pricing.payment(terms, quantity)
        settlement = Settlement(
            product=pricing.book.code,
            seller=seller,
            buyer=buyer,
            facility=facility,
            bonded=terms.bonded,
            count=len(some),
            quantity=quantity,
            price=terms.price,
            premium=terms.premium,
            payment=working.value,
            working=working,
        )
        sales.append(Sale(settlement, some))
    return sales


@transaction.atomic
def settle(
    actor: Actor,
    subject: Record,
    sales: Sequence[Sale],
    *,
    kind: Settlement.Kind,
    contract: str,
    through_exchange: bool = True,
) -> list[Settlement]:
    """The caller has locked and checked the warrants. Their claims end. A short reserve refuses it all."""
    settlements = [sale.settlement for sale in sales]
    if not settlements:
        return []
    shared = {"kind": kind, "contract": contract, "day": actor.day, "through_exchange": through_exchange}
    for settlement in settlements:
        for name, value in (shared | about(subject)).items():
            setattr(settlement, name, value)
    assign_numbers(settlements)
    Settlement.objects.bulk_create(settlements, batch_size=500)
    text = Phrase("Delivered under %(case)s", case=subject.key)
    journal.pass_title(actor, [(s.settlement, s.settlement.buyer_id, s.warrants) for s in sales], text)
    if through_exchange:
        _pay(actor, settlements)
    if rulebook_for(settlements[0].product, actor.day).bullion:
        _record_purchases(actor, subject, settlements)
    settled.send(Settlement, actor=actor, subject=subject, settlements=settlements)
    return settlements


def _pay(actor: Actor, settlements: Sequence[Settlement]) -> None:
    """Buyers pay in full before sellers are paid, so a member cannot fund one client from another's sale."""
    exchange = (the_exchange(), Purse.HELD)
    paid, received = [], []
    for one in settlements:
        memo = Phrase("Payment for goods by %(party)s", party=one.buyer.code)
        paid.append(
            Transfer((clearer_of(one.buyer), Purse.RESERVE), exchange, one.payment, memo, one, one.working)
        )
        memo = Phrase("Payment for goods to %(party)s", party=one.seller.code)
        received.append(
            Transfer(exchange, (clearer_of(one.seller), Purse.RESERVE), one.payment, memo, one, one.working)
        )
    post(actor, paid)
    post(actor, received)


def _record_purchases(actor: Actor, subject: Record, settlements: Sequence[Settlement]) -> None:
    bought: dict[tuple[Participant, Decimal], Decimal] = defaultdict(Decimal)
    for one in settlements:
        bought[one.buyer, one.price] += one.quantity
    for (buyer, price), quantity in bought.items():
        record_purchase(
            SYSTEM if actor.closing is None else actor,
            buyer=buyer,
            product=settlements[0].product,
            delivered_on=actor.day,
            quantity=quantity,
            price=price,
            reference=subject.key,
        )
