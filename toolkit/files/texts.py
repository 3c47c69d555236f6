"""Text cells: names, codes and piece numbers."""

import re
import string
from datetime import date, time, timedelta
from decimal import Decimal

from rulebook.text import Phrase, plain
from toolkit.files.cells import PADDING, BadCell, ZeroPadded, as_excel_shows
from toolkit.files.limits import EXCEL_DIGITS

# As in Excel, a leading apostrophe says that the rest is text, exactly as it stands.
LITERAL_MARK = "'"

_FULL_WIDTH_OFFSET = 0xFEE0
# Full-width brackets and commas are the right spelling of a Chinese name, so they stay.
_HALF_WIDTH = {ord(char) + _FULL_WIDTH_OFFSET: char for char in string.ascii_letters + string.digits + "-./_"}
_KEPT_BY_FORMULA = re.compile(r'="([^"]*)"')
_SHORTENED_NUMBER = re.compile(r"\d(?:[.,]\d+)?[Ee]\+\d\d+")
_FORMULA_ERROR = re.compile(r"#(?:N/A|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR)!|NAME\?|#{3,})")


def narrowed(text: str) -> str:
    return text.translate(_HALF_WIDTH)


def read_text(cell: object) -> str:
    if not isinstance(cell, str):
        return _typed_as_text(cell)
    if cell.startswith(LITERAL_MARK):
        return cell[1:]
    text = cell.strip(PADDING)
    if not text.isascii():
        if "\ufffd" in text:
            raise BadCell(Phrase("Some characters were lost when the file was saved in another encoding."))
        text = narrowed(text)
    if text.startswith("=") and (formula := _KEPT_BY_FORMULA.fullmatch(text)):
        return formula[1]
    if text.startswith("#") and _FORMULA_ERROR.fullmatch(text):
        raise BadCell(Phrase("Excel shows an error here instead of a value."))
    if "+" in text and _SHORTENED_NUMBER.fullmatch(text):
        raise _digits_lost()
    return text


def _typed_as_text(cell: object) -> str:
    if isinstance(cell, ZeroPadded):
        if not cell.certain:
            raise BadCell(
                Phrase("This number may be shown with leading zeros, which .xls hides. Save it as .xlsx.")
            )
        return str(cell.number).zfill(cell.width)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float | Decimal):
        number = as_excel_shows(cell) if isinstance(cell, float) else Decimal(cell)
        if not number.is_finite() or abs(number.adjusted()) >= EXCEL_DIGITS:
            raise _digits_lost()
        return plain(number)
    if isinstance(cell, date | time | timedelta):
        raise BadCell(
            Phrase("Excel has turned this into a date or time. Format the column as text and type it again.")
        )
    raise BadCell(Phrase("This must be text."))


def _digits_lost() -> BadCell:
    return BadCell(
        Phrase("Excel has dropped digits of this long number. Format the column as text and type it again.")
    )
