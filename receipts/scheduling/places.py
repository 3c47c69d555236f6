"""The queue of waiting applications: by requested day, then time of application. Silence costs no place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.db.models import Q, QuerySet

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from receipts.agreements.models import NEGOTIATED
from receipts.pickups.models import Pickup, PlanDay
from receipts.scheduling.capacity import Diary
from receipts.scheduling.plans import Plan
from receipts.warrants.standstill import extended
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.clock import DAY
from warehouses.facilities.models import Facility


@dataclass(frozen=True)
class Place:
    """One application's place in the schedule."""

    pickup: Pickup
    plan: Plan
    """Empty when the portal finds no lawful room."""
    as_requested: bool


def waiting(facility: Facility, product: str) -> QuerySet[Pickup]:
    applied = Pickup.objects.filter(facility=facility, product=product, state=Pickup.State.APPLIED)
    return applied.exclude(NEGOTIATED).select_related("owner", "facility")


def ahead_of(pickup: Pickup) -> QuerySet[Pickup]:
    ahead = Q(pickup_day__lt=pickup.pickup_day) | Q(pickup_day=pickup.pickup_day, pk__lt=pickup.pk)
    return waiting(pickup.facility, pickup.product).filter(ahead)


def has_missed_its_day(pickup: Pickup, today: date) -> bool:
    """An owner that is answered late, and on the day itself, cannot be held to come."""
    return pickup.pickup_day < today or pickup.answer_by.value < today == pickup.pickup_day


def first_fair_day(today: date) -> date:
    """For a plan that the owner has not asked for: it needs time to send its trucks."""
    return calendar().add_working_days(today, TO_ANSWER.working_days)


def is_late(pickup: Pickup, today: date) -> bool:
    due = pickup.answer_by.value
    return has_missed_its_day(pickup, today) or (due < today and extended(pickup, due) < today)


def first_day_to_offer(pickup: Pickup, today: date) -> date:
    """A late factory cannot spring a day on the owner, unless it is the one requested."""
    if has_missed_its_day(pickup, today):
        return first_fair_day(today)
    return min(pickup.pickup_day, first_fair_day(today)) if is_late(pickup, today) else today


def suggest_plan(diary: Diary, pickup: Pickup, asked: Plan, today: date) -> Plan:
    """The earliest room, at no more a day than the owner asked for."""
    since = pickup.pickup_day
    if pickup.book.require_factory().ships_from_first_of_month:
        since = since.replace(day=1)
    since = max(since, first_day_to_offer(pickup, today))
    return diary.earliest_plan(pickup.quantity, since, most_a_day=max(asked.values()))


def lateness_problems(pickup: Pickup, first_day: date, today: date) -> Iterator[Problem]:
    rule = pickup.book.require_factory().rescheduling
    if not (days := rule.earliest_offer_within_days):
        return
    last = pickup.pickup_day + days * DAY
    if has_missed_its_day(pickup, today):
        last = max(last, first_fair_day(today))
    if first_day > last:
        message = Phrase(
            "The earliest day offered must be within %(days)s days of the one requested: by %(last)s.",
            days=days,
            last=last,
        )
        yield Problem(message, "plan", pickup.book.cite(rule))


def propose(diary: Diary, applications: Sequence[Pickup], today: date) -> list[Place]:
    """Each plan that it proposes is counted in `diary`."""
    asked: dict[int, Plan] = defaultdict(dict)
    for row in PlanDay.objects.filter(pickup__in=applications):
        asked[row.pickup_id][row.day] = row.quantity
    places = []
    for pickup in sorted(applications, key=lambda one: (one.pickup_day, one.pk)):
        plan = asked[pickup.pk]
        as_requested = diary.fits(plan) and not has_missed_its_day(pickup, today)
        if not as_requested:
            plan = suggest_plan(diary, pickup, plan, today)
            if plan and any(lateness_problems(pickup, min(plan), today)):
                plan = {}
        diary.hold(plan)
        places.append(Place(pickup, plan, as_requested))
    return places


def queue_jumping(diary: Diary, pickup: Pickup, plan: Plan, today: date) -> Iterator[Problem]:
    """A plan that fits may still take the room of an application ahead whose answer is overdue (R22)."""
    queue = ahead_of(pickup).filter(opened_on__lt=today)
    ignored = [one for one in queue if one.answer_by.value < today]
    left = replace(diary, held=dict(diary.held))
    places = propose(left, ignored, today) if ignored else []
    if taken := {day for day, quantity in plan.items() if left.free(day) < quantity <= diary.free(day)}:
        message = Phrase(
            "%(pickup)s is ahead in the queue for %(day)s, and its answer is overdue. Answer it first.",
            pickup=next(place.pickup for place in places if min(taken) in place.plan),
            day=min(taken),
        )
        yield Problem(
            message, None, pickup.book.cite(pickup.book.require_factory().answer, readings=("R22",))
        )
