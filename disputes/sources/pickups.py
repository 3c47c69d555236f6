"""Objections to goods from a factory."""

from datetime import date

from disputes.objections.filing import accept_objections
from disputes.objections.models import Objection
from disputes.windows.periods import Source
from exchange.participants.access import THE_OWNER
from receipts.agreements.models import Agreement
from receipts.pickups.application import pickups
from receipts.pickups.handover import handed_over_on
from receipts.pickups.models import Pickup

State = Pickup.State


def _negotiated(pickup: Pickup) -> Agreement | None:
    if pickup.state != State.SETTLED:
        return None
    # While consent is being given, the pickup has ended and the agreement is not saved yet.
    agreed = (Agreement.State.PROPOSED, Agreement.State.ACCEPTED, Agreement.State.IMPOSED)
    return pickup.agreements.filter(kind=Agreement.Kind.NEGOTIATED, state__in=agreed).first()


def _on_own_terms(pickup: Pickup, agreement: Agreement) -> dict[str, date | None]:
    """No shipment is logged, so the last day of the agreed plan stands for it, and for its cancellation."""
    cancelled = pickup.items.values_list("warrant__number", "closed_on")
    return {number: max([day, *agreement.plan]) for number, day in cancelled if day}


def source_of(pickup: Pickup) -> Source:
    book = pickup.book
    from_handover = book.objection_rule(Objection.Kind.FACTORY).starts == "handover"
    starts, agreement = pickup.shipped_warrants(), _negotiated(pickup)
    if agreement:
        starts = _on_own_terms(pickup, agreement)
    elif starts and from_handover:
        starts = dict.fromkeys(starts, handed_over_on(pickup))
    sides = pickup.owner, pickup.facility.operator
    return Source(pickup, Objection.Kind.FACTORY, book, *sides, starts, negotiated=agreement is not None)


file_objection = accept_objections(
    pickups,
    source_of,
    by=THE_OWNER,
    states=(*Pickup.RUNNING, State.COMPLETED, State.TERMINATED, State.SETTLED),
)
