"""The blanks of a partly filled column, which must never take the form's value in silence."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files import shown
from toolkit.files.places import ranges

MOST_NAMED = 5


@dataclass(frozen=True)
class Gap:
    """`above` holds, for each blank row, the last value above it. If it `is_carried`, the rows took that."""

    key: str
    column: str
    above: Mapping[int, Any]
    is_carried: bool = False

    def moved(self, rows: int) -> "Gap":
        return replace(self, above={row + rows: value for row, value in self.above.items()})

    def without(self, rows: Collection[int]) -> "Gap":
        return replace(self, above={row: value for row, value in self.above.items() if row not in rows})

    def among(self, rows: Iterable[int]) -> "Gap":
        return replace(self, above={row: self.above[row] for row in rows if row in self.above})

    def doubts(self, given: object) -> Iterator[Problem]:
        """A later date would make the goods younger than the list may mean."""
        for row in self._doubted(given):
            message = Phrase(
                "%(column)s is blank. It may be %(above)s, as above it, or %(given)s, as in the form. "
                "Write the date.",
                column=self.column,
                above=self.above[row],
                given=given,
            )
            yield Problem(message, self.key, row=row)

    def _doubted(self, given: object) -> list[int]:
        if self.is_carried or not isinstance(given, date):
            return []
        return [row for row, value in self.above.items() if value and value < given]

    def note(self, given: object, differs: Callable[[Any], bool]) -> Phrase | None:
        """Which value the rows have, where the form gives one."""
        if not given:
            return None
        if not self.is_carried:
            rows = self.above.keys() - self._doubted(given)
            message = Phrase(
                "“%(column)s” is blank in rows %(rows)s, which were given the form's value: %(given)s.",
                column=self.column,
                rows=ranges(rows),
                given=given,
            )
            return message if rows else None
        others = dict.fromkeys(filter(differs, dict.fromkeys(self.above.values())))
        message = Phrase(
            "“%(column)s” is blank in rows %(rows)s. The value above them was used (%(used)s), "
            "and not the form's (%(given)s).",
            column=self.column,
            rows=ranges(row for row, value in self.above.items() if value in others),
            used=some_of(others),
            given=given,
        )
        return message if others else None

    def plainly(self) -> Phrase:
        return Phrase("“%(column)s” is blank in rows %(rows)s.", column=self.column, rows=ranges(self.above))


def some_of(values: Collection[object]) -> str:
    return ", ".join([*map(shown, list(values)[:MOST_NAMED]), *["…"] * (len(values) > MOST_NAMED)])


def gaps_in(
    key: str, column: str, sheets: Iterable[Iterable[tuple[int, Any]]], carried: Collection[int]
) -> Iterator[Gap]:
    """`sheets` hold each row's number and value, in order. Nothing stands above a sheet's first row."""
    blank: dict[int, Any] = {}
    taken: dict[int, Any] = {}
    is_filled = False
    for cells in sheets:
        above = None
        for row, value in cells:
            if not value:
                blank[row] = above
                continue
            above, is_filled = value, True
            if row in carried:
                taken[row] = value
    if blank and is_filled:
        yield Gap(key, column, blank)
    if taken:
        yield Gap(key, column, taken, is_carried=True)
