"""One day at the gate: every truck, how far it has got, and its next step."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from receipts.gate.errands import ERRANDS, errand_of, takes_trucks
from receipts.gate.models import Stage, Visit
from receipts.gate.services import come_in, mark_gone
from receipts.gate.trips import Trip, pair
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.web.resources import action_url
from warehouses.facilities.models import Facility
from warehouses.transport import Mode

COLUMNS = (Stage.EXPECTED, Stage.IN_YARD, Stage.DONE)


@dataclass(frozen=True)
class Step:
    label: StrOrPromise
    url: str
    at_once: bool = False
    """It asks for nothing, so its button can do it."""


@dataclass(frozen=True)
class Row:
    trip: Trip
    stage: Stage
    step: Step | None

    @property
    def inbound(self) -> bool:
        return errand_of(self.trip.case).inbound

    @property
    def announced(self) -> bool:
        return bool(self.trip.visit and self.trip.visit.announced_for)

    @property
    def mode_label(self) -> StrOrPromise:
        return Mode(self.trip.mode).label if self.trip.mode else ""


def rows_of(actor: Actor, day: date, facility: Facility | None = None) -> list[Row]:
    """The day's trucks, and those still in the yard from the night before."""
    rows = []
    for trip in _trips_around(actor, day, facility):
        stage = trip.stage(actor.day)
        if trip.day == day or (trip.day == day - DAY and stage == Stage.IN_YARD):
            at_own_gate = trip.case.facility.operator_id == actor.party_id
            rows.append(Row(trip, stage, _next_step(trip, stage) if at_own_gate else None))
    return sorted(rows, key=_in_order)


def _in_order(row: Row) -> tuple[Any, ...]:
    """In the order of coming, and otherwise by plate."""
    came_at = row.trip.visit and row.trip.visit.came_at
    return row.trip.day, not came_at, came_at or row.trip.vehicle


def _trips_around(actor: Actor, day: date, facility: Facility | None) -> Iterator[Trip]:
    """A truck may wait overnight, so the days on either side bear on this one."""
    days = (day - DAY, day + DAY)
    visits = Visit.visible_to(actor).filter(day__range=days)
    for errand in ERRANDS:
        name, found = errand.name, defaultdict[Any, tuple[list[Any], list[Any]]](lambda: ([], []))
        records = errand.record.visible_to(actor).filter(**{f"{errand.day_field}__range": days})
        for side, rows in enumerate((visits.filter(**{f"{name}__isnull": False}), records)):
            here = rows.filter(**{f"{name}__facility": facility}) if facility else rows
            for row in here.select_related(f"{name}__owner", f"{name}__facility"):
                found[getattr(row, name)][side].append(row)
        for case, (its_visits, its_records) in found.items():
            yield from pair(case, its_visits, its_records)


def _next_step(trip: Trip, stage: Stage) -> Step | None:
    case = trip.case
    if stage == Stage.EXPECTED or (stage == Stage.NEVER_CAME and takes_trucks(case)):
        return Step(come_in.label, action_url(come_in, trip.visit), at_once=True)
    if stage != Stage.IN_YARD:
        return None
    if trip.record:
        label = _("Check and commit the list") if trip.record.listing else _("Enter its packing list")
        return Step(label, trip.record.get_absolute_url())
    if not takes_trucks(case):
        return Step(mark_gone.label, action_url(mark_gone, trip.visit))
    action = PROCESSES[type(case)].actions[errand_of(case).steps[case.state]]
    # Not the quantity, which is the owner's guess.
    known = urlencode({"vehicle": trip.vehicle, "mode": trip.mode})
    return Step(action.label, f"{action_url(action, case)}?{known}")
