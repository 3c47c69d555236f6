"""Values that are given once, and dittoed or left blank below."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from rulebook.text import Phrase
from toolkit.files.columns import Carry, Column
from toolkit.files.marks import Mark
from toolkit.files.table import Row

Fault = Callable[[Row, str, Phrase], None]


def carry_down(
    rows: Sequence[Row], columns: Iterable[Column], fault: Fault, *, blanks: bool
) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    """Replaces every ditto and, with `blanks`, the blanks of a column that is written in that way.

    Returns, by key, the rows whose blank was filled, and those whose blank only looks as if it should be.
    """
    columns = list(columns)
    leading = [column.key for column in columns if column.carry is Carry.ALWAYS and not column.identifies]
    is_needed = any(column.carry is Carry.WITH_OTHERS for column in columns)
    shortened = _shortened(rows, leading) if is_needed else set()
    carried: dict[str, list[int]] = {}
    left: dict[str, list[int]] = {}
    for column in columns:
        key = column.key
        values = [row.values.get(key, Mark.NOTHING) for row in rows]
        is_given_once = blanks and column.carry is not Carry.NEVER and _is_given_once(values, column)
        if not is_given_once and not any(value is Mark.DITTO for value in values):
            continue
        above: Any = None
        for row, value in zip(rows, values, strict=True):
            if value is Mark.DITTO:
                if above is None:
                    fault(row, key, Phrase("It means “as above”, but the cell above is blank or faulty."))
                row.values[key] = above
            elif value is None and is_given_once and above not in (None, Mark.NOTHING):
                fills = column.carry is Carry.ALWAYS or row.number in shortened
                (carried if fills else left).setdefault(key, []).append(row.number)
                row.values[key] = above = above if fills else None
            else:
                above = value if key in row.values else None
    return carried, left


def _is_given_once(values: Sequence[Any], column: Column) -> bool:
    """Most values have a blank under them, not a repeat. One gap among repeats is an omission."""
    if not values or values[0] is None or None not in values:
        return False
    written = sum(value is not None and not isinstance(value, Mark) for value in values)
    pairs = [pair for pair in pairwise(values) if pair[0] is not None and not isinstance(pair[0], Mark)]
    heads = sum(below is None for _, below in pairs)
    repeats = sum(below == value for value, below in pairs)
    # A single blank in a required column proves too little, since a slip there moves title.
    is_enough = values.count(None) > 1 or not column.required
    return is_enough and heads > repeats and 2 * heads >= written


def _shortened(rows: Sequence[Row], keys: Sequence[str]) -> set[int]:
    """The rows that leave out some of these columns, and change none."""
    found: set[int] = set()
    last: dict[str, Any] = {}
    for row in rows:
        present = [key for key in keys if key in row.values]
        written = {key: row[key] for key in present if row[key] not in (None, Mark.DITTO)}
        if len(written) < len(present) and written.items() <= last.items():
            found.add(row.number)
        last |= written
    return found
