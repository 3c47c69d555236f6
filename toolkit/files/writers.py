"""Exports. Text stays text, and everything reads back unchanged through `read_table`."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any, BinaryIO

import xlsxwriter

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cells import BadCell, as_excel_shows
from toolkit.files.limits import EXCEL_CELL_CHARACTERS, EXCEL_ROWS
from toolkit.files.margins import could_be_margin
from toolkit.files.marks import MARKS
from toolkit.files.texts import LITERAL_MARK, read_text

_CHUNK_CHARACTERS = 64 * 1024
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
# Excel's calendar is wrong before this day.
_FIRST_EXCEL_DAY = date(1900, 3, 1)
_COLUMN_WIDTH = 20


def write_csv(headers: Sequence[object], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """UTF-8 with the byte-order mark by which Excel recognises it."""
    names = [str(header) for header in headers]
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(_csv_cell(name, ()) for name in names)
    yield codecs.BOM_UTF8 + _drain(buffer)
    for row in rows:
        writer.writerow([_csv_cell(value, names) for value in row])
        if buffer.tell() >= _CHUNK_CHARACTERS:
            yield _drain(buffer)
    if buffer.tell():
        yield _drain(buffer)


def write_xlsx(
    headers: Sequence[object],
    rows: Iterable[Sequence[object]],
    target: BinaryIO,
    text_columns: Iterable[int] = (),
) -> None:
    """Raises Refusal where Excel would drop rows or characters. Times are written in their own zone.

    What is later typed into `text_columns` keeps its leading zeros.
    """
    names = [str(header) for header in headers]
    with xlsxwriter.Workbook(target, {"constant_memory": True, "remove_timezone": True}) as workbook:
        formats = {
            str: workbook.add_format({"num_format": "@"}),
            date: workbook.add_format({"num_format": "yyyy-mm-dd"}),
            datetime: workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        }
        bold = workbook.add_format({"bold": True})
        sheet = workbook.add_worksheet()
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, max(len(names) - 1, 0), _COLUMN_WIDTH)
        for column in text_columns:
            sheet.set_column(column, column, _COLUMN_WIDTH, formats[str])
        for column, name in enumerate(names):
            sheet.write_string(0, column, _xlsx_text(name, ()), bold)
        for index, row in enumerate(rows, start=1):
            if index >= EXCEL_ROWS:
                raise Refusal(
                    Phrase("Excel holds at most %(limit)s rows. Export CSV.", limit=f"{EXCEL_ROWS:,}")
                )
            for column, value in enumerate(row):
                if value is not None and value != "":
                    _write_cell(sheet, index, column, value, names, formats)


def _drain(buffer: io.StringIO) -> bytes:
    chunk = buffer.getvalue().encode(errors="replace")
    buffer.seek(0)
    buffer.truncate()
    return chunk


def _csv_cell(value: object, headers: Sequence[str]) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal | int | float):
        return f"{Decimal(str(value)):f}"
    if isinstance(value, datetime):
        return value.replace(tzinfo=None).isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    text = str(value)
    return (
        LITERAL_MARK + text if text.startswith(_FORMULA_STARTS) or _would_be_misread(text, headers) else text
    )


def _write_cell(
    sheet: Any, row: int, column: int, value: object, headers: Sequence[str], formats: dict[type, Any]
) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, Decimal | int | float) and _fits_excel(value):
        sheet.write_number(row, column, float(value))
    elif isinstance(value, date) and value.toordinal() >= _FIRST_EXCEL_DAY.toordinal():
        sheet.write_datetime(row, column, value, formats[datetime if isinstance(value, datetime) else date])
    elif isinstance(value, Decimal | int | float | date):
        sheet.write_string(row, column, _csv_cell(value, ()), formats[str])
    else:
        sheet.write_string(row, column, _xlsx_text(str(value), headers), formats[str])


def _fits_excel(number: Decimal | int | float) -> bool:
    exact = Decimal(str(number))
    return exact.is_finite() and as_excel_shows(float(exact)) == exact


def _xlsx_text(text: str, headers: Sequence[str]) -> str:
    # XlsxWriter takes text inside <r> and </r> for ready-made XML.
    if _would_be_misread(text, headers) or text.startswith("<r>"):
        text = LITERAL_MARK + text
    if len(text) > EXCEL_CELL_CHARACTERS:
        raise Refusal(
            Phrase(
                "An Excel cell holds at most %(limit)s characters. Export CSV.", limit=EXCEL_CELL_CHARACTERS
            )
        )
    return text


def _would_be_misread(text: str, headers: Sequence[str]) -> bool:
    try:
        return read_text(text) != text or text in MARKS or could_be_margin(text) or text in headers
    except BadCell:
        return True
