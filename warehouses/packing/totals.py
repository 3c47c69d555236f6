"""A file's totals that its rows do not bear out, kept so that they can be checked as rows are corrected.

They may cover what `toolkit.files.totals` lets them cover in the file, and also the rows added since.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from typing import Any

from rulebook.intake import ListedPiece
from rulebook.text import Phrase
from toolkit.files import Table
from toolkit.files.running_sums import RunningSum
from warehouses.packing.outline import Outline, outline_of


@dataclass(frozen=True)
class Total:
    """The file ran from row `first` to `last`, and its total before this one was in row `since`.

    If it `is_count`, it counts rows or their bags. If it `leads`, it may stand above its rows.
    """

    row: int
    key: str
    column: str
    figure: Decimal
    first: int
    since: int
    last: int
    outline: Outline
    is_count: bool = False
    leads: bool = False

    def moved(self, rows: int) -> "Total":
        places: dict[str, Any] = {
            name: getattr(self, name) + rows for name in ("row", "first", "since", "last")
        }
        return replace(self, outline=self.outline.moved(rows), **places)

    @property
    def section(self) -> tuple[int, int]:
        """The first and last of the rows that it most likely covers."""
        return (self.row, self.outline.after(self.row, self.last)) if self.leads else (self.since, self.row)

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"figure": str(self.figure)}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Total":
        """One that was stored with no outline is of a single sheet."""
        outline = stored.get("outline") or {"sheets": [stored["first"] - 1], "totals": [stored["since"] - 1]}
        read: dict[str, Any] = {"figure": Decimal(stored["figure"]), "outline": Outline.from_json(outline)}
        return cls(**stored | read)


class _Series(RunningSum):
    """The running sum of one measure, over the rows of one block or of all in the order of their lines."""

    def __init__(self, pieces: Collection[ListedPiece], total: Total, key: str, block: int | None) -> None:
        figures, self.added = [], Decimal(0)
        for piece in pieces:
            figure = Decimal(getattr(piece, key) or 0) if key else Decimal(1)
            line, own = total.outline.place(piece.row)
            if piece.row > total.last:
                self.added += figure
            elif piece.row >= total.first and block in (None, own):
                figures.append((line, figure))
        super().__init__(sorted(figures), (*total.outline.sheets, *total.outline.totals))

    def agrees_with(self, total: Total) -> bool:
        line = total.outline.place(total.row)[0]
        sheet, figures = total.outline.sheet_of(line, total.last), (total.figure, total.figure - self.added)
        return any(self.bears_out(figure, line, sheet, leads=total.leads) for figure in figures)


class Sums:
    """What some pieces add up to, worked out once for all the totals of a file."""

    def __init__(self, pieces: Collection[ListedPiece]) -> None:
        self.pieces = pieces
        self._known: dict[object, _Series] = {}

    def _series(self, total: Total) -> Iterator[_Series]:
        """The likeliest first."""
        blocks = (total.outline.place(total.row)[1], None) if total.outline.blocks else (None,)
        for key in ("", "count") if total.is_count else (total.key,):
            for block in blocks:
                if (known := (total.outline, total.first, total.last, key, block)) not in self._known:
                    self._known[known] = _Series(self.pieces, total, key, block)
                yield self._known[known]

    def disagreement(self, total: Total) -> Phrase | None:
        if any(series.agrees_with(total) for series in self._series(total)):
            return None
        series = next(self._series(total))
        first, last = (total.outline.place(row)[0] for row in total.section)
        found = series.between(first, last) or series.whole
        if total.is_count:
            return Phrase(
                "The total counts %(total)s, but %(count)s rows were found. "
                "Correct the rows or, if the total is wrong, remove its row.",
                total=total.figure,
                count=found,
            )
        return Phrase(
            "The rows add up to %(sum)s, but the total of “%(column)s” is %(total)s. "
            "Correct the rows or, if the total is wrong, remove its row.",
            sum=found,
            column=total.column,
            total=total.figure,
        )


def open_totals(table: Table) -> list[Total]:
    """Those that disagree or, where a row was rejected, all."""
    disputed = {(problem.row, problem.field) for problem in table.problems}
    stated = [one for one in table.totals if table.rejected or (one.row, one.key) in disputed]
    if not stated:
        return []
    numbers = sorted(row.number for row in (*table.rows, *table.rejected)) or [0]
    outline = outline_of(table, numbers)
    rows = sorted({one.row for one in table.totals})
    leading = {top for row in rows if _none_between(numbers, top := outline.top_of(row), row)}
    since = {row: max(above, outline.top_of(row) + 1) for above, row in zip([0, *rows], rows, strict=False)}
    return [
        Total(
            row=one.row,
            key=one.key,
            column=table.headers[one.key],
            figure=one.figure,
            first=numbers[0],
            since=since[one.row],
            last=numbers[-1],
            outline=outline,
            is_count=one.is_count,
            leads=outline.top_of(one.row) in leading,
        )
        for one in stated
    ]


def _none_between(numbers: list[int], first: int, last: int) -> bool:
    return bisect_left(numbers, first) == bisect_left(numbers, last)
