"""Turning a header into fields: where each column is, and in which unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files import units, vocabulary
from toolkit.files.blocks import Block
from toolkit.files.cells import Line, Sheet, folded, is_filled, shown
from toolkit.files.columns import Column, Weight
from toolkit.files.fields import Field
from toolkit.files.headers import Header
from toolkit.files.limits import HEADER_SEARCH_ROWS
from toolkit.files.numbers import commas_mark_thousands
from toolkit.files.spellings import header_text, remark_of, spelling

_UNIT_WORDS = frozenset(map(spelling, vocabulary.UNIT))


@dataclass(frozen=True)
class Strip:
    """The fields of one block, and the positions that are its own."""

    fields: list[Field]
    own: range

    @cached_property
    def anchors(self) -> list[Field]:
        required = [field for field in self.fields if field.column.required]
        return [field for field in self.fields if field.column.is_anchor] or required or self.fields

    @cached_property
    def figures(self) -> list[Field]:
        return [field for field in self.fields if field.column.is_numeric]

    @cached_property
    def figure_keys(self) -> list[str]:
        return [field.column.key for field in self.figures]

    @cached_property
    def needed(self) -> list[Field]:
        return [field for field in self.fields if field.column.required and not field.column.allow_blank]


@dataclass(frozen=True)
class Layout:
    """`start` is the index of the first line under the header and its row of units."""

    header: Header
    strips: list[Strip]
    start: int

    @property
    def fields(self) -> list[Field]:
        return [field for strip in self.strips for field in strip.fields]

    @property
    def units(self) -> dict[str, str]:
        return {field.column.key: field.unit for field in self.fields if field.unit}


def lay_out(sheet: Sheet, header: Header, earlier_units: Mapping[str, str]) -> Layout:
    """A weight with no unit of its own is in that of the same column in an earlier block or sheet."""
    strips = [Strip(_fields(header, block), block.own) for block in header.blocks]
    start, known_units = header.end, dict(earlier_units)
    below = sheet.lines[start][1] if start < len(sheet.lines) else []
    units_below = _units_row(below, [field for strip in strips for field in strip.fields])
    if units_below or (below and _only_dashes(below)):
        start += 1
    for strip in strips:
        for field in strip.figures:
            remark = (
                f"{remark_of(header.headings[field.position].rows)} {units_below.get(field.position, '')}"
            )
            if isinstance(field.column.kind, Weight):
                _find_unit(field, remark.strip(), sheet, header, strip)
                field.unit = field.unit or known_units.get(field.column.key)
                known_units |= {field.column.key: field.unit} if field.unit else {}
            elif units.is_scaled(remark) and not _asked_for(field.column, remark.strip()):
                raise Refusal(
                    Phrase(
                        "Column “%(column)s” is in %(unit)s. Write its figures in full.",
                        column=field.header,
                        unit=remark.strip(),
                    )
                )
            field.comma_may_be_decimal = sheet.separator == ";"
    return Layout(header, strips, start)


def learn_commas(layout: Layout, lines: Sequence[Line]) -> None:
    for field in layout.fields:
        if field.column.is_numeric:
            field.comma_marks_thousands = commas_mark_thousands(
                cells[field.position] for _, cells in lines if field.position < len(cells)
            )


def _fields(header: Header, block: Block) -> list[Field]:
    return [
        Field(column, shown(header.headings[positions[0]].text) or header.names[positions[0]], positions[0])
        for column in header.meanings.columns
        if (positions := block.positions.get(column.key))
    ]


def _find_unit(field: Field, remark: str, sheet: Sheet, header: Header, strip: Strip) -> None:
    field.unit = _weight_unit(field, remark)
    if field.unit is None:
        titles = sheet.lines[max(header.index - HEADER_SEARCH_ROWS, 0) : header.index]
        field.unit = _weight_unit(field, _title_units(titles))
        beside = [
            position
            for position, word in enumerate(header.words)
            if word in _UNIT_WORDS and not header.choice(position)
        ]
        field.unit_position = next((one for one in beside if one in strip.own), beside[0] if beside else None)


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
