"""Where a file's sheets, blocks and totals lie among its row numbers."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from string import ascii_uppercase
from typing import Any

from toolkit.files import Table
from toolkit.files.places import RowNumber


@dataclass(frozen=True)
class Outline:
    """`sheets` and `blocks` hold the number before the first row of each; a sheet is its own first block.

    A line is the number of a row in its sheet's first block. `totals` are the lines that hold one.
    """

    sheets: tuple[int, ...]
    totals: tuple[int, ...] = ()
    blocks: tuple[int, ...] = ()

    def __hash__(self) -> int:
        # Asked for once a total, so it must not go through them all.
        return hash((self.sheets[0], len(self.totals)))

    @cached_property
    def _tops(self) -> list[int]:
        return sorted((*self.sheets, *self.blocks))

    def top_of(self, row: int) -> int:
        return self._tops[max(bisect_left(self._tops, row) - 1, 0)]

    def place(self, row: int) -> tuple[int, int]:
        """Its line, and which block of its sheet it is in."""
        if not self.blocks:
            return row, 0
        top, sheet = self.top_of(row), self.sheet_of(row, row)[0] - 1
        return row - top + sheet, bisect_left(self._tops, top) - bisect_left(self._tops, sheet)

    def sheet_of(self, row: int, last: int) -> tuple[int, int]:
        following = max(bisect_left(self.sheets, row), 1)
        return self.sheets[following - 1] + 1, self.sheets[following] if following < len(
            self.sheets
        ) else last

    def after(self, row: int, last: int) -> int:
        """The row of the next total, or else where the block ends."""
        line = self.place(row)[0]
        below, beyond = bisect_right(self.totals, line), bisect_left(self._tops, row)
        totals, tops = self.totals[below : below + 1], self._tops[beyond : beyond + 1]
        return min((last, *tops, *(row + total - line for total in totals)))

    def moved(self, rows: int) -> "Outline":
        return Outline(
            *(tuple(one + rows for one in some) for some in (self.sheets, self.totals, self.blocks))
        )

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Outline":
        return cls(**{name: tuple(numbers) for name, numbers in stored.items()})


def outline_of(table: Table, numbers: Iterable[int]) -> Outline:
    first = table.parts[0].name
    sheet_by_top = {0: first}
    for number in (*numbers, *(total.row for total in table.totals)):
        if isinstance(number, RowNumber):
            sheet, _, cell = number.place.rpartition("!")
            sheet_by_top[number - int(cell.lstrip(ascii_uppercase))] = sheet or first
    tops = {sheet: top for top, sheet in sorted(sheet_by_top.items(), reverse=True)}.values()
    bare = Outline(tuple(sorted(tops)), (), tuple(sorted(sheet_by_top.keys() - set(tops))))
    lines = {int(bare.place(total.row)[0]) for total in table.totals}
    return Outline(bare.sheets, tuple(sorted(lines)), bare.blocks)
