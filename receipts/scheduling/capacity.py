"""What a factory can ship of a product each day, and how much of that is spoken for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet, Sum

from receipts.agreements.models import NEGOTIATED
from receipts.pickups.models import Pickup, PlanDay
from receipts.scheduling.models import Offer, OfferDay
from receipts.scheduling.plans import Plan, days_from, fill
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.clock import DAY
from toolkit.db.locking import lock_one
from warehouses.facilities.models import Facility

NONE = Decimal(0)
HORIZON = 366 * DAY
"""How far ahead the portal looks for room."""


def by_day(rows: QuerySet[Any]) -> Plan:
    return dict(rows.values_list("day").annotate(Sum("quantity")).order_by())


def plan_of(pickup: Pickup) -> Plan:
    return by_day(PlanDay.objects.filter(pickup=pickup))


@dataclass(frozen=True)
class Diary:
    capacities: list[tuple[date, Decimal | None]]
    """Each approval with its first day, latest first."""
    agreed: Plan
    held: Plan
    """For offers that are still open."""
    requested: Plan
    """By applications not yet answered, which hold nothing."""

    @classmethod
    def read(
        cls,
        facility: Facility,
        product: str,
        today: date,
        *,
        since: date | None = None,
        without: Pickup | None = None,
    ) -> "Diary":
        pickups = Pickup.objects.filter(facility=facility, product=product)
        if without:
            pickups = pickups.exclude(pk=without.pk)
        days = PlanDay.objects.filter(pickup__in=pickups, day__gte=since or today)
        # A pickup that has ended gives back the days still to come.
        agreed = (
            Q(pickup__state__in=Pickup.RUNNING)
            | Q(pickup__state=Pickup.State.COMPLETED, day=today)
            | Q(pickup__agreed_on__isnull=False, day__lt=today)
        )
        waiting = pickups.filter(state=Pickup.State.APPLIED, pickup_day__gte=today).exclude(NEGOTIATED)
        offers = Offer.objects.filter(pickup__in=pickups, state=Offer.State.OPEN, last_day__gte=today)
        approvals = facility.capacities.filter(product=product).order_by("-effective_from")
        return cls(
            list(approvals.values_list("effective_from", "daily")),
            by_day(days.filter(agreed)),
            by_day(OfferDay.objects.filter(offer__in=offers, day__gte=today)),
            by_day(days.filter(pickup__in=waiting)),
        )

    @classmethod
    def lock_for(cls, pickup: Pickup, today: date) -> "Diary":
        """Everyone else's days. Whoever books a day holds this lock, so none is booked twice."""
        lock_one(pickup.facility)
        return cls.read(pickup.facility, pickup.product, today, without=pickup)

    def capacity(self, day: date) -> Decimal:
        return next((daily or NONE for first, daily in self.capacities if first <= day), NONE)

    def free(self, day: date) -> Decimal:
        return max(NONE, self.capacity(day) - self.agreed.get(day, NONE) - self.held.get(day, NONE))

    def fits(self, plan: Plan) -> bool:
        return all(quantity <= self.free(day) for day, quantity in plan.items())

    def is_oversubscribed(self, day: date, more: Decimal = NONE) -> bool:
        return self.requested.get(day, NONE) + more > self.free(day)

    def hold(self, plan: Plan) -> None:
        """Count a plan that is not saved yet."""
        for day, quantity in plan.items():
            self.held[day] = self.held.get(day, NONE) + quantity

    def without(self, plan: Plan) -> "Diary":
        """A copy that no longer holds this plan."""
        return replace(self, held={day: held - plan.get(day, NONE) for day, held in self.held.items()})

    def earliest_plan(self, quantity: Decimal, since: date, *, most_a_day: Decimal | None = None) -> Plan:
        days = days_from(since, since + HORIZON)
        return fill(quantity, ((day, min(self.free(day), most_a_day or quantity)) for day in days))

    def overbookings(self, pickup: Pickup, plan: Plan, field: str | None) -> Iterator[Problem]:
        rules = pickup.book.require_factory()
        for day, quantity in sorted(plan.items()):
            if quantity > self.free(day):
                message = Phrase(
                    "%(day)s has %(free)s t free of %(capacity)s t a day. The plan needs %(needed)s t.",
                    day=day,
                    free=self.free(day),
                    capacity=self.capacity(day),
                    needed=quantity,
                )
                yield Problem(
                    message, field, pickup.book.cite(rules.daily_capacity_is_minimum or rules.rescheduling)
                )
