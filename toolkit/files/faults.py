"""The rows of a table that are not sound, and why."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rulebook.errors import Problem
from toolkit.files.cells import is_filled, shown
from toolkit.files.fields import Field
from toolkit.files.limits import MAX_PROBLEMS
from toolkit.files.table import Row


@dataclass
class Faults:
    """`unread` holds, by row, the text of each cell that was not understood."""

    problems: list[Problem] = field(default_factory=list)
    unread: dict[int, dict[str, str]] = field(default_factory=dict)

    def reject(
        self, row: Row, fields: Sequence[Field], cells: Sequence[object], problems: Sequence[Problem]
    ) -> None:
        """A problem with the whole row casts doubt on every cell of it."""
        named = {problem.field for problem in problems}
        doubted = (field for field in fields if None in named or field.column.key in named)
        self.unread[row.number] = {
            field.column.key: shown(cell) if is_filled(cell := cells[field.position]) else ""
            for field in doubted
        }
        if len(self.problems) <= MAX_PROBLEMS:
            self.problems += problems

    def add(self, row: Row, key: str, problem: Problem, text: str = "") -> None:
        cells = self.unread.setdefault(row.number, {})
        if key not in cells:
            cells[key] = text
            self.problems += [problem] if len(self.problems) <= MAX_PROBLEMS else []

    def forget(self, rows: Iterable[Row]) -> None:
        gone = {row.number for row in rows if self.unread.pop(row.number, None) is not None}
        self.problems = [problem for problem in self.problems if problem.row not in gone]
