"""What a suspension of delivery means for a tender, a default and an EFP's last day. Nothing here writes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import Q

from delivery.stranded.models import Spare, Stranded
from exchange.calendar.current import calendar
from receipts.reinspection.certificates import is_stale
from receipts.warrants.models import Claim, State, Warrant
from rulebook.contracts import last_trading_day
from rulebook.errors import Problem
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import current_actor
from toolkit.clock import DAY
from warehouses.suspensions.bars import in_force, problem_of, suspensions_of
from warehouses.suspensions.models import Stop, Suspension

DAYS_KEPT_AHEAD = 30


def suspension_problems(warrants: Sequence[Warrant], field: str) -> Iterator[Problem]:
    for suspension in in_force(Stop.DELIVERY) if warrants else ():
        if any(suspension.covers(one.facility_id, one.product) for one in warrants):
            yield problem_of(suspension, Stop.DELIVERY, field)


def not_suspended(warrants: Iterable[Warrant]) -> list[Warrant]:
    stops = in_force(Stop.DELIVERY)
    return [one for one in warrants if not any(stop.covers(one.facility_id, one.product) for stop in stops)]


def less_excused(delivery: Any, defaults: Sequence[Any], sellers: Iterable[str]) -> list[Any]:
    """A seller is not in default for warrants that were stranded once it could no longer trade out.

    It must first use any others that it holds, or held as the suspension began.
    """
    short: Counter[str] = Counter()
    for default in defaults:
        short[default.party] += 0 if default.odd_lots else default.count
    stranded = _stranded(delivery, short.keys() & set(sellers))
    spare = _spare(delivery, stranded)
    excused = {code: max(min(count, short[code] - spare[code]), 0) for code, count in stranded.items()}
    left = []
    for default in defaults:
        part = 0 if default.odd_lots else min(default.count, excused.get(default.party, 0))
        if part:
            excused[default.party] -= part
        if not part or part < default.count:
            left.append(replace(default, count=default.count - part))
    return left


def _valid_for(delivery: Any) -> Q:
    return Q(product=delivery.product) & (Q(valid_through=None) | Q(valid_through__gte=delivery.closes_on))


def _excusing(delivery: Any) -> list[Suspension]:
    since = last_trading_day(delivery.future, calendar()).value
    sudden = suspensions_of(Stop.DELIVERY, opened_on__range=(since, delivery.closes_on))
    return [one for one in sudden if one.lasted_until(delivery.last_day)]


def _stranded(delivery: Any, sellers: set[str]) -> Counter[str]:
    """Two suspensions of one facility strand the same warrants, so the larger count stands."""
    if not sellers:
        return Counter()
    rows = Stranded.objects.filter(
        _valid_for(delivery), holder__code__in=sellers, suspension__in=_excusing(delivery)
    )
    each: Counter[tuple[str, int, int]] = Counter()
    for code, facility, key, count in rows.values_list(
        "holder__code", "suspension__facility", "suspension", "count"
    ):
        each[code, facility, key] += count
    most = {(code, facility): count for (code, facility, _key), count in reversed(each.most_common())}
    totals: Counter[str] = Counter()
    for (code, _facility), count in most.items():
        totals[code] += count
    return totals


def _spare(delivery: Any, stranded: Counter[str]) -> Counter[str]:
    if not stranded:
        return Counter()
    valid = Warrant.objects.filter(_valid_for(delivery))
    held = valid.filter(holder__code__in=stranded, state=State.LIVE)
    noted = Spare.objects.filter(suspension__in=_excusing(delivery), holder__code__in=stranded)

    def usable(warrants: Iterable[Warrant], holders: Iterable[tuple[int, str]]) -> Counter[str]:
        fit = {one.pk for one in not_suspended(warrants) if not is_stale(one, delivery.closes_on)}
        return Counter(code for key, code in set(holders) if key in fit)

    free = held.filter(claim="")
    now = usable(free, free.values_list("pk", "holder__code"))
    then = usable(valid.filter(pk__in=noted.values("warrant")), noted.values_list("warrant", "holder__code"))
    tendered = Counter(held.filter(claim=Claim.DELIVERY).values_list("holder__code", flat=True))
    return now | (then - tendered)


def put_off(efp: Any, last_day: Working[date]) -> Working[date]:
    """By the days of each suspension that began after the approval, and before that day was over."""
    day, given_through = last_day.value, efp.approved_on - DAY
    where = {"facility": efp.facility_id, "product__in": ("", efp.product)}
    for one in suspensions_of(Stop.DELIVERY, **where, opened_on__gte=efp.approved_on):
        if one.opened_on <= day and (until := one.lifted_on or _kept_ahead(one.opened_on)) > given_through:
            days_lost = until - max(one.opened_on - DAY, given_through)
            day, given_through = calendar().working_day_on_or_after(day + days_lost), until
    formula = Phrase("%(formula)s, put off for the time of a suspension", formula=last_day.formula)
    return last_day if day == last_day.value else replace(last_day, value=day, formula=formula)


def _kept_ahead(since: date) -> date:
    """A provisional end, which moves in steps so that the parties are not told of a new day every night."""
    steps = max((current_actor().day - since).days, 0) // DAYS_KEPT_AHEAD + 1
    return since + steps * DAYS_KEPT_AHEAD * DAY
