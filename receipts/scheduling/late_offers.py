"""When a factory must offer the earliest room: after a late answer (R22), or where it ships day by day."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from exchange.calendar.current import calendar
from receipts.pickups.models import Pickup
from receipts.scheduling.capacity import Diary, plan_of
from receipts.scheduling.models import Offer
from receipts.scheduling.places import ahead_of, first_day_to_offer, is_late, propose
from receipts.scheduling.plans import Plan
from receipts.warrants.standstill import extended
from rulebook import notice
from rulebook.errors import Problem
from rulebook.text import Phrase


def late_offer_problems(diary: Diary, pickup: Pickup, offered: Plan, today: date) -> Iterator[Problem]:
    if not (is_late(pickup, today) or _offered_late_before(pickup)):
        return
    citation = pickup.book.cite(pickup.book.require_factory().answer, readings=("R22",))
    first = first_day_to_offer(pickup, today)
    if today <= min(offered) < first:
        message = Phrase("A late offer must leave the owner time: start on %(day)s or later.", day=first)
        yield Problem(message, "plan", citation)
    room = _earliest_room(diary, pickup, max(first, pickup.pickup_day), today)
    if room and (min(offered) > min(room) or max(offered) > max(room)):
        message = Phrase(
            "After a late answer, offer the earliest room: start by %(first)s, and finish by %(last)s.",
            first=min(room),
            last=max(room),
        )
        yield Problem(message, "plan", citation)


def idle_day_problems(diary: Diary, pickup: Pickup, offered: Plan, today: date) -> Iterator[Problem]:
    """An owner who would rather wait can ask for another plan."""
    rule = pickup.book.require_factory().ships_from_first_of_month
    if rule is None:
        return
    room = _earliest_room(diary, pickup, max(first_day_to_offer(pickup, today), pickup.pickup_day), today)
    if room and (min(offered) > min(room) or max(offered) > max(room)):
        message = Phrase(
            "Ship day by day, with no room left idle: start by %(first)s, and finish by %(last)s.",
            first=min(room),
            last=max(room),
        )
        yield Problem(message, "plan", pickup.book.cite(rule))


def _offered_late_before(pickup: Pickup) -> bool:
    """The owner's counter-proposal does not free the factory from the limit."""
    asked_on = pickup.opened_on
    for offer in pickup.offers.order_by("pk"):
        due = extended(pickup, notice.answer_by(pickup.book, calendar(), asked_on).value)
        if offer.ground == Offer.Ground.LATE or offer.made_on > due:
            return True
        asked_on = offer.answered_on or asked_on
    return False


def _earliest_room(diary: Diary, pickup: Pickup, since: date, today: date) -> Plan:
    """At the pace that the owner asked for, once the applications ahead have had their turn."""
    left = replace(diary, held=dict(diary.held))
    propose(left, ahead_of(pickup), today)
    return left.earliest_plan(pickup.quantity, since, most_a_day=max(plan_of(pickup).values()))
