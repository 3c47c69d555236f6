"""Where something stands in a file, as a spreadsheet shows it."""

from collections.abc import Iterable
from itertools import groupby, islice

from rulebook.text import wording_of

MOST_RANGES = 12


class RowNumber(int):
    """The number of a row in a later sheet or block. Rows are numbered on, so that each has its own."""

    place: str


def row_number(number: int, place: str) -> RowNumber:
    row = RowNumber(number)
    row.place = place
    return row


@wording_of.register
def _with_its_place(row: RowNumber) -> str:
    return f"{int(row)} ({row.place})"


def letter(position: int) -> str:
    before, last = divmod(position, 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)


def address(sheet: str, position: int, line: int) -> str:
    return on_sheet(sheet, f"{letter(position)}{line}")


def on_sheet(sheet: str, place: str) -> str:
    """`sheet` is blank where the file has only one."""
    return f"{sheet}!{place}" if sheet else place


def ranges(numbers: Iterable[int]) -> str:
    """Such as 3–11, 13. Past a dozen, the rest are one range after a dash of dots."""
    ordered = sorted(map(int, numbers))
    runs = ([number for _, number in run] for _, run in groupby(enumerate(ordered), lambda at: at[1] - at[0]))
    first = list(islice(runs, MOST_RANGES))
    text = ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in first)
    return text if not first or first[-1][-1] == ordered[-1] else f"{text} … {ordered[-1]}"
