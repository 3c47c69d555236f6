"""What came into the warehouses and left them, by the books, whether or not it was under a warrant."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, Sum, Value
from django.db.models.functions import Coalesce, Greatest

from disputes.losses.models import Finding
from exchange.corrections.models import Correction
from receipts.issues.models import Issue
from receipts.outbound.models import LoadLine, Outbound, OutboundLoad
from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import Movement, State, Warrant
from rulebook.catalog import rulebook_for
from toolkit.clock import DAY
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece

Store = tuple[int, str]
"""A warehouse and a product."""
Daily = dict[Store, dict[date, Decimal]]
Source = tuple[QuerySet[Any], str, Any, Any]
"""Rows, the path from them to what has a facility and a product, their day, and their weight."""
ENDED = (*Outbound.CONFIRMED, Outbound.State.SPOT_TAKEN)


def flows(
    warehouses: QuerySet[Facility], products: list[str], first: date, last: date
) -> tuple[Daily, Daily]:
    """In and out. Everything before the first day is given as of the day before it."""
    tanked = [product for product in products if rulebook_for(product, last).liquid]

    def by_day(sources: Iterator[Source]) -> Daily:
        totals: Daily = defaultdict(lambda: defaultdict(Decimal))
        for rows, path, day, weight in sources:
            found = (
                rows.filter(**{f"{path}facility__in": warehouses, f"{path}product__in": products})
                .alias(moved_on=day)
                .filter(moved_on__lte=last)
                .values_list(f"{path}facility", f"{path}product", Greatest("moved_on", Value(first - DAY)))
            )
            for facility, product, moved_on, total in found.annotate(total=Sum(weight)):
                totals[facility, product][moved_on] += total
        return totals

    came, went = by_day(_coming(tanked)), by_day(_going(tanked))
    for store, days in by_day(_loads_of_ended_outbounds(tanked)).items():
        for day, weight in days.items():
            went[store][day] -= weight
    return came, went


def _pieces(tanked: list[str]) -> QuerySet[Piece]:
    return Piece.objects.exclude(stocked_on=None).exclude(product__in=tanked)


def _coming(tanked: list[str]) -> Iterator[Source]:
    yield _pieces(tanked), "", F("stocked_on"), "weight"
    cargoes = Arrival.objects.filter(product__in=tanked).exclude(state=Arrival.State.VOID)
    yield cargoes, "", F("arrived_on"), "quantity"
    struck_out = Movement.objects.filter(
        warrant=OuterRef("pk"), state=State.CANCELLED, subject_type=Correction._meta.label_lower
    )
    # Other goods with no pieces were moved in, though a trade of bars can put them under an issued warrant.
    moved_in = (
        Warrant.objects.filter(_without_pieces(tanked), movements__sequence=1)
        .exclude(product__in=tanked, issue__isnull=False)
        .exclude(issue__state__in=Issue.UNDONE)
        .exclude(Exists(struck_out), issue=None, state=State.CANCELLED)
    )
    yield moved_in, "", Coalesce("traded__since", "movements__day"), "weight"
    # One that has been restated since came with what it lost.
    restated = Finding.objects.exclude(made_on=None).exclude(outcome=Finding.Outcome.CANCELLED)
    came_on = Subquery(Movement.objects.filter(warrant=OuterRef("warrant"), sequence=1).values("day"))
    yield (
        restated.filter(warrant__in=moved_in),
        "warrant__",
        Coalesce("warrant__traded__since", came_on),
        "lost",
    )


def _going(tanked: list[str]) -> Iterator[Source]:
    """Goods with no pieces leave with their loads. Any rest leaves as their outbound ends."""
    yield _pieces(tanked), "", F("left_on"), "weight"
    yield from _loads(tanked, "day")
    ended = Outbound.objects.filter(state__in=ENDED, number=OuterRef("subject_key"))
    cancelled = Movement.objects.filter(
        state=State.CANCELLED,
        sequence=F("warrant__sequence"),
        warrant__in=Warrant.objects.filter(_without_pieces(tanked)),
    )
    yield cancelled, "warrant__", Subquery(ended.values("handed_over_on")), "warrant__weight"
    lost = Finding.objects.filter(warrant__in=Warrant.objects.filter(_without_pieces(tanked)))
    yield lost, "warrant__", F("made_on"), "lost"


def _loads_of_ended_outbounds(tanked: list[str]) -> Iterator[Source]:
    for rows, path, day, weight in _loads(tanked, "outbound__handed_over_on"):
        yield rows.filter(**{f"{path}state__in": ENDED}), path, day, weight


def _loads(tanked: list[str], day: str) -> Iterator[Source]:
    gone = OutboundLoad.objects.filter(state=OutboundLoad.State.LEFT)
    yield gone.filter(outbound__product__in=tanked), "outbound__", F(day), "weight"
    yield LoadLine.objects.filter(load__in=gone, piece=None), "load__outbound__", F(f"load__{day}"), "weight"


def _without_pieces(tanked: list[str]) -> Q:
    return Q(product__in=tanked) | ~Q(Exists(WarrantPiece.objects.filter(warrant=OuterRef("pk"))))
