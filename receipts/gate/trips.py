"""Pairs what was said at the gate with what the clerks recorded, by plate, case and day."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from receipts.gate.errands import VOID, errand_of, takes_trucks
from receipts.gate.models import Stage, Visit
from toolkit.clock import DAY
from warehouses.intake.models import Arrival
from warehouses.transport import plate

State = Visit.State


@dataclass
class Trip:
    """A visit, the arrival, load or shipment that it led to, or both."""

    case: Any
    visit: Visit | None = None
    record: Any = None

    @property
    def day(self) -> date:
        if self.record is None and self.visit:
            return self.visit.day
        return getattr(self.record, errand_of(self.case).day_field)

    @property
    def vehicle(self) -> str:
        return (self.visit or self.record).vehicle

    @property
    def mode(self) -> str:
        return getattr(self.record, "mode", "") or (self.visit.mode if self.visit else "")

    @property
    def quantity(self) -> Decimal | None:
        if self.record is None and self.visit:
            return self.visit.quantity
        return getattr(self.record, errand_of(self.case).quantity_field)

    def stage(self, today: date) -> Stage:
        if self.record:
            return Stage.IN_YARD if _awaits_its_list(self.record) else Stage.DONE
        assert self.visit
        if self.visit.state == State.CAME:
            return Stage.IN_YARD
        if self.visit.state != State.ANNOUNCED:
            return Stage(self.visit.state)
        if self.visit.day < today:
            return Stage.NEVER_CAME
        return Stage.EXPECTED if takes_trucks(self.case) else Stage.CASE_CLOSED


def _awaits_its_list(record: Any) -> bool:
    return (
        isinstance(record, Arrival)
        and record.in_pieces
        and record.state == Arrival.State.LOGGED
        and record.listing != Arrival.Listing.COMMITTED
    )


def pair(case: Any, visits: Iterable[Visit], records: Iterable[Any]) -> list[Trip]:
    """One record to one visit, so the same truck can make several trips in a day."""
    trips = [Trip(case, visit) for visit in sorted(visits, key=lambda one: (one.after, one.pk))]
    waiting = defaultdict(list)
    for trip in trips:
        assert trip.visit
        waiting[trip.vehicle, trip.visit.state, trip.visit.day].append(trip)
    for record in sorted((one for one in records if one.state != VOID), key=lambda one: one.pk):
        alone = Trip(case, record=record)
        # A truck that was seen to come goes first, even if it has waited overnight.
        likeliest = ((State.CAME, alone.day), (State.CAME, alone.day - DAY), (State.ANNOUNCED, alone.day))
        for state, day in likeliest:
            queue = waiting[plate(record.vehicle), state, day]
            if queue and queue[0].visit and queue[0].visit.after < record.pk:
                queue.pop(0).record = record
                break
        else:
            trips.append(alone)
    return trips


def trips_of(case: Any) -> list[Trip]:
    return pair(case, case.visits.all(), getattr(case, errand_of(case).records).all())


def trip_of(visit: Visit) -> Trip:
    case = visit.case
    same_truck = (one for one in case.visits.all() if one.vehicle == visit.vehicle)
    trips = pair(case, same_truck, getattr(case, errand_of(case).records).all())
    return next(trip for trip in trips if trip.visit == visit)
