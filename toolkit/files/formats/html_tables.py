"""Laying a web page's tables out on one sheet, each under the one before."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from toolkit.files.cells import PADDING, Merged, is_filled
from toolkit.files.formats.grid import Grid, address
from toolkit.files.limits import MAX_CELLS, too_many_cells

# Marks the end of a line among a cell's texts. The parser never hands this character over.
BREAK = "\0"

_SPACES = re.compile(r"[ \t\r\n\f]+")
_MOST_ROWS_IN_A_CELL = 10


@dataclass(slots=True)
class Note:
    texts: list[str] = field(default_factory=list)
    address: str = ""


@dataclass(slots=True)
class Cell:
    """`content` stays only in a cell that frames other tables. Any other cell has a value instead."""

    content: "list[str | Table] | None"
    value: object = ""
    columns: int = 1
    rows: int = 1
    is_hidden: bool = False
    notes: list[Note] | None = None


@dataclass(slots=True)
class Row:
    cells: list[Cell] = field(default_factory=list)
    is_hidden: bool = False
    starts_group: bool = False
    is_stray: bool = False

    def absorb_small_tables(self) -> None:
        """A small table inside a row of values is part of its cell. Any other is a table in its own right."""
        filled = sum(cell.value != "" for cell in self.cells)
        for cell in self.cells:
            if cell.content and all(
                isinstance(part, str) or part.fits_beside(filled) for part in cell.content
            ):
                texts = (part if isinstance(part, str) else part.as_text() for part in cell.content)
                cell.value, cell.content = "\n".join(text_lines(texts)), None


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)

    def fits_beside(self, filled_cells: int) -> bool:
        if any(cell.content for row in self.rows for cell in row.cells):
            return False
        widths = [width for row in self.rows if (width := sum(cell.value != "" for cell in row.cells))]
        return sum(widths) <= 1 or (len(widths) <= _MOST_ROWS_IN_A_CELL and max(widths) <= filled_cells)

    def as_text(self) -> str:
        rows = (" ".join(str(cell.value) for cell in row.cells) for row in self.rows)
        return BREAK + BREAK.join(rows).replace("\n", BREAK) + BREAK


def text_lines(texts: Iterable[str]) -> list[str]:
    """As a browser shows them: a line break in the source is only a space."""
    lines = _SPACES.sub(" ", "".join(texts)).replace("\xa0", " ").split(BREAK)
    return [trimmed for line in lines if (trimmed := line.strip(PADDING))]


class Layout:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.row = 0
        self._covered = 0

    def add_content(self, content: Iterable[str | Table]) -> None:
        texts: list[str] = []
        for part in content:
            if isinstance(part, str):
                texts.append(part)
            else:
                self._add_lines(texts)
                self._add_table(part)
                texts = []
        self._add_lines(texts)

    def _add_lines(self, texts: list[str]) -> None:
        for line in text_lines(texts):
            self.grid.put(self.row, 0, line)
            self.row += 1

    def _add_table(self, table: Table) -> None:
        _move_extra_hidden_cells_aside(table)
        spans: dict[int, tuple[int, Cell]] = {}
        for row in table.rows:
            if row.is_stray:
                self.add_content(row.cells[0].content or ())
                continue
            if row.starts_group:
                spans.clear()
            frames = [cell.content for cell in row.cells if cell.content]
            for column, cell, is_covered in self._positions(row, spans):
                if not is_covered:
                    self._add_cell(cell, column, is_hidden=cell.is_hidden or column in table.hidden_columns)
                elif cell.value != "":
                    self.grid.put(self.row, column, Merged(cell.value))
            if not frames or any(cell.value != "" for cell in row.cells):
                if row.is_hidden:
                    self.grid.hidden_rows.add(self.row)
                self.row += 1
            else:
                self.grid.rows.pop(self.row, None)
            for content in frames:
                self.add_content(content)

    def _positions(self, row: Row, spans: dict[int, tuple[int, Cell]]) -> Iterator[tuple[int, Cell, bool]]:
        """`spans` holds, by column, each cell that reaches down from above, and its rows to go."""
        self._covered += len(spans)
        if self._covered > MAX_CELLS:
            raise too_many_cells()
        taken = {}
        for column, (to_go, cell) in list(spans.items()):
            taken[column], spans[column] = cell.columns, (to_go - 1, cell)
            yield column, cell, True
            if to_go == 1:
                del spans[column]
        column = 0
        for cell in row.cells:
            while column in taken:
                column += taken[column]
            yield column, cell, False
            if cell.rows > 1:
                spans[column] = (cell.rows - 1, cell)
            column += cell.columns

    def _add_cell(self, cell: Cell, column: int, *, is_hidden: bool) -> None:
        for note in cell.notes or ():
            note.address = address(self.row, column)
        if is_filled(cell.value):
            self.grid.put(self.row, column, cell.value)
            if is_hidden:
                self.grid.hidden_columns.add(column)


def _move_extra_hidden_cells_aside(table: Table) -> None:
    """Hidden cells keep their place, unless the table lines up only without them, as in a browser."""
    rows = [row for row in table.rows if any(cell.is_hidden for cell in row.cells)]
    if not rows:
        return
    whole = (row for row in table.rows if not any(cell.is_hidden for cell in row.cells))
    width = max(map(_shown_width, rows))
    if width == max(map(_shown_width, whole), default=-1):
        for row in rows:
            row.cells.sort(key=lambda cell: cell.is_hidden)


def _shown_width(row: Row) -> int:
    return sum(cell.columns for cell in row.cells if not cell.is_hidden)
