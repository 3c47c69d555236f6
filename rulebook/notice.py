"""When a factory pickup must be applied for, and answered."""

from datetime import date, timedelta
from typing import assert_never

from rulebook.calendar import Calendar, require_supported
from rulebook.dates import add_months
from rulebook.errors import Refusal
from rulebook.fields import refusals_about
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.schema.factory import Notice, PreviousMonthNotice, SiteNotice, WorkingDaysNotice
from rulebook.text import Phrase
from rulebook.working import Working

LONGEST_SITE_NOTICE_DAYS = 366


def apply_by(
    book: Rulebook, calendar: Calendar, pickup_day: date, site_notice_days: int | None = None
) -> Working[date]:
    """The site's days count only where the rulebook leaves the notice to the site."""
    rule = book.require_factory().notice
    if isinstance(rule, SiteNotice) and (
        site_notice_days is None or not 0 <= site_notice_days <= LONGEST_SITE_NOTICE_DAYS
    ):
        message = Phrase(
            "For %(product)s the pickup site sets the notice. Give its days, from 0 to %(most)s.",
            product=book.code,
            most=LONGEST_SITE_NOTICE_DAYS,
        )
        raise Refusal(message, field="site_notice_days", citation=book.cite(rule))
    with refusals_about("pickup_day"):
        day, formula = _last_day(rule, calendar, require_supported(pickup_day), site_notice_days or 0)
        require_supported(day)
    return Working(day, formula, ((Phrase("Pickup day"), pickup_day),), book.cite(rule))


def _last_day(rule: Notice, calendar: Calendar, pickup_day: date, site_days: int) -> tuple[date, Phrase]:
    match rule:
        case SiteNotice():
            formula = Phrase("Pickup day − the site's notice of %(days)s days", days=site_days)
            return pickup_day - timedelta(days=site_days), formula
        case WorkingDaysNotice(days=days):
            formula = Phrase("Pickup day − %(days)s working days", days=days)
            return calendar.add_working_days(pickup_day, -days), formula
        case PreviousMonthNotice(day=day):
            last = add_months(pickup_day, -1).replace(day=day)
            if not rule.moves_back_off_holiday:
                return last, Phrase("Day %(day)s of the month before the pickup", day=day)
            formula = Phrase("Day %(day)s of the month before the pickup, or the working day before", day=day)
            return calendar.working_day_on_or_before(last), formula
        case _:
            assert_never(rule)


def first_pickup_day(
    book: Rulebook, calendar: Calendar, applied: date, site_notice_days: int | None = None
) -> date:
    """A later pickup day never has an earlier last day to apply, so every day after this is lawful too."""
    day = applied
    while apply_by(book, calendar, day, site_notice_days).value < applied:
        day += timedelta(days=1)
    return day


def last_pickup_day(
    book: Rulebook,
    calendar: Calendar,
    applied: date,
    valid_through: date,
    site_notice_days: int | None = None,
) -> Working[date] | None:
    """None unless the rulebook has its warrants cancelled by the day that they expire (R25)."""
    rule = book.require_factory().cancelled_by_expiry
    if rule is None:
        return None
    first = first_pickup_day(book, calendar, applied, site_notice_days)
    return Working(
        max(valid_through, first),
        Phrase("The warrants' last valid day, or the first day that the notice allows if that is later"),
        ((Phrase("Valid through"), valid_through), (Phrase("Day applied"), applied)),
        book.cite(rule),
    )


def answer_by(book: Rulebook, calendar: Calendar, applied: date) -> Working[date]:
    rule = book.require_factory().answer
    return deadline(book, calendar, rule, applied, label=Phrase("Day applied"), field="applied")
