"""What the file formats hand over, before a column gives it a meaning."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from rulebook.text import Phrase
from toolkit.files.limits import EXCEL_DIGITS

# Besides white space, the invisible marks that come along with text copied from a web page.
PADDING = (
    " \t\r\n\v\f\x85\xa0\u2002\u2003\u2007\u2009\u202f\u3000"
    "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u202d\u2060\ufeff"
)
SHOWN_CHARACTERS = 40

Line = tuple[int, list[object]]


class BadCell(Exception):
    """`reason` is a sentence of its own; the reader adds the row, the column and the value."""

    def __init__(self, reason: Phrase) -> None:
        self.reason = reason


@dataclass(frozen=True)
class ZeroPadded:
    """A whole number that Excel shows with leading zeros. Not `certain` if an .xls hides its formats."""

    number: int
    width: int
    certain: bool = True

    def __str__(self) -> str:
        return str(self.number)


@dataclass(frozen=True)
class Merged:
    """A cell covered by a merged cell that starts above it."""

    value: object

    def __str__(self) -> str:
        return str(self.value)


@dataclass(frozen=True)
class Unsaved:
    """A formula whose result the file does not hold, since no spreadsheet has worked it out."""

    def __str__(self) -> str:
        return "=…"


@dataclass
class Sheet:
    """The lines that hold something, each with the number a spreadsheet shows beside it.

    `hidden_rows` and `struck_rows` are such numbers, and `hidden_columns` positions in a line. A `hidden`
    sheet is not opened.
    `asides` are comments, text boxes and the like, each as its cell's address or "", and its text.
    """

    name: str = ""
    lines: list[Line] = field(default_factory=list)
    separator: str | None = None
    ends_mid_line: bool = False
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    asides: list[tuple[str, str]] = field(default_factory=list)


def is_blank(cell: object) -> bool:
    return not cell.strip(PADDING) if isinstance(cell, str) else cell is None


def is_filled(cell: object) -> bool:
    return not is_blank(cell) and not isinstance(cell, Merged)


def filled_in(cells: Sequence[object]) -> list[tuple[int, object]]:
    return [(position, cell) for position, cell in enumerate(cells) if is_filled(cell)]


def folded(text: str) -> str:
    """Lower case, with ordinary forms for full-width ones."""
    if not text.isascii():
        # NFKC would turn a footnote mark into one more digit.
        text = "".join(
            char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
            for char in text
        )
    return text.strip(PADDING).lower()


def as_excel_shows(number: float) -> Decimal:
    """Drops the binary noise of a formula's result, as in 2.5230000000000001."""
    return Decimal(f"{number:.{EXCEL_DIGITS}g}")


def shown(cell: object, longest: int = SHOWN_CHARACTERS) -> str:
    """A value made short and printable, to be quoted in a message."""
    text = str(as_excel_shows(cell) if isinstance(cell, float) else cell).strip(PADDING)
    start = text[:longest]
    if not start.isprintable():
        start = "".join(char if char.isprintable() else " " for char in start)
    return start + "…" if len(text) > longest else start
