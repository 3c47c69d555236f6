"""What Excel shows but calamine leaves out: leading zeros from a 000000 format, and formula errors."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

from toolkit.files.cells import ZeroPadded
from toolkit.files.limits import EXCEL_DIGITS

Grid = list[list[Any]]

_ZEROS = re.compile(r"(00+)(?:_.| |;.*)*")
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]+)(\d+)["']""")
_ERROR = re.compile(rb"""\st=["']e["']""")
# A FORMAT record: its type, size and index, then a counted string in one or two bytes a character.
_XLS_ZEROS = re.compile(rb"\x1e\x04.\x00..([\x02-\x20])\x00(?:\x00(0+)|\x01((?:0\x00)+))", re.DOTALL)


class XlsxFormats:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive

    def apply(self, sheet_name: str, grid: Grid) -> None:
        xml = self.archive.read(self._sheet_path(sheet_name))
        for style, width in self._padded_styles().items():
            for row, column in _cells_with(re.compile(rb"""\ss=["']%d["']""" % style), xml, grid):
                if _is_short_whole_number(grid[row][column], width):
                    grid[row][column] = ZeroPadded(int(grid[row][column]), width)
        for row, column in _cells_with(_ERROR, xml, grid):
            grid[row][column] = "#ERROR!"

    def _parse(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.archive.read(path))

    def _sheet_path(self, name: str) -> str:
        sheets = self._parse("xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
        sheet = next(sheet for sheet in sheets if sheet.get("name") == name)
        link_id = next(value for attribute, value in sheet.items() if attribute.endswith("}id"))
        link = next(link for link in self._parse("xl/_rels/workbook.xml.rels") if link.get("Id") == link_id)
        return posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")

    def _padded_styles(self) -> dict[int, int]:
        if "xl/styles.xml" not in self.archive.namelist():
            return {}
        styles = self._parse("xl/styles.xml")
        widths = {
            number_format.get("numFmtId"): len(zeros[1])
            for number_format in styles.iterfind("{*}numFmts/{*}numFmt")
            if (zeros := _ZEROS.fullmatch(number_format.get("formatCode", "")))
        }
        return {
            index: widths[style.get("numFmtId")]
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if style.get("numFmtId") in widths
        }


class XlsFormats:
    """Finds whether the workbook has a 000000 format at all, so that no number loses its zeros unseen."""

    def __init__(self, content: bytes) -> None:
        self.width = max(
            (
                length[0]
                for length, narrow, wide in _XLS_ZEROS.findall(content)
                if (narrow + wide).count(b"0") >= length[0]
            ),
            default=0,
        )

    def apply(self, sheet_name: str, grid: Grid) -> None:
        if self.width:
            for row in grid:
                for column, cell in enumerate(row):
                    if _is_short_whole_number(cell, self.width):
                        row[column] = ZeroPadded(int(cell), self.width, certain=False)


def _is_short_whole_number(cell: Any, width: int) -> bool:
    return type(cell) in (int, float) and 0 <= cell < 10 ** min(width - 1, EXCEL_DIGITS) and cell == int(cell)


def _cells_with(attribute: re.Pattern[bytes], xml: bytes, grid: Grid) -> Iterator[tuple[int, int]]:
    """Searching for the rare attribute is many times faster than parsing the sheet a second time."""
    for match in attribute.finditer(xml):
        tag = xml[xml.rfind(b"<", 0, match.start()) : xml.find(b">", match.end())]
        if reference := _REFERENCE.search(tag):
            row, column = int(reference[2]) - 1, -1
            for letter in reference[1]:
                column = (column + 1) * 26 + letter - ord("A")
            if row < len(grid) and column < len(grid[row]):
                yield row, column
