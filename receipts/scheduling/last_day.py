"""Some rulebooks have their warrants cancelled by a day, which limits the pickup day (R25)."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import pairwise

from exchange.calendar.current import calendar
from receipts.pickups.models import Pickup
from receipts.scheduling.capacity import HORIZON, Diary
from receipts.scheduling.places import first_fair_day
from receipts.scheduling.plans import Plan, days_from
from receipts.warrants.models import Warrant
from rulebook import notice
from rulebook.errors import Problem
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.clock import DAY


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
    """For a pickup already applied for. With no room left by then, the goods are still owed at the next."""
    last = last_pickup_day(pickup, Warrant.objects.filter(pickups__pickup=pickup))
    if last is None:
        return None
    since = max(today, min(pickup.pickup_day, last.value))
    room = next((day for day in days_from(since, since + HORIZON) if diary.free(day)), None)
    if room is None or room <= last.value:
        return last if room else None
    formula = Phrase("The first day with room after the warrants' last day, and time to arrange it")
    return replace(last, value=first_fair_day(room), formula=formula)


def past_the_last_day(day: date, last: Working[date] | None, field: str = "plan") -> Iterator[Problem]:
    if last and day > last.value:
        message = Phrase("These warrants must be picked up from %(day)s at the latest.", day=last.value)
        yield Problem(message, field, last.citation)


def overrun(pickup: Pickup, plan: Plan, last: Working[date] | None, diary: Diary) -> Iterator[Problem]:
    """A plan starts by the last day, and then goes straight on: a token first load does not buy time."""
    if last is None or min(plan) > last.value:
        yield from past_the_last_day(min(plan), last)
        return
    least, days = pickup.book.warrant.quantity, sorted(plan)
    for before, day in pairwise(days):
        skipped = range((day - max(before, last.value)).days - 1)
        is_idle = any(diary.free(day - (back + 1) * DAY) >= least for back in skipped)
        is_slow = before > last.value and plan[before] < min(least, diary.free(before))
        if is_idle or is_slow:
            message = Phrase(
                "These warrants must be cancelled by %(day)s. "
                "After it, the plan must take at least %(least)s t on each day that has room.",
                day=last.value,
                least=least,
            )
            yield Problem(message, "plan", last.citation)
            return


def overrun_today(pickup: Pickup, plan: Plan, diary: Diary, today: date) -> Iterator[Problem]:
    return overrun(pickup, plan, binding_last_day(pickup, diary, today), diary)


def put_off_again(pickup: Pickup, plan: Plan) -> Iterator[Problem]:
    """The limit gives way once for goods still owed. New plans must not walk the pickup day on from there."""
    last = last_pickup_day(pickup, Warrant.objects.filter(pickups__pickup=pickup))
    if last and last.value < pickup.pickup_day < min(plan):
        message = Phrase(
            "The pickup day is already past the warrants' last day, %(day)s, and cannot be put off again. "
            "Ship what is left, file an agreement, or ask the exchange.",
            day=last.value,
        )
        yield Problem(message, "plan", last.citation)
