"""Some rulebooks have their warrants cancelled by a day, which limits the pickup day (R25)."""

from collections.abc import Iterable, Iterator
from datetime import date

from exchange.calendar.current import calendar
from receipts.pickups.models import Pickup
from receipts.scheduling.capacity import Diary
from receipts.scheduling.plans import days_from
from receipts.warrants.models import Warrant
from rulebook import notice
from rulebook.errors import Problem
from rulebook.text import Phrase
from rulebook.working import Working


def last_pickup_day(pickup: Pickup, warrants: Iterable[Warrant]) -> Working[date] | None:
    if not pickup.book.require_factory().cancelled_by_expiry:
        return None
    expires = min((one.valid_through for one in warrants if one.valid_through), default=None)
    if expires is None:
        return None
    site = pickup.site_as_applied
    return notice.last_pickup_day(
        pickup.book, calendar(), pickup.opened_on, expires, site.notice_days if site else None
    )


def binding_last_day(pickup: Pickup, diary: Diary, today: date) -> Working[date] | None:
    """For a pickup already applied for. It gives way if no room is left by then: the goods are owed."""
    last = last_pickup_day(pickup, Warrant.objects.filter(pickups__pickup=pickup))
    if last and any(diary.free(day) for day in days_from(max(today, pickup.pickup_day), last.value)):
        return last
    return None


def past_the_last_day(day: date, last: Working[date] | None, field: str = "plan") -> Iterator[Problem]:
    if last and day > last.value:
        message = Phrase("These warrants must be picked up from %(day)s at the latest.", day=last.value)
        yield Problem(message, field, last.citation)
