"""The one source of business time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone

ZONE = ZoneInfo("Asia/Shanghai")
DAY = timedelta(days=1)

_pretended: ContextVar[datetime | None] = ContextVar("pretended", default=None)
_days_ahead: Callable[[], int] = int


def run_ahead_by(days: Callable[[], int]) -> None:
    """Lets a demonstration move on to later days."""
    global _days_ahead
    _days_ahead = days


def now() -> datetime:
    return _pretended.get() or timezone.now() + _days_ahead() * DAY


def today() -> date:
    return now().astimezone(ZONE).date()


def end_of(day: date) -> datetime:
    return datetime.combine(day, time.max, ZONE)


@contextmanager
def pretend(moment: datetime) -> Iterator[None]:
    token = _pretended.set(moment)
    try:
        yield
    finally:
        _pretended.reset(token)
