"""Objections to goods from a factory."""

from django.db.models import Max

from disputes.objections.filing import accept_objections
from disputes.objections.models import Objection
from disputes.windows.periods import Source
from exchange.participants.access import THE_OWNER
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup

State = Pickup.State


def source_of(pickup: Pickup) -> Source:
    book = pickup.book
    starts = pickup.shipped_warrants()
    if starts and book.objection_rule(Objection.Kind.FACTORY).starts == "handover":
        # While goods are still leaving, the period has not begun.
        ended = (
            None
            if pickup.state == State.CONFIRMED
            else pickup.shipments.filter(quantity__gt=0).aggregate(day=Max("day"))["day"]
        )
        starts = dict.fromkeys(starts, ended)
    return Source(pickup, Objection.Kind.FACTORY, book, pickup.owner, pickup.facility.operator, starts)


file_objection = accept_objections(
    pickups,
    source_of,
    by=THE_OWNER,
    states=(*Pickup.RUNNING, State.COMPLETED, State.TERMINATED, State.SETTLED),
)
