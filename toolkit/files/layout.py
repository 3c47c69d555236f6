"""Turning a header into fields: where each column is, and in which unit."""

from collections.abc import Sequence
from dataclasses import dataclass

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files import units
from toolkit.files.cells import Line, Sheet, folded, is_filled, shown
from toolkit.files.columns import Column, Weight
from toolkit.files.fields import Field
from toolkit.files.headers import Header, header_text
from toolkit.files.numbers import commas_mark_thousands

_UNIT_HEADERS = {"单位", "重量单位", "计量单位", "unit", "weight unit", "weight_unit", "uom"}


@dataclass(frozen=True)
class Layout:
    header: list[object]
    fields: list[Field]
    body: list[Line]


def lay_out(sheet: Sheet, header: Header, columns: Sequence[Column]) -> Layout:
    cells = sheet.lines[header.index][1]
    body = sheet.lines[header.index + 1 :]
    wanted = [column for column in columns if column.key in header.positions]
    fields = [
        Field(column, shown(cells[header.positions[column.key][0]]), header.positions[column.key][0])
        for column in wanted
    ]
    units_below = _units_row(body[0][1], fields) if body else {}
    if units_below or (body and _only_dashes(body[0][1])):
        body = body[1:]
    for field in fields:
        if not field.column.is_numeric:
            continue
        remark = units.split_header(header_text(cells[field.position]))[1]
        remark = f"{remark} {units_below.get(field.position, '')}".strip()
        if isinstance(field.column.kind, Weight):
            field.unit = _weight_unit(field, remark)
            if field.unit is None:
                field.unit = _weight_unit(field, _title_units(sheet.lines[: header.index]))
                field.unit_position = _unit_column(cells)
        elif units.is_scaled(remark) and not _asked_for(field.column, remark):
            raise Refusal(
                Phrase(
                    "Column “%(column)s” is in %(unit)s. Write its figures in full.",
                    column=field.header,
                    unit=remark,
                )
            )
        field.comma_may_be_decimal = sheet.separator == ";"
        field.comma_marks_thousands = commas_mark_thousands(
            line[field.position] for _, line in body if field.position < len(line)
        )
    return Layout(cells, fields, body)


def _asked_for(column: Column, remark: str) -> bool:
    return any(units.split_header(header_text(name))[1] == remark for name in column.names)


def _units_row(cells: Sequence[object], fields: Sequence[Field]) -> dict[int, str]:
    """A second header row that holds nothing but units and captions."""
    written = {
        position: units.unit_alone(header_text(cell))
        for position, cell in enumerate(cells)
        if is_filled(cell) and not units.is_caption(header_text(cell))
    }
    if all(written.values()) and any(
        field.column.is_numeric and field.position in written for field in fields
    ):
        return {position: unit for position, unit in written.items() if unit}
    return {}


def _only_dashes(cells: Sequence[object]) -> bool:
    """A row of units, in a table that has none to give."""
    return all(header_text(cell) in ("-", "—", "/") for cell in cells if is_filled(cell))


def _title_units(titles: Sequence[Line]) -> str:
    text = " ".join(str(cell) for _, cells in titles for cell in cells if is_filled(cell))
    return " ".join(units.units_in_title(folded(text)))


def _unit_column(header: Sequence[object]) -> int | None:
    return next(
        (position for position, cell in enumerate(header) if header_text(cell) in _UNIT_HEADERS), None
    )


def _weight_unit(field: Field, remark: str) -> str | None:
    named = units.weight_units_in(remark)
    if len(named) > 1 or units.is_foreign_weight(remark) or units.is_scaled(remark):
        raise Refusal(
            Phrase(
                "Column “%(column)s” is in %(unit)s. Give it in one of t, kg or g.",
                column=field.header,
                unit=shown(remark),
            )
        )
    return next(iter(named), None)
