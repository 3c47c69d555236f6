from datetime import date

from django.db.models import Max, QuerySet

from delivery.positions.models import Position


def latest_day(contract: str, on: date | None = None) -> date | None:
    """The last day, up to `on`, for which the contract's positions were imported."""
    known = Position.objects.filter(contract=contract)
    return (known.filter(day__lte=on) if on else known).aggregate(last=Max("day"))["last"]


def latest_positions(contract: str, on: date | None = None) -> QuerySet[Position]:
    """The open positions of that day. A holder has one row for each purpose."""
    day = latest_day(contract, on)
    if day is None:
        return Position.objects.none()
    held = Position.objects.filter(contract=contract, day=day).exclude(long_lots=0, short_lots=0)
    return held.select_related("participant").order_by("participant__code", "purpose")
