"""Tells the warehouses app what a factory has promised, for its capacity and its cover."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, Sum

from exchange.ledger.models import ZERO, Charge
from receipts.issues.models import Issue
from receipts.pickups.models import Pickup, PickupWarrant
from receipts.warrants.models import Claim, Movement, State, Warrant
from toolkit.db.records import About
from warehouses.facilities.models import Facility
from warehouses.guarantees.liabilities import supply

GUARANTEED_KINDS = ("compensation", "termination_refund", "award")
"""The kinds of charge that go down the waterfall when a factory owes them."""


def guaranteed_pickup(charge: Charge) -> Pickup | None:
    """The pickup for which a factory owes this charge, if its guarantees stand behind it."""
    if charge.kind not in GUARANTEED_KINDS:
        return None
    cause: Any = charge.subject
    if isinstance(cause, About):
        # An award is charged on its dispute, which is about the pickup.
        cause = cause.subject
    return cause if isinstance(cause, Pickup) and cause.facility.operator_id == charge.payer_id else None


class FactoryLiabilities:
    def goods(self, facility: Facility, day: date) -> dict[str, Decimal]:
        promised: dict[str, Decimal] = defaultdict(Decimal)
        issues = Issue.objects.filter(
            facility=facility, state__in=(Issue.State.APPLIED, Issue.State.APPROVED)
        )
        # An expired warrant is still a debt, unless the factory holds it itself (R25).
        owed = Warrant.objects.filter(
            Q(state=State.LIVE) & ~Q(valid_through__lt=day)
            | Q(claim__in=(Claim.PICKUP, Claim.DISPUTE))
            | ~Q(state=State.CANCELLED) & ~Q(holder=facility.operator_id),
            facility=facility,
        )
        for rows in (issues, owed):
            for product, total in rows.values_list("product").annotate(Sum("quantity")).order_by():
                promised[product] += total
        served = PickupWarrant.objects.filter(warrant__in=owed, closed_on=None).values_list("pickup__product")
        for product, shipped, terminated in served.annotate(Sum("shipped"), Sum("terminated")).order_by():
            promised[product] -= shipped + terminated
        return promised

    def money(self, facility: Facility) -> Decimal:
        unpaid = Charge.objects.filter(
            payer=facility.operator_id, kind__in=GUARANTEED_KINDS, state=Charge.State.UNPAID
        )
        on_pickups = Q(subject_type=Pickup._meta.label_lower)
        direct = unpaid.filter(on_pickups, subject_key__in=facility.pickups.values("number"))
        owed = [amount - paid for amount, paid in direct.values_list("amount", "paid")]
        awards = ((charge, guaranteed_pickup(charge)) for charge in unpaid.exclude(on_pickups))
        owed += [charge.outstanding for charge, at in awards if at and at.facility_id == facility.pk]
        return sum(owed, ZERO)

    def cancelled_since(self, facility: Facility, day: date) -> bool:
        cancelled = Movement.objects.filter(facility=facility, state=State.CANCELLED, day__gte=day)
        return cancelled.exclude(warrant__issue__state=Issue.State.RECALLED).exists()


supply(FactoryLiabilities())
