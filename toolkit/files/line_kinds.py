"""Telling a row from what else stands under a header."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from enum import Enum, auto
from typing import Any

from toolkit.files.cells import BadCell, Unsaved, filled_in, is_filled, shown
from toolkit.files.columns import Carry
from toolkit.files.dates import read_date
from toolkit.files.fields import Field
from toolkit.files.layout import Strip
from toolkit.files.margins import NOTE, NUMBERED_NOTE, POSSIBLE_NOTE, is_label
from toolkit.files.marks import MARKS, Mark
from toolkit.files.spellings import CHINESE
from toolkit.files.texts import LITERAL_MARK

# A serial number, or what a formula gives for an empty row.
_FILLER = re.compile(r"\d{1,6}|0\.0*|#[A-Z/0]+[!?]?|1899-12-3[01].*|1900[-/]0?1[-/]0?0|00:00:00")
_STARTS_AS_A_FIGURE = re.compile(r"[-+±约]?[\d.]")
_FEW_CELLS = 3
_BAD = object()


class LineKind(Enum):
    ROW = auto()
    TOTAL = auto()
    UNUSED = auto()
    MARGIN = auto()
    # Either heads the rows below, if they leave its columns blank. Otherwise one that is NAMELESS is a
    # faulty row, and so is a STRAY one, unless the table has ended.
    NAMELESS = auto()
    STRAY = auto()


def has_figure(values: Mapping[str, Any], strip: Strip) -> bool:
    for key in strip.figure_keys:  # noqa: SIM110 - it runs for every row, and any() is three times slower
        if (value := values.get(key)) and value is not Mark.NOTHING:
            return True
    return False


def kind_of(
    cells: Sequence[object],
    values: Mapping[str, Any],
    strip: Strip,
    above: Sequence[object],
    last_row: Mapping[str, Any],
) -> LineKind:
    """`values` lack the keys of bad cells. `above` is the line before, and `last_row` the last sure row."""
    named = [field for field in strip.anchors if _says_something(field, cells, values)]
    filled = filled_in(cells)
    first = filled[0][1] if isinstance(filled[0][1], str) else ""
    is_sparse = 2 * len(filled) <= len(strip.own) + 1 or len(filled) == 1
    is_whole = len(values) == len(strip.fields) and all(values[one.column.key] for one in strip.needed)
    if first.startswith(LITERAL_MARK):
        return LineKind.ROW
    # In a table where no column names the row, words alone may be one.
    may_be_words = is_whole and named and not any(field.column.is_anchor for field in named)
    is_labelled = is_label(first) and (not named or named[0].position == filled[0][0])
    if is_labelled and len(filled) <= _FEW_CELLS and not may_be_words:
        return LineKind.MARGIN
    if has_figure(values, strip) or _has_mistyped_figure(cells, values, strip):
        return LineKind.ROW
    if NOTE.match(first) or (is_sparse and NUMBERED_NOTE.match(first) and not (is_whole and len(filled) > 1)):
        return LineKind.MARGIN
    if may_be_words:
        return LineKind.ROW
    if is_whole and (not strip.figures or sum(value is not None for value in values.values()) >= _FEW_CELLS):
        return LineKind.MARGIN if _are_labelled(filled) else LineKind.ROW
    if _are_labelled(filled) or (POSSIBLE_NOTE.match(first) and is_sparse):
        return LineKind.MARGIN
    if not named:
        if all(
            _is_filler(cell, above[position] if position < len(above) else None) for position, cell in filled
        ):
            return LineKind.UNUSED
        if not any(is_filled(cells[field.position]) for field in strip.fields):
            return LineKind.MARGIN
        return LineKind.STRAY if is_sparse or len(filled) < _FEW_CELLS else LineKind.NAMELESS
    if is_whole and last_row and not has_figure(last_row, strip):
        return LineKind.ROW
    is_prose = all(_is_unlike(cells[field.position], last_row.get(field.column.key)) for field in named)
    if not (is_prose and (is_sparse or len(filled) < _FEW_CELLS)):
        return LineKind.ROW
    return LineKind.STRAY if heading_values(values, strip) else LineKind.MARGIN


def heading_values(values: Mapping[str, Any], strip: Strip) -> dict[str, Any]:
    """What a line could give to the rows under it."""
    keys = (
        one.column.key
        for one in strip.fields
        if one.column.carry is not Carry.NEVER and one not in strip.anchors
    )
    return {key: value for key in keys if (value := values.get(key)) and not isinstance(value, Mark)}


def is_next_printed_number(values: Mapping[str, Any], above: Mapping[str, Any], strip: Strip) -> bool:
    """Whether the row only counts on from the one above."""
    key = next((field.column.key for field in strip.fields if field.column.may_be_serial), "")
    number, before = str(values.get(key)), str(above.get(key))
    if has_figure(values, strip) or not (number.isdecimal() and before.isdecimal() and len(number) < 7):
        return False
    is_copy = all(value in (None, 0, above.get(name)) for name, value in values.items() if name != key)
    return is_copy and before.lstrip("0") == str(int(number) - 1)


def is_failed_formula(text: str) -> bool:
    return text.startswith("#") or text == str(Unsaved())


def _says_something(field: Field, cells: Sequence[object], values: Mapping[str, Any]) -> bool:
    """A formula that is filled down past the last row gives 0 or an error."""
    cell, value = cells[field.position], values.get(field.column.key, _BAD)
    if value is _BAD:
        return not _is_filler(cell, None)
    is_zero = field.column.is_anchor and not shown(cell).strip("0.")
    return is_filled(cell) and value is not Mark.NOTHING and not is_zero


def _has_mistyped_figure(cells: Sequence[object], values: Mapping[str, Any], strip: Strip) -> bool:
    bad = (cells[field.position] for field in strip.figures if field.column.key not in values)
    return any(
        _STARTS_AS_A_FIGURE.match(text := shown(cell))
        and not _is_date(cell)
        and not NUMBERED_NOTE.match(text)
        for cell in bad
    )


def _are_labelled(filled: Sequence[tuple[int, object]]) -> bool:
    """Whether the line opens with a known label and its colon."""
    label, colon, _ = shown(filled[0][1]).replace("：", ":").partition(":")
    return bool(colon) and is_label(label.replace(" ", ""))


def _is_filler(cell: object, above: object) -> bool:
    text = shown(cell)
    return isinstance(cell, Unsaved) or cell == above or text in MARKS or bool(_FILLER.fullmatch(text))


def _is_date(cell: object) -> bool:
    if isinstance(cell, date):
        return True
    try:
        return isinstance(cell, str) and not cell.strip().isdigit() and bool(read_date(cell))
    except BadCell:
        return False


def _is_unlike(cell: object, usual: object) -> bool:
    """Whether it is words or a date, in a column of codes."""
    text, other = shown(cell), "" if usual is None else str(usual)
    if _is_date(cell):
        return usual is not None and not _is_date(usual)
    if usual is None and any(map(str.isdigit, text)):
        return False
    more_chinese = len(CHINESE.findall(text)) - len(CHINESE.findall(other))
    return (
        more_chinese >= (1 if text.isalpha() and other.isascii() else 2)
        or len(text.split()) - len(other.split()) >= 2
    )
