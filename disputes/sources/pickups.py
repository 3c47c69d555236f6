"""Objections to goods from a factory."""

from disputes.objections.filing import accept_objections
from disputes.objections.models import Objection
from disputes.windows.periods import Source
from exchange.participants.access import THE_OWNER
from receipts.pickups.application import pickups
from receipts.pickups.handover import handed_over_on
from receipts.pickups.models import Pickup

State = Pickup.State


def source_of(pickup: Pickup) -> Source:
    book = pickup.book
    starts = pickup.shipped_warrants()
    if starts and book.objection_rule(Objection.Kind.FACTORY).starts == "handover":
        starts = dict.fromkeys(starts, handed_over_on(pickup))
    return Source(pickup, Objection.Kind.FACTORY, book, pickup.owner, pickup.facility.operator, starts)


file_objection = accept_objections(
    pickups,
    source_of,
    by=THE_OWNER,
    states=(*Pickup.RUNNING, State.COMPLETED, State.TERMINATED, State.SETTLED),
)
