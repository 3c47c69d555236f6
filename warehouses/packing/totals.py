"""A file's totals that its rows do not bear out, kept so that they can be checked as rows are corrected."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from typing import Any

from rulebook.intake import ListedPiece
from rulebook.text import Phrase
from toolkit.files import MAX_PROBLEMS, Table


@dataclass(frozen=True)
class Total:
    """The file ran from row `first` to `last`, and its total before this one was in row `since`."""

    row: int
    key: str
    column: str
    figure: Decimal
    first: int
    since: int
    last: int

    def moved(self, rows: int) -> "Total":
        return replace(
            self, row=self.row + rows, first=self.first + rows, since=self.since + rows, last=self.last + rows
        )

    def disagreement(self, pieces: Collection[ListedPiece]) -> Phrase | None:
        """As in the file, it may cover all rows, those above or its section; or rows added since, too."""

        def between(first: int, last: float) -> Decimal:
            figures = (
                Decimal(getattr(piece, self.key) or 0) for piece in pieces if first <= piece.row <= last
            )
            return sum(figures, Decimal(0))

        spans = [(self.first, self.last), (self.first, float("inf")), (self.first, self.row)]
        section = between(self.since, self.row)
        if self.figure in (section, *(between(*span) for span in spans)):
            return None
        return Phrase(
            "The rows add up to %(sum)s, but the total of “%(column)s” is %(total)s. "
            "Correct the rows or, if the total is wrong, remove its row.",
            sum=section or between(self.first, self.last),
            column=self.column,
            total=self.figure,
        )

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"figure": str(self.figure)}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Total":
        return replace(cls(**stored), figure=Decimal(stored["figure"]))


def open_totals(table: Table) -> list[Total]:
    if not table.totals:
        return []
    disputed = {(problem.row, problem.field) for problem in table.problems}
    numbers = [row.number for row in (*table.rows, *table.rejected)] or [0]
    first, last = min(numbers), max(numbers)
    rows = sorted({stated.row for stated in table.totals})
    since = dict(zip(rows, [first, *rows], strict=False))
    return [
        Total(one.row, one.key, table.headers[one.key], one.figure, first, since[one.row], last)
        for one in table.totals
        if table.rejected or (one.row, one.key) in disputed
    ][:MAX_PROBLEMS]
