"""The money of an outbound."""

from collections.abc import Sequence

from django.db.models import Q, QuerySet

from exchange.ledger.models import Charge
from receipts.outbound.models import Outbound
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.records import about
from warehouses.over_short.models import OverShort
from warehouses.over_short.services import settle_over_short
from warehouses.tariffs.fees import charge_fee


def settle_weight(actor: Actor, outbound: Outbound, warrants: Sequence[Warrant]) -> None:
    """Over-short and loss, as of the shipping notice where there is one, or else of the handover."""
    day = outbound.notified_on or outbound.handed_over_on
    assert day
    assert outbound.weight
    settle_over_short(
        actor,
        outbound,
        product=outbound.product,
        owner=outbound.owner,
        facility=outbound.facility,
        direction="out",
        warrant_quantity=outbound.quantity,
        measured=outbound.weight,
        ended_on=day,
        report_on=outbound.reported_on,
        brand=warrants[0].brand,
        grade=warrants[0].grade,
    )


def charge(actor: Actor, outbound: Outbound, kind: str) -> None:
    """A fee on the warrants' standard quantity."""
    charge_fee(
        actor,
        outbound,
        kind,
        facility=outbound.facility,
        product=outbound.product,
        payer=outbound.owner,
        quantity=outbound.quantity,
    )


def charges_of(actor: Actor, outbound: Outbound) -> QuerySet[Charge]:
    settlements = OverShort.objects.filter(**about(outbound)).values("number")
    causes = Q(**about(outbound)) | Q(subject_key__in=settlements)
    return (
        Charge.visible_to(actor).filter(causes, amount__gt=0).select_related("payer", "payee").order_by("pk")
    )
