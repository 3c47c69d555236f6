"""Where something stands in a file, as a spreadsheet shows it."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby, islice

from rulebook.text import wording_of

MOST_RANGES = 12
# Later sheets and blocks start at a round number, so that a row's last digits are those of its line.
ROUND = 100


class RowNumber(int):
    """The number of a row in a later sheet or block. Rows are numbered on, so that each has its own."""

    place: str


@wording_of.register
def _with_its_place(row: RowNumber) -> str:
    return f"{int(row)} ({row.place})"


@dataclass(frozen=True)
class Numbering:
    """Of one sheet, the `order`th that is read. Its blocks each take `step` numbers, after `base`."""

    title: str
    order: int
    base: int
    step: int

    @classmethod
    def after(cls, base: int, title: str, order: int, last_line: int) -> "Numbering":
        return cls(title, order, base, -(-last_line // ROUND) * ROUND)

    def offset(self, block: int) -> int:
        return self.base + block * self.step

    def row(self, line: int, block: int = 0, position: int = 0) -> int:
        if not (self.base or block):
            return line
        row = RowNumber(self.offset(block) + line)
        row.place = self.address(position, line)
        return row

    def address(self, position: int, line: int) -> str:
        return address(self.title, position, line)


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
