"""The money of an outbound."""

from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Q, QuerySet, Sum

from exchange.ledger.models import Charge
from receipts.outbound.models import Outbound
from receipts.shares import shares_by
from receipts.warrants.models import Warrant
from rulebook.schema.base import ORIGINS
from toolkit.actors import Actor
from toolkit.db.records import about
from warehouses.over_short.models import OverShort
from warehouses.over_short.services import settle_over_short
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import Fee, FeeKind


def settle_weight(actor: Actor, outbound: Outbound, warrants: Sequence[Warrant]) -> None:
    """Over-short and loss, as of the shipping notice where there is one, or else of the handover."""
    day = outbound.notified_on or outbound.handed_over_on
    assert day
    assert outbound.weight
    # What was accepted beyond the limit has no price in the rulebook, and is left to the two sides.
    limit = max(outbound.book.over_short_limit(outbound.quantity, origin) for origin in ORIGINS)
    measured = min(max(outbound.weight, outbound.quantity - limit), outbound.quantity + limit)
    settle_over_short(
        actor,
        outbound,
        product=outbound.product,
        owner=outbound.owner,
        facility=outbound.facility,
        direction="out",
        warrant_quantity=outbound.quantity,
        measured=measured,
        ended_on=day,
        report_on=outbound.reported_on,
        brand=warrants[0].brand,
        grade=warrants[0].grade,
    )


def charge(actor: Actor, outbound: Outbound, kind: str, share: Decimal | None = None, mode: str = "") -> None:
    """A fee on the warrants' standard quantity, or on a share of it."""
    charge_fee(
        actor,
        outbound,
        kind,
        facility=outbound.facility,
        product=outbound.product,
        payer=outbound.owner,
        quantity=outbound.quantity if share is None else share,
        mode=mode,
    )


def charge_handling(actor: Actor, outbound: Outbound) -> None:
    """Once all has left, the modes of transport share the standard quantity by what each carried."""
    fees, day = Fee.objects.filter(**about(outbound), kind=FeeKind.OUTBOUND), outbound.handed_over_on
    shares = dict.fromkeys(fees.values_list("mode", flat=True), Decimal(0))
    if day:
        carried = dict(outbound.loads_gone.order_by("mode").values_list("mode").annotate(Sum("weight")))
        shares |= zip(carried, shares_by(outbound.quantity, list(carried.values())), strict=True)
    for mode, share in shares.items():
        charge(actor, outbound, FeeKind.OUTBOUND, share, mode)
    # The tariff is that of the handover, however late it was entered or corrected.
    if day and fees.exclude(day=day).update(day=day):
        charge_handling(actor, outbound)


def charges_of(actor: Actor, outbound: Outbound) -> QuerySet[Charge]:
    settlements = OverShort.objects.filter(**about(outbound)).values("number")
    causes = Q(**about(outbound)) | Q(subject_key__in=settlements)
    return (
        Charge.visible_to(actor).filter(causes, amount__gt=0).select_related("payer", "payee").order_by("pk")
    )
