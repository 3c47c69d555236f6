"""Each day's plan against capacity and shipments. Totals are public; pickups go by their visibility."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import is_exchange
from receipts.pickups.models import Pickup, PlanDay, Shipment
from receipts.scheduling.capacity import NONE, Diary, by_day
from receipts.scheduling.places import Place, propose, waiting
from receipts.scheduling.plans import as_grid, days_from
from receipts.scheduling.queue import version_of
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.web.facts import Grid
from warehouses.facilities.models import Facility

DAYS_SHOWN = 35
DAYS_BACK = 7
DAY_COLUMNS = {
    "day": _("Day"),
    "capacity": _("Capacity (t)"),
    "planned": _("Agreed (t)"),
    "offered": _("Offered (t)"),
    "requested": _("Applied for (t)"),
    "free": _("Free (t)"),
    "shipped": _("Shipped (t)"),
    "oversubscribed": _("Oversubscribed"),
    "pickups": _("Pickups"),
}
SCHEDULE_COLUMNS = {
    "pickup": _("Pickup"),
    "owner": _("Owner"),
    "requested_day": _("Day requested"),
    "answer_by": _("Answer by"),
    "overdue": _("Overdue"),
    "answer": _("Proposed answer"),
    "plan": _("Plan"),
}


@dataclass(frozen=True)
class Board:
    facility: Facility
    product: str
    start: date
    days: Grid
    schedule: Grid
    """Empty for all but the factory and the exchange."""
    version: str


def board(actor: Actor, *, facility: Facility, product: str, start: date | None = None) -> Board:
    start = start or actor.day - DAYS_BACK * DAY
    span = (start, start + (DAYS_SHOWN - 1) * DAY)
    here = {"pickup__facility": facility, "pickup__product": product, "day__range": span}
    diary = Diary.read(facility, product, actor.day, since=min(start, actor.day))
    shipped = by_day(Shipment.objects.filter(**here))
    seen = Pickup.visible_to(actor).exclude(state__in=(Pickup.State.WITHDRAWN, Pickup.State.OFFERED))
    pickups = defaultdict(list)
    for row in PlanDay.objects.filter(**here, pickup__in=seen).select_related("pickup").order_by("pickup"):
        pickups[row.day].append(row.pickup)
    rows = [
        {
            "day": day,
            "capacity": diary.capacity(day),
            "planned": diary.agreed.get(day, NONE),
            "offered": diary.held.get(day, NONE),
            "requested": diary.requested.get(day, NONE),
            "free": diary.free(day),
            "shipped": shipped.get(day, NONE),
            "oversubscribed": diary.is_oversubscribed(day),
            "pickups": pickups[day],
        }
        for day in days_from(*span)
    ]
    places = []
    if is_exchange(actor) or actor.party_id == facility.operator_id:
        places = propose(diary, list(waiting(facility, product)), actor.day)
    schedule = Grid(SCHEDULE_COLUMNS, [_schedule_row(place, actor.day) for place in places])
    return Board(
        facility, product, start, Grid(DAY_COLUMNS, rows), schedule, version_of(places) if places else ""
    )


def _schedule_row(place: Place, today: date) -> dict[str, Any]:
    due = place.pickup.answer_by.value
    answer = _("Offer other days") if place.plan else _("No lawful room: answer it yourself")
    return {
        "pickup": place.pickup,
        "owner": place.pickup.owner,
        "requested_day": place.pickup.pickup_day,
        "answer_by": due,
        "overdue": due < today,
        "answer": _("Confirm") if place.as_requested else answer,
        "plan": as_grid(place.plan),
    }
