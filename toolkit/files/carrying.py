"""Values that are given once, and dittoed or left blank below."""

from collections.abc import Callable, Container, Mapping, Sequence
from itertools import pairwise
from typing import Any

from rulebook.text import Phrase
from toolkit.files.columns import DATE, Carry, Column
from toolkit.files.marks import Mark
from toolkit.files.table import Row

Fault = Callable[[Row, str, Phrase], None]
_FAULTY = object()


def carry_down(
    rows: Sequence[Row],
    columns: Sequence[Column],
    unread: Mapping[int, Container[str]],
    fault: Fault,
    *,
    blanks: bool,
) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    """Replaces every ditto and, with `blanks`, the blanks of a column that is written in that way.

    Returns, by key, the rows whose blank was filled, and those whose blank only looks as if it should be.
    """
    leading = [column.key for column in columns if column.carry is Carry.ALWAYS and not column.identifies]
    is_needed = any(column.carry is Carry.WITH_OTHERS for column in columns)
    shortened = _shortened(rows, leading) if is_needed else set()
    carried: dict[str, list[int]] = {}
    left: dict[str, list[int]] = {}
    for column in columns:
        key = column.key
        values = [
            row.values.get(key, _FAULTY if key in unread.get(row.number, ()) else Mark.NOTHING)
            for row in rows
        ]
        is_given_once = blanks and column.carry is not Carry.NEVER and _is_given_once(values, column)
        if not is_given_once and not any(value is Mark.DITTO for value in values):
            continue
        above: Any = None
        between = _before_their_own(rows, key, leading) if is_given_once and column.kind is DATE else {}
        for row, value in zip(rows, values, strict=True):
            is_left_out = value is None and is_given_once and above not in (None, Mark.NOTHING)
            if not (is_left_out or value is Mark.DITTO):
                above = value
            elif above is None or above is _FAULTY:
                row.values[key] = None
                fault(row, key, Phrase("It stands for the cell above, which is blank or cannot be read."))
            elif is_left_out and row.number in between:
                reason = Phrase(
                    "It is blank, and may be %(above)s, as above it, or %(below)s, as below it. "
                    "Write the date.",
                    above=above,
                    below=between[row.number],
                )
                fault(row, key, reason)
            elif is_left_out and column.carry is Carry.WITH_OTHERS and row.number not in shortened:
                left.setdefault(key, []).append(row.number)
                above = None
            else:
                row.values[key] = above
                if is_left_out:
                    carried.setdefault(key, []).append(row.number)
    return carried, left


def _is_given_once(values: Sequence[Any], column: Column) -> bool:
    """Most values have a blank under them, not a repeat. One gap among repeats is an omission."""
    blanks = sum(value is None for value in values)
    # A single blank in a required column proves too little, since a slip there moves title.
    if blanks <= column.required or values[0] is None:
        return False
    undittoed = [value for value in values if value is not Mark.DITTO]
    written = sum(value is not None and value is not Mark.NOTHING for value in undittoed)
    pairs = [pair for pair in pairwise(undittoed) if pair[0] is not None and pair[0] is not Mark.NOTHING]
    heads = sum(below is None for _, below in pairs)
    return heads > sum(below == value for value, below in pairs) and 2 * heads >= written


def _before_their_own(rows: Sequence[Row], key: str, others: Sequence[str]) -> dict[int, Any]:
    """The blank rows that open a batch, if a later row of it has a value, each with that value."""
    found: dict[int, Any] = {}
    waiting: list[int] = []
    last: dict[str, Any] = {}
    others = [other for other in others if other != key and rows and rows[0][other] is not None]
    for row in rows:
        written = {other: value for other in others if (value := row[other]) and not isinstance(value, Mark)}
        opens = not written.items() <= last.items()
        last |= written
        waiting = [] if opens else waiting
        if row[key] is None:
            waiting += [row.number] if opens or waiting else []
        else:
            found |= {} if isinstance(row[key], Mark) else dict.fromkeys(waiting, row[key])
            waiting = []
    return found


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
