"""This installation's calendar: the published holidays with the staff's changes."""

from functools import lru_cache
from uuid import UUID

from django.conf import settings

from exchange.calendar.models import CalendarYear, Closure
from exchange.installation import installation
from exchange.market.models import ListedContract
from rulebook.calendar import Calendar


def calendar() -> Calendar:
    return _load(installation().calendar_revision, settings.STATE_WORKDAYS, settings.COUNT_FIRST_DAY)


@lru_cache(maxsize=8)
def _load(revision: UUID | None, state_workdays: bool, count_first_day: bool) -> Calendar:
    """Every change to the calendar gives it a new revision, so no process keeps a stale one."""
    moved = ListedContract.objects.filter(moved_to__isnull=False).values_list("code", "moved_to")
    confirmed = CalendarYear.objects.filter(state=CalendarYear.State.CONFIRMED)
    return Calendar(
        closures=frozenset(Closure.objects.filter(in_force=True).values_list("day", flat=True)),
        last_trading_days=frozenset((code, day) for code, day in moved if day),
        confirmed_years=frozenset(confirmed.values_list("year", flat=True)),
        state_workdays=state_workdays,
        count_first_day=count_first_day,
    )
