"""CSV, TSV and pasted text. The separator is the one under which the header makes sense."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cells import PADDING, Line, Sheet
from toolkit.files.choices import Choices
from toolkit.files.header_search import find_header
from toolkit.files.limits import (
    EXCEL_ROWS,
    HEADER_SEARCH_ROWS,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    too_many_cells,
    too_many_columns,
    too_many_rows,
)
from toolkit.files.meanings import Meanings

SEPARATORS = (",", "\t", ";", "|", "，", "；", " ")
_OPENING_CHARACTERS = 64 * 1024


def read_delimited(text: str, meanings: Meanings, choices: Choices) -> Sheet:
    if max(text.count("\n"), text.count("\r")) > EXCEL_ROWS:
        raise too_many_rows()
    opening = text[:_OPENING_CHARACTERS]
    fits = {separator: _fit(opening, separator, meanings, choices) for separator in SEPARATORS}
    separator = max(fits, key=fits.__getitem__)
    # In a file that is not the expected table, the missing header is the thing to report.
    is_table = fits[separator][0] or len(text) > len(opening)
    if text.count(separator) > MAX_CELLS:
        raise too_many_cells()
    text = _with_plain_dittos(text, separator)
    lines = list(islice(_lines(text, separator, strict=is_table), MAX_ROWS + HEADER_SEARCH_ROWS + 2))
    if any(len(cells) > MAX_COLUMNS for _, cells in lines):
        raise too_many_columns()
    return Sheet(lines=lines, separator=separator, ends_mid_line=not text.endswith(("\n", "\r")))


def _fit(opening: str, separator: str, meanings: Meanings, choices: Choices) -> tuple[bool, int, int]:
    if separator != SEPARATORS[0] and separator not in opening:
        return False, 0, 0
    lines = []
    with suppress(Refusal):
        for line in islice(_lines(opening, separator, strict=False), HEADER_SEARCH_ROWS):
            lines.append(line)
    header = find_header(lines, meanings, choices)
    if separator == " " and not header.is_complete:
        return False, 0, 0
    # Where no column is known, the user still needs to be shown them apart.
    return *header.fit, 0 if header.keys else len(header.headings)


def _with_plain_dittos(text: str, separator: str) -> str:
    """Excel copies a ditto mark unquoted, and two would enclose the row between them."""
    if '"' not in text:
        return text
    lines = text.splitlines()
    width = max((line.count(separator) for line in lines if '"' not in line), default=0)
    marked = [line.split(separator) for line in lines if '"' in line]
    are_cells = all(cell == '"' for cells in marked for cell in cells if '"' in cell)
    return text.replace('"', "〃") if are_cells and all(len(cells) == width + 1 for cells in marked) else text


def _lines(text: str, separator: str, *, strict: bool) -> Iterator[Line]:
    # Without strictness, one stray quotation mark would silently swallow the rows after it.
    records = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )
    number = 0
    try:
        for number, cells in enumerate(records, start=1):
            if "".join(cells).strip(PADDING):
                if separator == " " and not cells[-1]:
                    cells.pop()
                yield number, cast(list[object], cells)
    except csv.Error:
        raise Refusal(
            Phrase(
                "Row %(row)s has a quotation mark out of place or never closed, or a cell that is too long. "
                "The file may have been cut off.",
                row=number + 1,
            )
        ) from None
