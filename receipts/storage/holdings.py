"""Who pays for which days of a warrant, read from its journal.

A day is paid by whoever held the warrant as it began, so the seller pays the day of a transfer (R19).
Goods that a ruling finds gone are paid for through the day on which they were reported.
The day a warrant enters the portal and the day it is cancelled are both paid. One shipped from a factory
is paid through its shipping day, however late that was logged (R12), and a terminated one through the usual
window, however late a ruling or a freeze let that take effect. A factory earns nothing on the days of
its own silence (R22), nor on an expired warrant outside a pickup that was applied for in time (R25).
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.db.models.lookups import LessThan

from receipts.agreements.models import NEGOTIATED
from receipts.pickups.models import Pickup, PickupWarrant
from receipts.scheduling.models import Silence
from receipts.storage.models import Cover
from receipts.storage.unaccepted import unbillable
from receipts.warrants.models import FormerQuantity, Movement, State, Warrant
from rulebook.catalog import product_codes, rulebook_for
from toolkit.clock import DAY
from warehouses.facilities.models import Facility

Span = tuple[int, date, date]
"""A payer, with its first and last day."""
ONLY_OWED = "only owed"
"""In place of a step's state: the warrant has expired, and is no more than its factory's debt."""


class Holding(NamedTuple):
    warrant_id: int
    facility_id: int
    product: str
    quantity: Decimal
    payer_id: int
    first: date
    last: date


def holdings(
    warrants: QuerySet[Warrant], first: date, last: date, *, held_through: date | None = None
) -> Iterator[Holding]:
    """The periods between two days, in three queries. After `held_through` only days billed ahead count."""
    covers, silences = _special_days(warrants, first, last)
    # Bullion that has turned to spot leaves the exchange's pool: its owner and vault settle between them.
    pooled = {code for code in product_codes() if rulebook_for(code, last).bullion}
    former = defaultdict(list)
    for one in FormerQuantity.objects.filter(changed_on__gte=first):
        former[one.warrant_id].append(one)
    journal = _journal(warrants, first, held_through or last)
    for (pk, product, quantity), steps in groupby(journal, itemgetter(0, 1, 2)):
        ends = (State.CANCELLED, State.SPOT if product in pooled else ONLY_OWED)
        for (facility_id, holder_id), start, end in _held(steps, ends, first, last):
            for days in _without(start, end, silences.get(pk, [])):
                for part in _share_out((holder_id, *days), covers.get(pk, []), held_through or last):
                    held = Holding(pk, facility_id, product, quantity, *part)
                    yield from _as_it_stood(held, former[pk]) if pk in former else (held,)


def _as_it_stood(held: Holding, former: list[FormerQuantity]) -> Iterator[Holding]:
    for one in former:
        if held.first <= (until := min(one.paid_through or one.changed_on, held.last)):
            yield held._replace(quantity=one.quantity, last=until)
            held = held._replace(first=until + DAY)
        if one.nothing_left:
            return
    if held.first <= held.last:
        yield held


def _special_days(
    warrants: QuerySet[Warrant], first: date, last: date
) -> tuple[dict[int, list[Span]], dict[int, list[tuple[date, date]]]]:
    """By warrant: the days billed ahead to a payer, and those that nobody pays."""
    ahead = Cover.objects.filter(warrant__in=warrants, last__gte=first, first__lte=last)
    silent = Silence.objects.filter(pickup__items__warrant__in=warrants, last__gte=first, first__lte=last)
    rows = ahead.values_list("warrant", "first", "last", "payer").union(
        silent.values_list("pickup__items__warrant", "first", "last", Value(0)), all=True
    )
    covers, silences = defaultdict(list), defaultdict(list)
    for warrant_id, start, end, payer_id in sorted(rows):
        if not payer_id:
            silences[warrant_id].append((start, end))
        elif start <= end:
            covers[warrant_id].append((payer_id, start, end))
    return covers, silences


def _without(start: date, end: date, gaps: list[tuple[date, date]]) -> Iterator[tuple[date, date]]:
    for first, last in gaps:
        if start <= (until := min(first - DAY, end)):
            yield start, until
        start = max(start, last + DAY)
    if start <= end:
        yield start, end


def _journal(warrants: QuerySet[Warrant], first: date, known_on: date) -> Iterator[tuple[Any, ...]]:
    """Each warrant's steps from the one in force as the first day began."""
    recent = Movement.objects.filter(day__gte=first).values("warrant")
    outdated = Movement.objects.filter(
        LessThan(OuterRef("day"), Value(first)),
        warrant=OuterRef("warrant"),
        sequence=OuterRef("sequence") + 1,
        day__lt=first,
    )
    steps = Movement.objects.filter(
        ~Q(warrant__state=State.CANCELLED) | Q(warrant__in=recent), ~Exists(outdated)
    ).exclude(warrant__in=unbillable(known_on))
    if warrants.query.has_filters():
        steps = steps.filter(warrant__in=warrants)
    shipped = PickupWarrant.objects.filter(
        warrant=OuterRef("warrant"),
        pickup__number=OuterRef("subject_key"),
        ending__in=(PickupWarrant.Ending.SHIPPED, PickupWarrant.Ending.TERMINATED),
    )
    left_on = Coalesce(Subquery(shipped.values("closed_on")), "warrant__departure__left_on", "day")
    undone = Q(state=State.CANCELLED, subject_type="receipts.outbound", sequence__lt=F("warrant__sequence"))
    only_owed = Q(state=State.SPOT, facility__in=Facility.objects.filter(kind=Facility.Kind.FACTORY)) & ~Q(
        claim_key__in=Pickup.objects.exclude(NEGOTIATED).values("number")
    )
    day = Case(When(undone, then="day"), When(state=State.CANCELLED, then=left_on), default="day")
    state = Case(
        When(undone, then=Value(State.LIVE.value)), When(only_owed, then=Value(ONLY_OWED)), default="state"
    )
    goods = ("warrant", "warrant__product", "warrant__quantity")
    rows = steps.order_by("warrant", "sequence").values_list(
        *goods, "sequence", day, "facility", "holder", state
    )
    return rows.iterator(chunk_size=20_000)


def _held(
    steps: Iterator[tuple[Any, ...]], ends: tuple[str, ...], first: date, last: date
) -> list[tuple[tuple[int, int], date, date]]:
    """Each facility and holder, with its first and last day."""
    spans = []
    stay, since, latest = None, first, date.min
    for *_goods, sequence, day, facility, holder, state in steps:
        # A step can be dated before the one it follows, as when a warrant is moved in already expired.
        latest = day if state == State.CANCELLED else max(latest, day)
        next_stay = None if state in ends else (facility, holder)
        if next_stay != stay:
            begins = latest if sequence == 1 else latest + DAY
            if stay:
                spans.append((stay, since, min(begins - DAY, last)))
            stay, since = next_stay, max(begins, first)
    if stay:
        spans.append((stay, since, last))
    return [span for span in spans if span[1] <= span[2]]


def _share_out(held: Span, covers: list[Span], held_through: date) -> Iterator[Span]:
    holder, start, end = held
    for payer, covered_from, covered_through in covers:
        low, high = max(start, covered_from), min(end, covered_through)
        if low <= high:
            if start <= (until := min(low - DAY, held_through)):
                yield holder, start, until
            yield payer, low, high
            start = high + DAY
    if start <= (until := min(end, held_through)):
        yield holder, start, until
