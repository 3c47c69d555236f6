"""A sheet while it is being read, kept within the size limits."""

from collections.abc import Iterable
from typing import Any

from toolkit.files.cells import Merged, Sheet, is_blank, is_filled
from toolkit.files.limits import (
    EXCEL_ROWS,
    MAX_CELLS,
    MAX_COLUMNS,
    too_many_cells,
    too_many_columns,
    too_many_rows,
)

FORMULA_ERROR = "#ERROR!"


class Grid:
    """Rows and columns count from 0. `room` is how many cells the sheets before it have left."""

    def __init__(self, name: str, room: int) -> None:
        self.name = name
        self.room = room
        self.rows: dict[int, list[Any]] = {}
        self.height = self.width = 0
        self.hidden_rows: set[int] = set()
        self.struck_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.asides: list[tuple[str, str]] = []
        self._merges: list[tuple[int, int, int]] = []

    def reach(self, height: int, width: int) -> None:
        self.height, self.width = max(self.height, height), max(self.width, width)
        if self.width > MAX_COLUMNS:
            raise too_many_columns()
        if self.height > EXCEL_ROWS:
            raise too_many_rows()
        if self.height * self.width > self.room:
            raise too_many_cells()

    def get(self, row: int, column: int) -> Any:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""

    def put(self, row: int, column: int, value: object) -> None:
        if row >= self.height or column >= self.width:
            self.reach(row + 1, column + 1)
        cells = self.rows.setdefault(row, [])
        if column >= len(cells):
            cells += [""] * (column + 1 - len(cells))
        cells[column] = value

    def merge_down(self, top: int, bottom: int, column: int) -> None:
        self._merges.append((top, bottom, column))

    def add_aside(self, text: str, cell: str = "") -> None:
        if is_filled(text):
            self.asides.append((cell, text.strip()))

    def finish(self) -> Sheet:
        lines = []
        for row in sorted(self.rows):
            if any(map(is_filled, cells := self.rows[row])):
                cells += [""] * (self.width - len(cells))
                lines.append((row + 1, cells))
        self._fill_merged()
        return Sheet(
            self.name,
            lines,
            hidden_rows={number for number, _ in lines if number - 1 in self.hidden_rows},
            struck_rows={number for number, _ in lines if number - 1 in self.struck_rows},
            hidden_columns={column for column in self.hidden_columns if column < self.width},
            asides=list(dict.fromkeys(self.asides)),
        )

    def _fill_merged(self) -> None:
        covered = 0
        for top, bottom, column in self._merges:
            if is_filled(value := self.get(top, column)):
                below = range(top + 1, min(bottom + 1, self.height))
                # Only merges that overlap can cover more than the sheet has.
                if (covered := covered + len(below)) > MAX_CELLS:
                    raise too_many_cells()
                merged = Merged(value)
                for row in below:
                    if row in self.rows and is_blank(self.get(row, column)):
                        self.put(row, column, merged)


class Book:
    """The sheets of one file, which share the limit on cells."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._room = MAX_CELLS

    def new_grid(self, name: str) -> Grid:
        return Grid(name, self._room)

    def add(self, grid: Grid) -> None:
        self._room -= grid.height * grid.width
        sheet = grid.finish()
        if sheet.lines or sheet.asides:
            self.sheets.append(sheet)

    def add_hidden(self, name: str) -> None:
        self.sheets.append(Sheet(name, hidden=True))


def columns_between(first: int, last: int) -> Iterable[int]:
    return range(max(first, 0), min(last + 1, MAX_COLUMNS))


def address(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters, column = chr(ord("A") + letter) + letters, column - 1
    return f"{letters}{row + 1}"


def column_of(letters: bytes) -> int:
    column = -1
    for letter in letters:
        column = (column + 1) * 26 + letter - ord("A")
    return column
