"""The records of an .xls that xlrd passes over: printed headers, text boxes, and formulas with no result."""

from collections.abc import Iterator
from struct import Struct
from typing import Any

from toolkit.files.cells import Unsaved
from toolkit.files.formats.format_codes import printed_texts
from toolkit.files.formats.grid import Grid

_FORMULA, _END, _HEADER, _FOOTER, _CONTINUE, _OBJECT = 0x06, 0x0A, 0x14, 0x15, 0x3C, 0x5D
_TEXT_OBJECT, _CALCULATED_BY, _BEGIN = 0x1B6, 0x1C1, 0x809
_COMMENT = b"\x19\x00"
_EXCEL_97 = 80
_TWO_NUMBERS = Struct("<HH")


class Records:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.was_calculated = any(kind == _CALCULATED_BY for kind, _ in self._from(book.base))

    def add_to(self, grid: Grid, sheet_number: int) -> None:
        if self.book.biff_version < _EXCEL_97:
            return
        formulas, is_comment, box, missing = [], False, "", 0
        for kind, data in self._from(self.book._sh_abs_posn[sheet_number]):
            if kind == _FORMULA:
                formulas.append(_TWO_NUMBERS.unpack_from(data))
            elif kind in (_HEADER, _FOOTER):
                for text in printed_texts(_text(data[2:])):
                    grid.add_aside(text)
            elif kind == _OBJECT:
                is_comment = data[4:6] == _COMMENT
            elif kind == _TEXT_OBJECT and not is_comment:
                box, missing = "", int.from_bytes(data[10:12], "little")
            elif kind == _CONTINUE and missing > 0:
                box += _text(data)
                missing -= (len(data) - 1) // (2 if data[:1] == b"\x01" else 1)
                if missing <= 0:
                    grid.add_aside(box)
        # An .xls cannot leave a result out, so a program that works none out writes 0 or "" for them all.
        if not self.was_calculated and all(grid.get(*cell) in ("", 0) for cell in formulas):
            for row, column in formulas:
                grid.put(row, column, Unsaved())

    def _from(self, position: int) -> Iterator[tuple[int, bytes]]:
        """The records up to the end of this part of the file, without those of a chart inside it."""
        stream, depth = self.book.mem, 0
        while position + _TWO_NUMBERS.size <= len(stream):
            kind, size = _TWO_NUMBERS.unpack_from(stream, position)
            position += _TWO_NUMBERS.size + size
            depth += (kind == _BEGIN) - (kind == _END)
            if depth <= 0:
                return
            if depth == 1:
                yield kind, stream[position - size : position]


def _text(data: bytes) -> str:
    return data[1:].decode("utf-16-le" if data[:1] == b"\x01" else "latin-1", errors="replace")
