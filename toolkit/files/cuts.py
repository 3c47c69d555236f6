"""One block's part of a line, read and told as a row, a total or something else."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rulebook.errors import Problem
from toolkit.files.cells import is_filled
from toolkit.files.fields import read_fields
from toolkit.files.layout import Strip
from toolkit.files.line_kinds import LineKind, has_figure, kind_of
from toolkit.files.margins import COUNT, is_label
from toolkit.files.total_rows import is_total

_NEARLY = Decimal("0.1")


@dataclass(slots=True)
class Cut:
    """`above` is the line before. It `is_plain` if it has a name and a figure, as nearly all have."""

    line: int
    block: int
    number: int
    cells: list[object]
    above: Sequence[object]
    kind: LineKind = LineKind.ROW
    is_plain: bool = False
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


@dataclass
class Run:
    """One block's sound rows since its last total."""

    last_row: dict[str, Any] = field(default_factory=dict)
    rows: list[dict[str, Any]] = field(default_factory=list)
    _sums: dict[str, tuple[int, Decimal]] = field(default_factory=dict)

    def add(self, values: dict[str, Any]) -> None:
        self.last_row = values
        self.rows.append(values)

    def sum_of(self, key: str) -> Decimal:
        done, total = self._sums.get(key, (0, Decimal(0)))
        total += sum(row[key] for row in self.rows[done:] if isinstance(row[key], Decimal | int))
        self._sums[key] = len(self.rows), total
        return total


def by_block(cells: list[object], strips: Sequence[Strip]) -> Iterator[tuple[int, list[object]]]:
    """For each block that has something in the line, the line with the other blocks' cells blanked."""
    for block, strip in enumerate(strips):
        own = range(strip.own.start, len(cells)) if block == len(strips) - 1 else strip.own
        if any(is_filled(cells[position]) for position in own):
            seen: list[object] = [""] * own.start + cells[own.start : own.stop]
            seen += [""] * (len(cells) - len(seen))
            for one in strip.fields:
                seen[one.position] = cells[one.position]
                if one.unit_position is not None:
                    seen[one.unit_position] = cells[one.unit_position]
            yield block, seen


def read_cut(cut: Cut, strip: Strip, run: Run, *, beside_total: bool) -> None:
    """A total's label in one block also stands for the blocks to its right."""
    if is_total(cut.cells, strip):
        cut.kind = LineKind.TOTAL
        return
    cut.values, cut.problems = read_fields(strip.fields, cut.number, cut.cells)
    name, is_figured = cut.values.get(strip.anchors[0].column.key), has_figure(cut.values, strip)
    if (beside_total and (COUNT.fullmatch(str(name)) or (is_figured and not name))) or (
        is_figured and not _is_a_code(name) and _is_unlabelled_total(cut, strip, run)
    ):
        cut.kind = LineKind.TOTAL
    elif is_figured and isinstance(name, str) and not is_label(name):
        cut.is_plain = True
    else:
        cut.kind = kind_of(cut.cells, cut.values, strip, cut.above, run.last_row)


def _is_a_code(name: object) -> bool:
    return isinstance(name, str) and not (name.isalpha() or COUNT.fullmatch(name))


def _is_unlabelled_total(cut: Cut, strip: Strip, run: Run) -> bool:
    """A line of only figures, or with words where its rows have codes, and about the sum of those rows."""
    naming = strip.anchors[0].column
    others = [one.column.key for one in strip.fields if not one.column.is_numeric]
    said = [key for key in others if cut.values.get(key)]
    if len(run.rows) < 2 or not any(map(run.last_row.get, others)):
        return False
    if said and not (said == [naming.key] and _is_a_code(run.last_row.get(naming.key))):
        return False
    # With no name at all, it is a total even if mistyped, and is then found to disagree.
    leeway = 0 if said or naming.required else _NEARLY
    figures = ((cut.values.get(key), run.sum_of(key)) for key in strip.figure_keys)
    return any(
        isinstance(one, Decimal | int) and one and abs(one - total) <= leeway * total
        for one, total in figures
    )
