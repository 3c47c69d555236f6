"""Trading days and working days."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from threading import Lock

import holidays

from rulebook.errors import Refusal
from rulebook.text import Phrase

FIRST_YEAR = 2000
LAST_YEAR = 2099
CONFIRMED_THROUGH = 2026
SATURDAY = 5

# The library fills its tables lazily and does not promise to be safe across threads.
_library_lock = Lock()


def require_supported(day: date, field: str = "day") -> date:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        message = Phrase(
            "The calendar covers the years %(first)s to %(last)s, and %(day)s is outside them.",
            first=FIRST_YEAR,
            last=LAST_YEAR,
            day=day,
        )
        raise Refusal(message, field=field)
    return day


def _days_of(year: int) -> list[date]:
    return [
        date.fromordinal(n) for n in range(date(year, 1, 1).toordinal(), date(year + 1, 1, 1).toordinal())
    ]


@cache
def _trading_days(year: int) -> frozenset[date]:
    with _library_lock:
        closed = holidays.financial_holidays("XSHG", years=year)
        if year < closed.start_year:
            closed = holidays.country_holidays("CN", years=year)
        return frozenset(day for day in _days_of(year) if day.weekday() < SATURDAY and day not in closed)


@cache
def _state_workdays(year: int) -> frozenset[date]:
    with _library_lock:
        # A weekend in December can be worked in lieu of a holiday in January, and the other way round.
        state = holidays.country_holidays("CN", years=range(year - 1, year + 2))
        return frozenset(day for day in _days_of(year) if state.is_working_day(day))


def _step(day: date, count: int, counts: Callable[[date], bool]) -> date:
    require_supported(day)
    step = timedelta(days=1 if count > 0 else -1)
    remaining = abs(count)
    while remaining:
        day += step
        remaining -= counts(day)
    return day


@dataclass(frozen=True)
class Calendar:
    """The published calendar, with what an installation adds to it.

    A closure is neither a trading day nor a working day. `last_trading_days` pairs a contract's code
    with the day the exchange moved it to. The two flags are the settings of R1 and R2.
    """

    closures: frozenset[date] = frozenset()
    last_trading_days: frozenset[tuple[str, date]] = frozenset()
    confirmed_years: frozenset[int] = frozenset()
    state_workdays: bool = False
    count_first_day: bool = False

    def is_trading_day(self, day: date) -> bool:
        return day in _trading_days(require_supported(day).year) and day not in self.closures

    def is_working_day(self, day: date) -> bool:
        if not self.state_workdays:
            return self.is_trading_day(day)
        return day in _state_workdays(require_supported(day).year) and day not in self.closures

    def add_trading_days(self, day: date, n: int) -> date:
        return _step(day, n, self.is_trading_day)

    def add_working_days(self, day: date, n: int) -> date:
        return _step(day, n, self.is_working_day)

    def trading_day_on_or_before(self, day: date) -> date:
        return day if self.is_trading_day(day) else self.add_trading_days(day, -1)

    def trading_day_on_or_after(self, day: date) -> date:
        return day if self.is_trading_day(day) else self.add_trading_days(day, 1)

    def working_day_on_or_before(self, day: date) -> date:
        return day if self.is_working_day(day) else self.add_working_days(day, -1)

    def working_day_on_or_after(self, day: date) -> date:
        return day if self.is_working_day(day) else self.add_working_days(day, 1)

    def is_provisional(self, day: date) -> bool:
        return require_supported(day).year > CONFIRMED_THROUGH and day.year not in self.confirmed_years

    def moved_last_trading_day(self, contract_code: str) -> date | None:
        wanted = contract_code.lower()
        return max((day for code, day in self.last_trading_days if code.lower() == wanted), default=None)
