"""Inspection lots: the proposed warrants that one inspector's report may cover."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import count

from django.db.models import QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_OWNER
from exchange.participants.models import Participant
from rulebook.errors import Problem, Refusal
from rulebook.intake import ListedPiece
from rulebook.intake.likeness import Likeness
from rulebook.intake.list_checks import ROUNDING
from rulebook.schema import Rulebook, for_origin
from rulebook.schema.warehouse import Inspection as LotRule
from rulebook.text import Phrase
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from warehouses.inspections.checks import inspection_problems, latest_reports
from warehouses.inspections.coverage import first_report_day, uncovered
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import InspectorForm, request_inspection
from warehouses.intake.models import Arrival
from warehouses.intake.preview import Member
from warehouses.intake.process import THE_WAREHOUSE, arrivals
from warehouses.intake.reports import Reports
from warehouses.pieces.models import Piece

Weighed = tuple[ListedPiece, Decimal]


@dataclass
class _Lot:
    name: str
    weight: Decimal
    dates: set[date]

    def takes(self, rule: LotRule, weight: Decimal, dates: set[date]) -> bool:
        both = self.dates | dates
        too_long = rule.lot_span_days and both and (max(both) - min(both)).days >= rule.lot_span_days
        return not too_long and not (rule.lot_maximum and self.weight + weight > rule.lot_maximum + ROUNDING)


def divide_into_lots(
    book: Rulebook, origin: str, parts: Iterable[Sequence[Weighed]], names: Iterator[str]
) -> Iterator[tuple[ListedPiece, str]]:
    """Each piece with the name of its lot. Like pieces of one part, such as a warrant, stay together."""
    rule, likeness = for_origin(book.warehouse.inspection, origin), Likeness(book, origin)
    assert rule
    filling: dict[object, _Lot] = {}
    for part in parts:
        kinds = defaultdict(list)
        for piece, weight in part:
            kinds[tuple(likeness.value(piece, name) for name in rule.lot_alike)].append((piece, weight))
        for kind, alike in kinds.items():
            weight = sum((weight for _piece, weight in alike), Decimal(0))
            dates = {piece.produced_on for piece, _weight in alike if piece.produced_on}
            if kind not in filling or not filling[kind].takes(rule, weight, dates):
                filling[kind] = _Lot(next(names), Decimal(0), set())
            lot = filling[kind]
            lot.weight += weight
            lot.dates |= dates
            yield from ((piece, lot.name) for piece, _weight in alike)


def assign_lots(arrival: Arrival, parts: Sequence[Sequence[Member]]) -> None:
    """Give the rows that name no lot one. Saves nothing."""
    if for_origin(arrival.book.warehouse.inspection, arrival.origin) is None:
        return
    rows = {id(piece): row for part in parts for row, piece in part}
    unnamed = ([(piece, row.weight or Decimal(0)) for row, piece in part if not piece.lot] for part in parts)
    named = {row.lot for row in rows.values()}
    names = (name for name in map(str, count(1)) if name not in named)
    for piece, lot in divide_into_lots(arrival.book, arrival.origin, unnamed, names):
        rows[id(piece)].lot = lot


def _own_pieces(arrival: Arrival) -> QuerySet[Piece]:
    """Those that its own inspections are about. A sole arrival's lot of mere leftovers can wait."""
    pieces = arrival.pieces.filter(in_stock=True).exclude(standing=Piece.Standing.UNDELIVERABLE)
    if not (arrival.sole and arrival.groups.exists()):
        return pieces
    return pieces.filter(listed__lot__in=pieces.exclude(position=None).values("listed__lot"))


def lots_of(arrival: Arrival) -> dict[str, Decimal]:
    """Each lot's weight, by its name. Pieces in a lot of many trucks are in none of these."""
    return _lots(_own_pieces(arrival))


def _lots(pieces: QuerySet[Piece]) -> dict[str, Decimal]:
    lots = pieces.filter(lot="").exclude(listed__lot="").values_list("listed__lot").annotate(Sum("weight"))
    return dict(sorted(lots, key=lambda lot: (len(lot[0]), lot[0])))


def unrequested_lots(arrival: Arrival) -> dict[str, Decimal]:
    standing = Inspection.objects.filter(**about(arrival)).exclude(state=Inspection.State.WITHDRAWN)
    asked, lots = set(standing.values_list("lot", flat=True)), lots_of(arrival)
    if len(lots) == 1 and "" in asked:
        return {}
    return {lot: weight for lot, weight in lots.items() if lot not in asked}


def report_problems(arrival: Arrival) -> Iterator[Problem]:
    """For the warrants that the arrival makes by itself."""
    pieces = arrival.pieces.filter(in_stock=True).exclude(position=None)
    if shared := {arrival.lot, *pieces.values_list("lot", flat=True).distinct()} - {""}:
        reports = Reports([arrival], shared)
        yield from (problem for lot in sorted(shared) for problem in reports.problems(arrival, lot, ""))
        if not pieces.filter(lot="").exists():
            return
    book, lots = arrival.book, _lots(pieces)
    yield from inspection_problems(book, arrival, lots=lots, quantity=sum(lots.values()) or arrival.quantity)
    standing = latest_reports(arrival, Purpose.INTAKE)
    for lot, report in standing.items():
        if report.state == Inspection.State.PASSED and (lot in lots or not lot or not arrival.in_pieces):
            yield from uncovered(
                report, arrival, lots[lot] if lot in lots else sum(lots.values(), Decimal(0))
            )
    if len(lots) > 1 and standing.keys() == {""}:
        message = Phrase("The goods are %(count)s lots, and each needs its own report.", count=len(lots))
        yield Problem(message, citation=book.cite(for_origin(book.warehouse.inspection, arrival.origin)))


def _has_lots_to_inspect(actor: Actor, arrival: Arrival) -> None:
    if not unrequested_lots(arrival):
        raise Refusal(Phrase("An inspection has been asked for on every lot."))


_EITHER_SIDE = THE_OWNER | THE_WAREHOUSE
ONCE_IN_LOTS = Who(
    Phrase("the owner or the facility's staff, once the goods are in lots"),
    lambda actor, arrival: _EITHER_SIDE.includes(actor, arrival) and bool(lots_of(arrival)),
)


@arrivals.action(
    _("Have every lot inspected"),
    done=_("Inspections requested"),
    by=ONCE_IN_LOTS,
    states=(Arrival.State.LOGGED,),
    check=_has_lots_to_inspect,
    form=InspectorForm,
    help=_("One request goes to the inspector for each lot that has none yet."),
    remedy=put_right_by("inspections/withdraw"),
)
def inspect_lots(actor: Actor, arrival: Arrival, *, inspector: Participant) -> None:
    for lot, weight in unrequested_lots(arrival).items():
        request_inspection(
            actor,
            arrival,
            purpose=Purpose.INTAKE,
            inspector=inspector,
            lot=lot,
            quantity=weight,
            earliest_on=first_report_day(arrival),
        )
