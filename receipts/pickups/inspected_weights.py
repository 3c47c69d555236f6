"""Where an inspector's weight governs, the factory's own figure only stands in for it."""

from collections.abc import Iterator
from datetime import date

from exchange.calendar.current import calendar
from receipts.pickups.assessment import logged_shipments
from receipts.pickups.models import Pickup, Shipment
from rulebook import objections
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.db.records import about
from warehouses.inspections.models import Inspection


def goes_by_inspector(pickup: Pickup) -> bool:
    return pickup.book.require_factory().weighing.counts == "inspector"


def uncertified(pickup: Pickup) -> list[Shipment]:
    """The loads whose weight is the factory's word alone. One that was agreed or ruled on is not."""
    if not goes_by_inspector(pickup):
        return []
    return [load for load in logged_shipments(pickup) if not load.settled_on]


def last_day_to_weigh(pickup: Pickup, load: Shipment, *, by_factory: bool) -> Working[date]:
    """As long as for an objection. A late or corrected entry gives the owner new time, but not its author."""
    start = load.day if by_factory else load.logged_on or load.day
    return objections.last_day(pickup.book, calendar(), "factory", start)


def failure_of(pickup: Pickup, inspection: Inspection) -> Phrase:
    return Phrase(
        "The loads failed inspection in %(inspection)s. To claim, the owner must object (%(article)s).",
        inspection=inspection,
        article=pickup.book.cite(pickup.book.objection_rule("factory")).phrase(),
    )


def failures(pickup: Pickup) -> Iterator[Phrase]:
    if goes_by_inspector(pickup):
        for inspection in Inspection.objects.filter(**about(pickup), state=Inspection.State.FAILED):
            yield failure_of(pickup, inspection)
