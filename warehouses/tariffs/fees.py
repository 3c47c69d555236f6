"""Fees for handling, transfer, transport and services: a quantity at the tariff of the day."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Q

from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import Charge, charge_kind
from exchange.notices.services import notice, send
from exchange.participants.models import Participant, the_exchange
from rulebook.catalog import rulebook_for
from rulebook.numbers import to_fen
from rulebook.schema.bullion import CollectedFee
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.db.records import Record, about
from toolkit.wording import as_phrase
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import BY_THE_DAY, Fee, FeeKind, Tariff
from warehouses.tariffs.rates import Schedule
from warehouses.transport import Mode

CHARGED_AS = {
    kind.value: charge_kind(f"{kind.value}_fee", kind.label)
    for kind in FeeKind
    if kind != FeeKind.LOOSE_STORAGE
}
"""Loose goods are part of a bill's charge for storage."""


def collected_by_exchange(kind: str, product: str, day: date) -> CollectedFee | None:
    """The rule by which the exchange, and not the facility, collects this fee."""
    bullion = rulebook_for(product, day).bullion
    rules = bullion.fees_collected_by_exchange if bullion else ()
    return next((rule for rule in rules if rule.fee == kind), None)


def charge_fee(
    actor: Actor,
    subject: Record,
    kind: str,
    *,
    facility: Facility,
    product: str,
    payer: Participant,
    quantity: Decimal,
    part: str = "",
    mode: str = "",
) -> Charge | None:
    """Charge a `FeeKind` on the whole quantity so far, or nothing where no tariff is set.

    Calling again for the same subject, facility and product posts only the difference, at the first
    call's tariff. `part` (up to 14 characters) tells apart separate services under one subject.
    Handling names its `mode` of transport, and each mode is a service of its own.
    """
    service = {
        **about(subject),
        "kind": FeeKind(kind),
        "part": f"{facility.code} {product} {part or mode}".strip(),
        "payer": payer,
    }
    fee = next(iter(lock(Fee.objects.filter(**service))), None) or Fee(
        **service, facility=facility, product=product, day=actor.day
    )
    fee.quantity, fee.mode = quantity, mode
    _price(actor, fee, subject, Schedule(Tariff.known(actor.day).filter(kind=kind, product=product)))
    fee.save()
    return fee.charge


@nightly
@transaction.atomic
def correct_fees(actor: Actor) -> None:
    """Price again the services that a tariff entered or withdrawn today reaches back to."""
    changed = Tariff.objects.filter(Q(entered_on=actor.day) | Q(withdrawn_on=actor.day))
    reached = Q()
    for tariff in changed.exclude(kind__in=BY_THE_DAY):
        reached |= Q(kind=tariff.kind, product=tariff.product, day__range=(tariff.effective_from, actor.day))
    if reached:
        schedule = Schedule(Tariff.known(actor.day))
        news = []
        for fee in lock(Fee.objects.filter(reached).select_related("facility__operator", "payer")):
            charge_id = fee.charge_id
            for charge in _price(actor, fee, fee.subject, schedule):
                text = Phrase(
                    "A corrected tariff makes this fee %(amount)s CNY.", amount=f"{charge.amount:,.2f}"
                )
                news += [notice(party, charge, text) for party in (charge.payer_id, charge.payee_id)]
            if fee.charge_id != charge_id:
                fee.save(update_fields=["charge"])
        send(news)


def _price(actor: Actor, fee: Fee, subject: Record, schedule: Schedule) -> list[Charge]:
    """Bring the fee's charge to its amount, and return it if it changed. The caller saves the fee."""
    tariff = schedule.on(fee.kind, fee.product, fee.facility_id, fee.day, fee.mode)
    if tariff is None and fee.charge_id is None:
        return []
    rate = tariff.rate if tariff else Decimal(0)
    rule = collected_by_exchange(fee.kind, fee.product, fee.day)
    book = rulebook_for(fee.product, fee.day)
    # Each article that has goods repacked also puts the cost on their owner.
    repacking = (check for check in book.goods.checklist if check.on_failure == "repack")
    working = Working(
        to_fen(fee.quantity * rate),
        Phrase("quantity × tariff"),
        (
            (Phrase("Quantity (%(unit)s)", unit=fee.unit), fee.quantity),
            (Phrase("Tariff (CNY/%(unit)s)", unit=fee.unit), rate),
            (Phrase("Day of the service"), fee.day),
            *([(Phrase("Mode of transport"), as_phrase(Mode(fee.mode).label))] if fee.mode else []),
            *([(Phrase("Published in"), tariff.reference)] if tariff and tariff.reference else []),
        ),
        book.cite(rule, *(repacking if fee.kind == FeeKind.PACKING else ()), readings=("R15",)),
    )
    payee = the_exchange() if rule else fee.facility.operator
    # The exchange collects on the day itself. A facility names its own day, by a demand.
    due_on = fee.day if rule else None
    owed = Owed(subject, CHARGED_AS[fee.kind], fee.payer, payee, working, fee.part, due_on)
    changed = set_charges(actor, [owed])
    for charge in changed:
        fee.charge = charge
    return changed
