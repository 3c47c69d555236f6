"""What Excel shows of an .xls but calamine leaves out: zeros, errors, hidden parts and text beside cells."""

import io
import re
from contextlib import suppress
from typing import Any

import xlrd

from rulebook.errors import Refusal
from toolkit.files.cells import Sheet, ZeroPadded
from toolkit.files.decoding import encrypted
from toolkit.files.formats.excel import read_excel
from toolkit.files.formats.format_codes import lacks_zeros, padded_width, with_zeros
from toolkit.files.formats.grid import FORMULA_ERROR, Grid, address
from toolkit.files.formats.xls_records import Records

# A FORMAT record: its type, size and index, then a counted string in one or two bytes a character.
_ZEROS = re.compile(rb"\x1e\x04.\x00..([\x02-\x20])\x00(?:\x00(0+)|\x01((?:0\x00)+))", re.DOTALL)


def read_xls(content: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise encrypted()
    return read_excel(content, _Details(content).add_to)


class _Details:
    """Xlrd is stricter than calamine, and fails in many ways. The values are still good when it does."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.book: Any = None
        with suppress(Exception):
            # Its warnings would go to standard output, which carries the sheets.
            book = xlrd.open_workbook(
                file_contents=content,
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
                ignore_workbook_corruption=True,
                logfile=io.StringIO(),
            )
            self.widths = {
                style.xf_index: padded_width(book.format_map[style.format_key].format_str or "")
                for style in book.xf_list
            }
            self.struck = {one.xf_index for one in book.xf_list if book.font_list[one.font_index].struck_out}
            self.records = Records(book)
            self.book = book

    def add_to(self, grid: Grid) -> None:
        try:
            self._add_details(grid, self.book.sheet_by_name(grid.name))
        except Refusal:
            raise
        except Exception:
            self._doubt_short_numbers(grid)

    def _add_details(self, grid: Grid, sheet: Any) -> None:
        self._add_errors_and_zeros(grid, sheet)
        grid.hidden_rows.update(
            row
            for row, info in sheet.rowinfo_map.items()
            if info.hidden or (info.height == 0 and info.height_mismatch)
        )
        grid.hidden_columns.update(
            column for column, info in sheet.colinfo_map.items() if info.hidden or info.width == 0
        )
        for (row, column), note in sorted(sheet.cell_note_map.items()):
            grid.add_aside(note.text, address(row, column))
        self.records.add_to(grid, sheet.number)
        self.book.unload_sheet(sheet.number)

    def _add_errors_and_zeros(self, grid: Grid, sheet: Any) -> None:
        has_zeros = any(self.widths.values())
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if (
                    self.struck
                    and grid.get(row, column) != ""
                    and sheet.cell_xf_index(row, column) in self.struck
                ):
                    grid.struck_rows.add(row)
                if kind == xlrd.XL_CELL_ERROR:
                    grid.put(row, column, FORMULA_ERROR)
                elif has_zeros and kind == xlrd.XL_CELL_NUMBER:
                    width = self.widths.get(sheet.cell_xf_index(row, column), 0)
                    grid.put(row, column, with_zeros(grid.get(row, column), width))

    def _doubt_short_numbers(self, grid: Grid) -> None:
        """If the workbook has a 000000 format at all, no number may lose its zeros unseen."""
        formats = _ZEROS.findall(self.content)
        widths = [size[0] for size, narrow, wide in formats if (narrow + wide).count(b"0") >= size[0]]
        if width := max(widths, default=0):
            for cells in grid.rows.values():
                for column, cell in enumerate(cells):
                    if lacks_zeros(cell, width):
                        cells[column] = ZeroPadded(int(cell), width, certain=False)
