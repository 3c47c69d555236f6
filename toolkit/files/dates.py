"""Date cells. A time of day is dropped."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache

from rulebook.text import Phrase
from toolkit.files.cells import BadCell, folded, shown

_EXCEL_EPOCH = date(1899, 12, 30)
# The years 2000 to 2099. Any other bare number is more likely a mistake than a date.
_EXCEL_SERIALS = range(36526, 73051)
_LONGEST_DATE = 40

# Spelled out, because the calendar module's names follow the server's locale.
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}

_TIME = re.compile(r"[ t]+(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)(?: ?[ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?) ?[日号]?")
_COMPACT = re.compile(r"(19\d\d|20\d\d)(\d\d)(\d\d)(?:\.0+)?")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_DAY_THEN_NAME = re.compile(r"(?P<day>\d\d?)[- ](?P<month>[a-z]+)[-., ]+(?P<year>\d{4})")
_NAME_THEN_DAY = re.compile(r"(?P<month>[a-z]+)[-. ]+(?P<day>\d\d?)[-, ]+(?P<year>\d{4})")
_SERIAL = re.compile(r"(\d{5})(?:\.\d+)?")


def read_date(cell: object) -> date:
    if isinstance(cell, datetime):
        return cell.date()
    if isinstance(cell, date):
        return cell
    text = cell if isinstance(cell, str) else shown(cell)
    if len(text) > _LONGEST_DATE:
        raise _not_a_date()
    return _parse(text)


@lru_cache(maxsize=4096)
def _parse(written: str) -> date:
    text = _without_time(folded(written).removeprefix("'"))
    if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        return _existing(*map(int, match.groups()))
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, match.groups())
        month, day = sorted((first, second))
        if month != day and day <= 12:
            raise BadCell(Phrase("Day and month could be either way round. Write the year first."))
        return _existing(year, month, day)
    if (match := _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text)) and (
        match["month"] in _MONTHS
    ):
        return _existing(int(match["year"]), _MONTHS[match["month"]], int(match["day"]))
    if (match := _SERIAL.fullmatch(text)) and int(match[1]) in _EXCEL_SERIALS:
        return _EXCEL_EPOCH + timedelta(days=int(match[1]))
    raise _not_a_date()


def _without_time(text: str) -> str:
    match = _TIME.search(text)
    if not match:
        return text
    if match[2] and match[1].strip("0:."):
        raise BadCell(Phrase("The day depends on the time zone. Write the date alone."))
    return text[: match.start()]


def _existing(year: int, month: int, day: int) -> date:
    try:
        return date(year, month, day)
    except ValueError:
        raise BadCell(Phrase("There is no such date.")) from None


def _not_a_date() -> BadCell:
    return BadCell(Phrase("This must be a date with a four-digit year, such as 2026-10-03."))
