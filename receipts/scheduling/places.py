"""The queue of waiting applications: by requested day, then time of application. Silence costs no place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from django.db.models import QuerySet

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from receipts.agreements.models import NEGOTIATED
from receipts.pickups.models import Pickup, PlanDay
from receipts.scheduling.capacity import Diary, by_day
from receipts.scheduling.models import UNAGREED, Offer, OfferDay
from receipts.scheduling.plans import Plan
from receipts.warrants.standstill import extended
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.clock import DAY
from warehouses.facilities.models import Facility

UNANSWERED = (Pickup.State.APPLIED,)


@dataclass(frozen=True)
class Place:
    """One application's place in the schedule."""

    pickup: Pickup
    plan: Plan
    """Empty when the portal finds no lawful room."""
    as_requested: bool


def waiting(facility: Facility, product: str, states: Sequence[str] = UNANSWERED) -> QuerySet[Pickup]:
    applied = Pickup.objects.filter(facility=facility, product=product, state__in=states)
    return applied.exclude(NEGOTIATED).select_related("owner", "facility")


def in_order(applications: Sequence[Pickup]) -> dict[Pickup, Plan]:
    """Each with the plan that it asks for. A counter-proposal can lose a place, but gains none."""
    asked: dict[int, Plan] = defaultdict(dict)
    for row in PlanDay.objects.filter(pickup__in=applications).order_by("day"):
        asked[row.pickup_id][row.day] = row.quantity
    offers = Offer.objects.filter(pickup__in=applications).order_by("-pk")
    first_asked = dict(offers.values_list("pickup", "requested_day"))

    def rank(pickup: Pickup) -> tuple[date, int]:
        return max(
            _begins_in_earnest(pickup, asked[pickup.pk]), first_asked.get(pickup.pk, date.min)
        ), pickup.pk

    return {pickup: asked[pickup.pk] for pickup in sorted(applications, key=rank)}


def _begins_in_earnest(pickup: Pickup, plan: Plan) -> date:
    """A token load buys no place. It takes one warrant, or the plan's fullest day if that is less."""
    enough = min(pickup.book.warrant.quantity, max(plan.values()))
    return next(day for day, taken in zip(plan, accumulate(plan.values()), strict=True) if taken >= enough)


def ahead_of(pickup: Pickup, states: Sequence[str] = UNANSWERED) -> list[Pickup]:
    """A pickup that is already agreed has had its turn, and asks for more room behind all who wait."""
    others = list(waiting(pickup.facility, pickup.product, states).exclude(pk=pickup.pk))
    if not others or pickup.state not in UNAGREED:
        return others
    queue = list(in_order([*others, pickup]))
    return queue[: queue.index(pickup)]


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
    places = []
    for pickup, asked in in_order(applications).items():
        plan = asked
        as_requested = diary.fits(plan) and not has_missed_its_day(pickup, today)
        if not as_requested:
            plan = suggest_plan(diary, pickup, plan, today)
            if plan and any(lateness_problems(pickup, min(plan), today)):
                plan = {}
        diary.hold(plan)
        places.append(Place(pickup, plan, as_requested))
    return places


def queue_jumping(diary: Diary, pickup: Pickup, plan: Plan, today: date) -> list[Problem]:
    """A plan that fits may still take the room of an application ahead whose answer is overdue (R22)."""
    ignored = [one for one in ahead_of(pickup) if one.opened_on < today and one.answer_by.value < today]
    if not (robbed := _robbed(diary, ignored, plan, today)):
        return out_of_order(diary, pickup, plan, today)
    message = Phrase(
        "%(pickup)s is ahead in the queue for %(day)s, and its answer is overdue. Answer it first.", **robbed
    )
    return [Problem(message, None, pickup.book.cite(pickup.book.require_factory().answer, readings=("R22",)))]


def out_of_order(diary: Diary, pickup: Pickup, plan: Plan, today: date) -> list[Problem]:
    """Where the rulebook states the order, one ahead keeps its room until it agrees to other days."""
    rule = pickup.book.require_factory().rescheduling
    if not rule.states_order:
        return []
    ahead = ahead_of(pickup, UNAGREED)
    offered = OfferDay.objects.filter(
        offer__pickup__in=ahead, offer__state=Offer.State.OPEN, offer__last_day__gte=today, day__gte=today
    )
    if not (robbed := _robbed(diary, ahead, plan, today, by_day(offered))):
        return []
    message = Phrase("%(pickup)s comes first for %(day)s, unless its owner agrees to other days.", **robbed)
    return [Problem(message, None, pickup.book.cite(rule))]


def _robbed(
    diary: Diary, ahead: Sequence[Pickup], plan: Plan, today: date, offered: Plan | None = None
) -> dict[str, object]:
    """The first application whose room the plan would take, and the day. `offered` is what they hold now."""
    left = diary.without(offered or {})
    places = propose(left, ahead, today) if ahead else []
    taken = [day for day, quantity in plan.items() if left.free(day) < quantity <= diary.free(day)]
    if not taken:
        return {}
    return {"pickup": next(one.pickup for one in places if min(taken) in one.plan), "day": min(taken)}
