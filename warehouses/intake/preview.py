"""A packing list in preview: its rows, proposed warrants and problems, as the database keeps them."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import fields, replace
from datetime import date
from decimal import Decimal
from typing import Any, get_args

from django.db.models import QuerySet

from exchange.calendar.current import calendar
from rulebook import intake
from rulebook.errors import Problem
from rulebook.intake import Consignment, ListedPiece
from rulebook.intake.records import DEFAULTED
from rulebook.intake.terms import Terms, date_source
from rulebook.text import Phrase
from toolkit.actors import Who
from toolkit.db.bulk import insert_rows
from warehouses.intake.models import Arrival, Finding, Group, ListedRow
from warehouses.intake.process import THE_WAREHOUSE

BATCH = 2000
Member = tuple[ListedRow, ListedPiece]
IN_PREVIEW = Who(
    Phrase("the facility's staff, while a packing list is in preview"),
    lambda actor, arrival: (
        THE_WAREHOUSE.includes(actor, arrival) and arrival.listing == Arrival.Listing.PREVIEW
    ),
)

_COLUMNS = ("row", "number", "producer", "batch", "slot", "lot")
_FILLED_IN = (*DEFAULTED, "number", "count", "label_weight", "measured_weight")
_PARSERS: dict[type, Any] = {Decimal: Decimal, date: date.fromisoformat, int: int}
_CELLS = {
    field.name: next((_PARSERS[kind] for kind in get_args(field.type) if kind in _PARSERS), str)
    for field in fields(ListedPiece)
    if field.name not in _COLUMNS
}


def consignment_of(arrival: Arrival) -> Consignment:
    """Without the slot: slots can change in preview, so `slots` judges them."""
    by_production = date_source(arrival.book, arrival.origin) == "production"
    return Consignment(
        arrived_on=arrival.arrived_on,
        origin=arrival.origin,
        bonded=arrival.bonded,
        producer=arrival.producer,
        brand=arrival.brand,
        grade=arrival.grade,
        size=arrival.size,
        produced_on=arrival.goods_date if by_production else None,
        imported_on=None if by_production else arrival.goods_date,
        more_to_come=True,
    )


def terms_of(arrival: Arrival) -> Terms:
    return Terms(arrival.book, calendar(), consignment_of(arrival))


def as_row(arrival: Arrival, piece: ListedPiece, **state: Any) -> ListedRow:
    cells = {name: str(value) for name in _CELLS if (value := getattr(piece, name)) not in (None, "")}
    columns = {name: getattr(piece, name) for name in _COLUMNS} | {"slot": piece.slot or arrival.slot}
    return ListedRow(arrival_id=arrival.pk, cells=cells, **columns, **state)


def as_piece(row: ListedRow) -> ListedPiece:
    cells: dict[str, Any] = {name: _CELLS[name](text) for name, text in row.cells.items()}
    return ListedPiece(**{name: getattr(row, name) for name in _COLUMNS}, **cells)


def cell_value(row: ListedRow, name: str) -> Any:
    if name in _COLUMNS:
        return getattr(row, name)
    return _CELLS[name](row.cells[name]) if name in row.cells else None


def changed_cells(entered: ListedPiece, checked: ListedPiece) -> dict[str, str]:
    """For `ListedRow.entered`. The slot is always there, since it can be assigned later."""
    changed = {
        name: "" if value is None else str(value)
        for name in _FILLED_IN
        if (value := getattr(entered, name)) != getattr(checked, name)
    }
    return changed | {"slot": entered.slot}


def as_entered(row: ListedRow) -> ListedPiece:
    """The whole row, where this is one part of it."""
    cells: dict[str, Any] = {
        name: text if (parse := _CELLS.get(name, str)) is str else parse(text) if text else None
        for name, text in row.entered.items()
    }
    return replace(as_piece(row), **cells)


def members_by_group(rows: QuerySet[ListedRow]) -> dict[int, list[Member]]:
    members = defaultdict(list)
    for row in rows.order_by("row", "pk").iterator(BATCH):
        if row.position:
            members[row.position].append((row, as_piece(row)))
    return members


def as_group(arrival: Arrival, position: int, goods: intake.Group) -> Group:
    described = {name: getattr(goods, name) for name in ("producer", "brand", "grade", "size", "goods_date")}
    return Group(
        **arrival.goods() | described,
        arrival_id=arrival.pk,
        position=position,
        weight=goods.weight,
        piece_count=sum(piece.count or 1 for piece in goods.pieces),
        slot=goods.slot or arrival.slot,
    )


def save_findings(
    arrival: Arrival, kind: str, problems: Iterable[Problem], position: int | None = None
) -> None:
    shared = {"arrival_id": arrival.pk, "kind": kind, "position": position}
    findings = (
        Finding(**shared, row=one.row, message=one.message, citation=one.citation) for one in problems
    )
    insert_rows(findings)


def discard_preview(arrival: Arrival) -> None:
    for table in (arrival.rows, arrival.groups, arrival.findings):
        table.all().delete()
    arrival.listing, arrival.by_hand = "", []


def rebuild_groups(arrival: Arrival, positions: Collection[int]) -> None:
    """Describe and check these groups again, from the rows that are now in them."""
    book, consignment = arrival.book, consignment_of(arrival)
    arrival.groups.filter(position__in=positions).delete()
    arrival.findings.filter(position__in=positions).delete()
    groups = []
    for position, members in members_by_group(arrival.rows.filter(position__in=positions)).items():
        pieces = [piece for _row, piece in members]
        groups.append(as_group(arrival, position, intake.make_group(book, consignment, pieces)))
        problems = intake.group_problems(
            book, calendar(), consignment, [replace(one, slot="") for one in pieces]
        )
        save_findings(arrival, Finding.Kind.GROUP, problems, position)
    insert_rows(groups)
