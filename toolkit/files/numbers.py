"""Number cells. The decimal mark is the point."""

import re
from collections.abc import Iterable
from decimal import Decimal

from rulebook.text import Phrase
from toolkit.files.cells import BadCell, ZeroPadded, as_excel_shows, folded

# Decimal's default precision: arithmetic on anything longer would round.
MAX_DIGITS = 28

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([, '’])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?")
_SCIENTIFIC = re.compile(r"[+-]?[0-9](?:\.([0-9]+))?e([+-]?[0-9]{1,2})")
_ONE_COMMA = re.compile(r"[+-]?[0-9]{1,3},[0-9]{3}")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9][0-9. ]*,[0-9]+")
_COMMA_GROUPS = re.compile(r"[0-9]\.[0-9]|,[0-9]{3},")


def commas_mark_thousands(cells: Iterable[object]) -> bool:
    """Whether a column proves what its commas mean, by a decimal point or by two commas in one number."""
    return any(isinstance(cell, str) and "," in cell and _COMMA_GROUPS.search(cell) for cell in cells)


def read_number(cell: object, *, doubt_comma: bool = False) -> Decimal:
    """With `doubt_comma`, 2,523 is refused, since it may mean 2.523."""
    if isinstance(cell, str):
        number = Decimal(cell if _PLAIN.fullmatch(cell) else _digits(cell, doubt_comma))
    elif isinstance(cell, float):
        number = as_excel_shows(cell)
    elif isinstance(cell, ZeroPadded):
        number = Decimal(cell.number)
    elif isinstance(cell, int | Decimal) and not isinstance(cell, bool):
        number = Decimal(cell)
    else:
        raise _not_a_number()
    if not number.is_finite():
        raise _not_a_number()
    if abs(number.adjusted()) >= MAX_DIGITS or len(str(number)) > 2 * MAX_DIGITS:
        raise BadCell(Phrase("This number has too many digits."))
    return number


def read_integer(cell: object, *, doubt_comma: bool = False) -> int:
    number = read_number(cell, doubt_comma=doubt_comma)
    if number != number.to_integral_value():
        raise BadCell(Phrase("This must be a whole number."))
    return int(number)


def _digits(cell: str, doubt_comma: bool) -> str:
    text = folded(cell).removeprefix("'").removeprefix("¥").strip().replace("−", "-")
    if _PLAIN.fullmatch(text):
        return text
    if scientific := _SCIENTIFIC.fullmatch(text):
        if int(scientific[2]) > len(scientific[1] or ""):
            raise BadCell(Phrase("Excel may have dropped digits of this number. Write it in full."))
        return text
    if grouped := _GROUPED.fullmatch(text):
        digits = text.replace(grouped[1], "")
        if doubt_comma and _ONE_COMMA.fullmatch(text):
            raise BadCell(
                Phrase(
                    "This could mean %(thousands)s or %(decimal)s. Write it without the comma.",
                    thousands=digits,
                    decimal=text.replace(",", "."),
                )
            )
        return digits
    if len(text) <= 2 * MAX_DIGITS and _DECIMAL_COMMA.fullmatch(text):
        raise BadCell(Phrase("A comma can only separate thousands. Write decimals with a point, as in 2.5."))
    raise _not_a_number()


def _not_a_number() -> BadCell:
    return BadCell(Phrase("This must be a number, written as in 1234.5."))
