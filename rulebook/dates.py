"""Date arithmetic that needs no holidays."""

from calendar import monthrange
from datetime import date


def month_end(year: int, month: int) -> date:
    return date(year, month, monthrange(year, month)[1])


def add_months(day: date, months: int) -> date:
    """The same day number, or the last day of a month too short to have it (R2)."""
    year, month_index = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = month_end(year, month_index + 1)
    return last.replace(day=min(day.day, last.day))
