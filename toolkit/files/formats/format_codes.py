"""Excel's codes for showing a number, and for a printed header or footer."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from toolkit.files.cells import ZeroPadded
from toolkit.files.limits import EXCEL_DIGITS

_ZEROS = re.compile(r"(00+)(?:_.|\\? )*(?:;.*)?")
_LITERALS = re.compile(r'"[^"]*"|\[[^\[\]]*\]|[\\_*].')
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_EPOCH, _MAC_EPOCH = datetime.combine(date(1899, 12, 30), time()), datetime.combine(date(1904, 1, 1), time())
_LAST_SERIAL = 2_900_000

_PRINT_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|[0-9]+|.)', re.DOTALL)
_PRINT_CODE_TEXT = {"&&": "&", "&L": "\0", "&C": "\0", "&R": "\0"}
_PAGE_NUMBERING = re.compile(r"(?:page|of|[第共页頁\W])*", re.IGNORECASE)


@lru_cache(maxsize=1024)
def padded_width(code: str) -> int:
    """6 for a 000000 format, and 0 for one that adds no zeros."""
    return len(zeros[1]) if (zeros := _ZEROS.fullmatch(code)) else 0


def lacks_zeros(cell: Any, width: int) -> bool:
    return type(cell) in (int, float) and 0 <= cell < 10 ** min(width - 1, EXCEL_DIGITS) and cell == int(cell)


def with_zeros(cell: Any, width: int) -> Any:
    return ZeroPadded(int(cell), width) if width and lacks_zeros(cell, width) else cell


def formatted_number(written: str, code: str, *, counts_from_1904: bool = False) -> object:
    """A number as XML or HTML spells it, as the cell that an .xlsx would give."""
    if not _NUMBER.fullmatch(written) or (written.isdigit() and len(written) > EXCEL_DIGITS):
        return written
    number = float(written)
    if _shows_a_date(code) and 1 <= number < _LAST_SERIAL:
        return day_or_moment((_MAC_EPOCH if counts_from_1904 else _EPOCH) + timedelta(days=number))
    return with_zeros(number, padded_width(code))


def day_or_moment(moment: datetime) -> date:
    return moment.date() if moment.time() == time() else moment


@lru_cache(maxsize=1024)
def _shows_a_date(code: str) -> bool:
    bare = _LITERALS.sub("", code).lower()
    if bare.endswith((" date", " time")):
        return bare.endswith("date")
    return "yy" in bare or ("m" in bare and "d" in bare)


def printed_texts(code: str) -> list[str]:
    """The words on the left, in the centre and on the right, other than page numbering."""
    text = _PRINT_CODE.sub(lambda match: _PRINT_CODE_TEXT.get(match[0], ""), code)
    return [section for section in text.split("\0") if not _PAGE_NUMBERING.fullmatch(section)]
