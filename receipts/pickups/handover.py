"""When the goods of a pickup count as handed over (R23)."""

from datetime import date

from django.db.models import Max

from receipts.pickups.models import Pickup


def last_entry_on(pickup: Pickup) -> date | None:
    """The last day on which a load left, or was logged, corrected or voided."""
    return max((max(one.day, one.logged_on or one.day) for one in pickup.shipments.all()), default=None)


def handed_over_on(pickup: Pickup) -> date | None:
    """None while goods are still leaving, or if no load was ever logged."""
    if pickup.state == Pickup.State.CONFIRMED or not (entered := last_entry_on(pickup)):
        return None
    # An agreement that ends a pickup closes its warrants that day. An older pickup has no `stopped_on`.
    closed = pickup.items.aggregate(day=Max("closed_on"))["day"]
    stalled = pickup.window_end.value if pickup.state == Pickup.State.STALLED else None
    return max(day for day in (entered, closed, pickup.stopped_on or stalled) if day)
