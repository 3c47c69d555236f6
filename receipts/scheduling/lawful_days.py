"""The days for which some warrants can be applied for today, each with its room and a plan from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from exchange.calendar.current import calendar
from receipts.pickups.application import apply_by, draft, site_problems
from receipts.scheduling.capacity import Diary
from receipts.scheduling.last_day import last_pickup_day
from receipts.scheduling.plans import Plan, days_from
from receipts.warrants.models import Warrant
from rulebook import notice
from rulebook.errors import refuse_if_any
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.clock import DAY
from warehouses.facilities.models import Site
from warehouses.facilities.services import require_open

DAYS_SHOWN = 35


@dataclass(frozen=True)
class LawfulDay:
    day: date
    free: Decimal
    plan: Plan


@dataclass(frozen=True)
class LawfulDays:
    site: Site | None
    quantity: Decimal
    earliest: date
    apply_by: Working[date]
    """For the earliest day."""
    days: list[LawfulDay]
    latest: date = date.max


def lawful_days(
    actor: Actor, *, warrants: Sequence[Warrant], site: Site | None = None, start: date | None = None
) -> LawfulDays:
    pickup = draft(actor, warrants, site)
    if not site and pickup.book.require_factory().sites:
        sites = list(pickup.facility.sites.filter(product=pickup.product, closed_on=None)[:2])
        pickup.site = sites[0] if len(sites) == 1 else None
    refuse_if_any(site_problems(pickup))
    if site:
        require_open(actor, site)
    notice_days = pickup.site.notice_days if pickup.site else None
    earliest = notice.first_pickup_day(pickup.book, calendar(), actor.day, notice_days)
    limit = last_pickup_day(pickup, warrants)
    latest = limit.value if limit else date.max
    first = min(max(start or earliest, earliest), latest)
    diary = Diary.read(pickup.facility, pickup.product, actor.day)
    days = [
        LawfulDay(day, diary.free(day), _plan_from(diary, pickup.quantity, day))
        for day in days_from(first, min(first + (DAYS_SHOWN - 1) * DAY, latest))
    ]
    return LawfulDays(pickup.site, pickup.quantity, earliest, apply_by(pickup, earliest), days, latest)


def _plan_from(diary: Diary, quantity: Decimal, day: date) -> Plan:
    """A full day may still be asked for. The factory then offers others."""
    return diary.earliest_plan(quantity, day) if diary.free(day) else {day: quantity}
