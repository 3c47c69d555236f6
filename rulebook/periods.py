"""Where a period ends, and how that is put in words."""

from datetime import date, timedelta
from typing import assert_never

from rulebook.calendar import Calendar, require_supported
from rulebook.dates import add_months, month_end
from rulebook.fields import refusals_about
from rulebook.schema import Rulebook
from rulebook.schema import periods as kinds
from rulebook.text import Phrase
from rulebook.working import Working

JUNE = 6
DECEMBER = 12


def deadline(
    book: Rulebook,
    calendar: Calendar,
    rule: kinds.Deadline,
    start: date,
    *,
    label: Phrase,
    field: str,
    is_validity: bool = False,
) -> Working[date]:
    """The last day of a rule's period. `label` and `field` name its start, for people and for programs.

    Only validity and intake periods (`is_validity`) follow the setting that counts the first day.
    """
    counts_start = is_validity and calendar.count_first_day
    with refusals_about(field):
        require_supported(start)
        end, formula = _period_end(book, calendar, rule.period, start, counts_start)
        require_supported(end)
    return Working(end, formula, ((label, start),), book.cite(rule))


def _period_end(
    book: Rulebook, calendar: Calendar, period: kinds.Period, start: date, counts_start: bool
) -> tuple[date, Phrase]:
    match period:
        case kinds.Days(days=days):
            return _days_on(start, days, counts_start)
        case kinds.Months(months=months):
            return _months_on(start, months, counts_start)
        case kinds.WorkingDays(days=days):
            formula = Phrase("%(start)s + %(days)s working days", start=start, days=days)
            return calendar.add_working_days(start, days), formula
        case kinds.TradingDays(days=days):
            formula = Phrase("%(start)s + %(days)s trading days", start=start, days=days)
            return calendar.add_trading_days(start, days), formula
        case kinds.DayOfNextMonth(day=day):
            formula = Phrase("Day %(day)s of the following month, or the next working day", day=day)
            return calendar.working_day_on_or_after(add_months(start, 1).replace(day=day)), formula
        case kinds.DayOfNextYear(month=month, day=day):
            formula = Phrase("Day %(day)s of month %(month)s in the following year", day=day, month=month)
            return date(start.year + 1, month, day), formula
        case kinds.LastContractMonthOfNextYear():
            formula = Phrase("The end of the last contract month of the following year")
            return month_end(start.year + 1, max(book.contract.months.listed)), formula
        case kinds.EndOfNextHalfYear():
            if start.month <= JUNE:
                return month_end(start.year, DECEMBER), Phrase("Dated January to June: the end of that year")
            formula = Phrase("Dated July to December: the end of June in the following year")
            return month_end(start.year + 1, JUNE), formula
        case kinds.YearlyCutoff():
            return _after_cutoff(calendar, period, start)
        case _:
            assert_never(period)


def _days_on(start: date, days: int, counts_start: bool) -> tuple[date, Phrase]:
    if counts_start:
        formula = Phrase("%(days)s days, of which %(start)s is the first", start=start, days=days)
        return start + timedelta(days=days - 1), formula
    return start + timedelta(days=days), Phrase("%(start)s + %(days)s days", start=start, days=days)


def _months_on(start: date, months: int, counts_start: bool) -> tuple[date, Phrase]:
    end = add_months(start, months)
    if not counts_start:
        return end, Phrase("%(start)s + %(months)s months", start=start, months=months)
    formula = Phrase("%(months)s months, of which %(start)s is the first day", start=start, months=months)
    # In a month too short for the matching day, the last day already is the day before it.
    return (end - timedelta(days=1) if end.day == start.day else end), formula


def _after_cutoff(calendar: Calendar, period: kinds.YearlyCutoff, start: date) -> tuple[date, Phrase]:
    cutoff = calendar.working_day_on_or_after(date(start.year, period.cutoff_month, period.cutoff_day))
    if start <= cutoff:
        year = start.year
        formula = Phrase(
            "On or before the cutoff of %(cutoff)s: the last working day of month %(month)s that year",
            cutoff=cutoff,
            month=period.end_month,
        )
    else:
        year = start.year + 1
        formula = Phrase(
            "After the cutoff of %(cutoff)s: the last working day of month %(month)s in the following year",
            cutoff=cutoff,
            month=period.end_month,
        )
    return calendar.working_day_on_or_before(month_end(year, period.end_month)), formula
