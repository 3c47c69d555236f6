"""Giving rows the values that their sheet states outside the table."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files.account import Fact
from toolkit.files.cells import BadCell, shown
from toolkit.files.columns import DATE, Column
from toolkit.files.fields import Field
from toolkit.files.marks import Mark
from toolkit.files.table import Placed, Row
from toolkit.files.titles import Said

_POINTS_ELSEWHERE = re.compile(r"详?见|如下|同下|see |as (?:below|per)", re.IGNORECASE)
_SEVERAL = re.compile("[、；;]")


@dataclass(frozen=True)
class Statement:
    """A fact that cannot be read has a `fault`. `opens` says that a header follows before any row.

    `block` is the one that it stands over, and `rank` how far down its column's names its label comes.
    """

    fact: Fact
    line: int
    fault: Phrase | None = None
    opens: bool = False
    block: int = 0
    rank: int = 0


def statement_of(said: Said, column: Column, place: str, row: int) -> Statement | None:
    """None for "see below" and the like, which state nothing."""
    text, fault, value = shown(said.value), None, None
    if _POINTS_ELSEWHERE.match(text) or (column.kind is DATE and not re.search(r"[\d〇一二]", text)):
        return None
    try:
        value = Field(column, said.label, 0).read([said.value])
    except BadCell as bad:
        fault = bad.reason
    if isinstance(value, Mark) or (value is None and not fault):
        return None
    if isinstance(value, str) and _SEVERAL.search(value):
        fault = Phrase("That is several values. Give each row its own, in a column.")
    return Statement(
        Fact(column.key, shown(said.label), text if fault else value, place, row), said.line, fault
    )


def covered(
    statements: Sequence[Statement], rows: Sequence[tuple[int, Placed]]
) -> Iterator[tuple[Statement, list[Row]]]:
    """Each statement of one key with its rows, which come with their lines and in that order.

    They stand above their rows if the first does, and below them if the last does.
    """
    lines = [line for line, _ in rows]
    together: dict[int, list[Statement]] = {}
    for one in statements:
        together.setdefault(bisect_right(lines, one.line), []).append(one)
    cuts = list(together)
    if cuts[0] == 0 or (cuts[-1] < len(rows) and all(one.opens for one in statements)):
        spans = list(zip(cuts, [*cuts[1:], len(rows)], strict=True))
    elif cuts[-1] == len(rows):
        spans = list(zip([0, *cuts], cuts, strict=False))
    else:
        fault = Phrase("It could be meant for the rows above it or for those below. Give it in a column.")
        together, spans = (
            {0: [replace(statements[0], fault=fault)], 1: list(statements[1:])},
            [(0, len(rows)), (0, 0)],
        )
    for rivals, (first, after) in zip(together.values(), spans, strict=True):
        yield from _shared_out(rivals, [one for _, one in rows[first:after]])


def _shared_out(rivals: Sequence[Statement], rows: Sequence[Placed]) -> Iterator[tuple[Statement, list[Row]]]:
    """Of several for the same rows, the best label counts; and each block's, if each block has one."""
    best_rank = min((one.rank for one in rivals), default=0)
    best = list(
        {(one.block, one.fact.value): one for one in reversed(rivals) if one.rank == best_rank}.values()
    )[::-1]
    chosen = set(map(id, best))
    yield from ((one, []) for one in rivals if id(one) not in chosen)
    blocks = [one.block for one in best]
    if len(set(blocks)) == len(blocks) > 1 and {one.block for one in rows} <= set(blocks):
        yield from ((one, [placed.row for placed in rows if placed.block == one.block]) for one in best)
    elif best:
        first, *others = best
        if other := next((one.fact for one in others if one.fact.value != first.fact.value), None):
            fault = Phrase(
                "But %(place)s gives “%(value)s” for the same rows.", place=other.place, value=other.value
            )
            first = replace(first, fault=fault)
        yield first, [one.row for one in rows]
        yield from ((one, []) for one in others)


def fill(statement: Statement, rows: Collection[Row]) -> bool:
    """Whether any of the rows needed it. A cell of their own wins, and so does a dash in it."""
    key = statement.fact.key
    lacking = [row for row in rows if row.values.get(key) is None]
    if not statement.fault:
        for row in lacking:
            row.values[key] = statement.fact.value
    return bool(lacking)


def problem_of(statement: Statement) -> Problem:
    fact = statement.fact
    message = Phrase(
        "%(column)s is “%(value)s”. %(reason)s",
        column=f"{fact.label} ({fact.place})",
        value=fact.value,
        reason=statement.fault,
    )
    return Problem(message, fact.key, row=fact.row)
