"""Splitting a plan into parcels, so that every tonne has one due day, one blame and one outcome."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from rulebook.pickup.facts import PickupFacts
from rulebook.schema import FactoryRules


class Blame(StrEnum):
    NOBODY = "nobody"
    OWNER = "owner"
    FACTORY = "factory"


class Outcome(StrEnum):
    ON_TIME = "on_time"
    NOT_DUE = "not_due"
    LATE_FEE = "late_fee"
    LAPSED = "lapsed"
    AWAITED = "awaited"  # the factory is late, and the window is still open
    COMPENSATED = "compensated"
    TERMINATED = "terminated"
    LEFT_TO_PARTIES = "left_to_parties"


@dataclass(frozen=True)
class Parcel:
    due_on: date
    shipped_on: date | None
    quantity: Decimal
    days_late: int
    blame: Blame
    outcome: Outcome


@dataclass(frozen=True)
class Standing:
    """Where a pickup stands as `as_of` ends. `facts` holds nothing dated later."""

    facts: PickupFacts
    as_of: date
    window_end: date
    came_on_time: bool
    came_in_window: bool
    started: bool

    @classmethod
    def of(cls, rules: FactoryRules, facts: PickupFacts, window_end: date, as_of: date) -> "Standing":
        came_on = facts.came_on
        first_quantity = facts.plan[facts.pickup_day]
        started = rules.compensation.factory_must == "start" and any(
            day <= window_end and quantity >= first_quantity for day, quantity in facts.shipments.items()
        )
        return cls(
            facts,
            as_of,
            window_end,
            came_on_time=came_on is not None and came_on <= facts.pickup_day,
            came_in_window=came_on is not None and came_on <= window_end,
            started=started,
        )

    @property
    def window_closed(self) -> bool:
        return self.as_of >= self.window_end

    @property
    def lapsed(self) -> bool:
        return self.window_closed and not self.came_in_window

    @property
    def termination_in_effect(self) -> bool:
        return self.facts.terminate and self.window_closed

    def blame_for(self, due_on: date) -> Blame:
        """Whose fault it is if goods miss this day (R9)."""
        if due_on in self.facts.factory_fault_days:
            return Blame.FACTORY
        if self.came_on_time and due_on not in self.facts.owner_fault_days:
            return Blame.FACTORY
        return Blame.OWNER

    def can_terminate(self, due_on: date, shipped_on: date | None) -> bool:
        """Whether a termination ends these goods, should nothing more ship (R10)."""
        missed_window = due_on <= self.window_end and (shipped_on is None or shipped_on > self.window_end)
        return missed_window and not self.started and self.blame_for(due_on) is Blame.FACTORY


def split(standing: Standing) -> tuple[Parcel, ...]:
    parcels = (_judge(standing, *part) for part in _match_shipments(standing))
    return tuple(sorted(parcels, key=lambda parcel: (parcel.due_on, parcel.shipped_on or date.max)))


def _match_shipments(standing: Standing) -> Iterator[tuple[date, date | None, Decimal]]:
    """Due day, ship day and quantity. A shipment serves its own day, then the others from the oldest (R8)."""
    waiting = {day: quantity for day, quantity in standing.facts.plan.items() if quantity}
    for shipped_on, quantity in sorted(standing.facts.shipments.items()):
        # Terminated goods are no longer owed, so a later shipment serves everything else first.
        queue = sorted(
            (
                standing.termination_in_effect and standing.can_terminate(day, shipped_on),
                day != shipped_on,
                day,
            )
            for day in waiting
        )
        for *_, due_on in queue:
            if not quantity:
                break
            served = min(quantity, waiting[due_on])
            yield due_on, shipped_on, served
            quantity -= served
            waiting[due_on] -= served
            if not waiting[due_on]:
                del waiting[due_on]
    for due_on, quantity in waiting.items():
        yield due_on, None, quantity


def _judge(standing: Standing, due_on: date, shipped_on: date | None, quantity: Decimal) -> Parcel:
    if standing.lapsed:
        blame, outcome = Blame.OWNER, Outcome.LAPSED
    elif shipped_on is not None and shipped_on <= due_on:
        blame, outcome = Blame.NOBODY, Outcome.ON_TIME
    elif due_on > standing.as_of:
        blame, outcome = Blame.NOBODY, Outcome.NOT_DUE
    elif standing.blame_for(due_on) is Blame.OWNER:
        blame, outcome = Blame.OWNER, Outcome.LATE_FEE
    else:
        blame, outcome = Blame.FACTORY, _factory_outcome(standing, due_on, shipped_on)
    days_late = max(((shipped_on or standing.as_of) - due_on).days, 0)
    return Parcel(due_on, shipped_on, quantity, days_late, blame, outcome)


def _factory_outcome(standing: Standing, due_on: date, shipped_on: date | None) -> Outcome:
    if standing.started or (shipped_on is not None and shipped_on <= standing.window_end):
        return Outcome.COMPENSATED
    if not standing.window_closed:
        return Outcome.AWAITED
    if standing.termination_in_effect and standing.can_terminate(due_on, shipped_on):
        collected = shipped_on is not None and standing.facts.collected_goods_stand
        return Outcome.COMPENSATED if collected else Outcome.TERMINATED
    return Outcome.LEFT_TO_PARTIES
