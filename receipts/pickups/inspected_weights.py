"""Where an inspector's weight governs, the factory's own figure only stands in for it."""

from receipts.pickups.assessment import logged_shipments
from receipts.pickups.models import Pickup, Shipment


def goes_by_inspector(pickup: Pickup) -> bool:
    return pickup.book.require_factory().weighing.counts == "inspector"


def uncertified(pickup: Pickup) -> list[Shipment]:
    """The loads whose weight is the factory's word alone. One that was agreed or ruled on is not."""
    if not goes_by_inspector(pickup):
        return []
    return [load for load in logged_shipments(pickup) if not load.settled_on]
