"""A column as one file has it, and the reading of its cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files.cells import PADDING, BadCell, Merged, Unsaved, folded, shown
from toolkit.files.columns import BOOLEAN, DATE, INTEGER, NUMBER, TEXT, Column, Weight
from toolkit.files.dates import read_date
from toolkit.files.margins import MEASURE_WORDS
from toolkit.files.marks import MARKS, Mark
from toolkit.files.numbers import read_integer, read_number
from toolkit.files.texts import read_text
from toolkit.files.units import GRAMS, WEIGHT_UNITS, is_foreign_weight, split_weight

_A_COUNT = re.compile(MEASURE_WORDS)
_YES = ("是", "有", "对", "真", "√", "✓", "yes", "y", "true", "t", "1")
_NO = ("否", "无", "不是", "错", "假", "×", "✗", "no", "n", "false", "f", "0")
_BOOLEANS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)


@dataclass
class Field:
    column: Column
    header: str
    position: int
    unit: str | None = None
    unit_position: int | None = None
    # Files with semicolons come from places where the comma is the decimal mark.
    comma_may_be_decimal: bool = False
    comma_marks_thousands: bool = False
    assumed_unit: str | None = None

    def read(self, cells: Sequence[object]) -> Any:
        """None for a blank, and a Mark for a cell that stands for another or for nothing."""
        cell, kind = cells[self.position], self.column.kind
        if isinstance(cell, Merged):
            if self.column.is_numeric:
                raise BadCell(Phrase("One figure is merged across several rows. Give each row its own."))
            cell = cell.value
        if isinstance(cell, str):
            written = cell.strip(PADDING)
            if not written:
                return None
            if (mark := MARKS.get(written)) and not (kind is BOOLEAN and written in _BOOLEANS):
                return mark
            if written == "NA" and kind is not TEXT:
                return Mark.NOTHING
        elif cell is None:
            return None
        elif isinstance(cell, Unsaved):
            raise BadCell(
                Phrase("This is a formula with no saved value. Open the file in Excel or WPS, and save it.")
            )
        if kind is TEXT:
            return read_text(cell) or None
        if isinstance(kind, Weight):
            return self._weight(cell, kind.unit, cells)
        if kind is DATE:
            return read_date(cell)
        if kind is NUMBER:
            return read_number(cell, doubt_comma=self.comma_may_be_decimal and not self.comma_marks_thousands)
        if kind is INTEGER:
            return read_integer(cell)
        return _read_boolean(cell)

    def problem(self, row: int, cell: object, reason: Phrase) -> Problem:
        message = Phrase(
            "%(column)s is “%(value)s”. %(reason)s", column=self.header, value=shown(cell), reason=reason
        )
        return Problem(message, self.column.key, row=row)

    def _weight(self, cell: object, wanted: str, cells: Sequence[object]) -> Decimal:
        unit = None
        if isinstance(cell, str) and not cell[-1].isdigit():
            cell, unit = split_weight(folded(cell))
        unit = unit or self._unit_beside(cells) or self.unit
        if unit is None:
            unit = self.assumed_unit = wanted
        # Tonnes are written to three decimals, so 2,523 reads as well one way as the other.
        doubt_comma = (self.comma_may_be_decimal or unit == "t") and not self.comma_marks_thousands
        number = read_number(cell, doubt_comma=doubt_comma)
        return number if unit == wanted else number * (GRAMS[unit] / GRAMS[wanted])

    def _unit_beside(self, cells: Sequence[object]) -> str | None:
        if self.unit_position is None:
            return None
        written = folded(shown(cells[self.unit_position]))
        if is_foreign_weight(written):
            raise BadCell(Phrase("Its unit is %(unit)s. Give it in t, kg or g.", unit=written))
        if _A_COUNT.fullmatch(written) and self.header.endswith("数量"):
            raise BadCell(Phrase("It counts %(what)s, and is no weight. Dismiss this column.", what=written))
        return WEIGHT_UNITS.get(written)


def read_fields(
    fields: Iterable[Field], row: int, cells: Sequence[object]
) -> tuple[dict[str, Any], list[Problem]]:
    values, problems = {}, []
    for field in fields:
        try:
            values[field.column.key] = field.read(cells)
        except BadCell as bad:
            problems.append(field.problem(row, cells[field.position], bad.reason))
    return values, problems


def blank_but_required(key: str, header: str, row: int) -> Problem:
    return Problem(Phrase("%(column)s is blank, but is required.", column=header), key, row=row)


def _read_boolean(cell: object) -> bool:
    answer = _BOOLEANS.get(folded(shown(cell)))
    if answer is None:
        raise BadCell(Phrase("This must be yes or no (是 or 否)."))
    return answer
