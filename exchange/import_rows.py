"""Checking the rows of a register that is being imported, so that all problems are reported at once."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

from exchange.directory import Directory, N, candidates, fits_several
from exchange.import_gate import Subject, undecided
from exchange.import_remarks import remark_on_rows
from exchange.participants.models import the_exchange
from exchange.product_names import products_named
from rulebook.catalog import product_codes, versions
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.db.locking import lock_one
from toolkit.files import MAX_PROBLEMS, Column, Row, read_table, refuse_file_if_any, shown
from toolkit.files.account import Kind
from toolkit.files.cells import folded
from toolkit.files.units import GRAMS
from toolkit.forms.fields import half_width

T = TypeVar("T")
CODE = re.compile(r"[A-Z0-9][A-Z0-9_-]*")
FIRST_DAY, LAST_DAY = date(2000, 1, 1), date(2089, 12, 31)
# A brand or a warehouse may have been approved long before any warrant that is still about.
LONG_AGO = date(1950, 1, 1)
LARGEST, SMALLEST = Decimal(100_000_000), Decimal("0.000001")


def spellings(names: Mapping[T, Sequence[str]]) -> dict[str, T]:
    """From each value's other names, a map for `Cells.choice`. A value also answers to itself."""
    return {folded(name): value for value, others in names.items() for name in (str(value), *others)}


@cache
def product_spellings() -> dict[str, str]:
    books = [versions(code)[-1] for code in product_codes()]
    return spellings({book.code: (book.name_zh, book.name, f"{book.code} {book.name_zh}") for book in books})


class Register:
    """One file being imported. Imports wait for each other, so none works from a stale register."""

    def __init__(self, name: str, content: bytes, columns: Sequence[Column]) -> None:
        self.name, self.table = name, read_table(name, content, columns)
        self.problems = list(self.table.problems)
        self.headers = {column.key: column.label for column in columns} | self.table.headers
        self._first_rows: dict[object, int] = {}
        self._remarks: dict[tuple[Phrase, Kind], list[int]] = {}
        if not (self.table.rows or self.problems):
            self.problems.append(Problem(Phrase("It has a header, but no rows.")))
        lock_one(the_exchange())

    def rows(self) -> list["Cells"]:
        return [Cells(self, row) for row in self.table.rows]

    def first_row_with(self, key: object, row: int) -> int:
        return self._first_rows.setdefault(key, row)

    def require_all_decided(self, *subjects: Subject) -> None:
        """Refuse the file while something unread may decide title. `subjects` are what its columns cover."""
        self.problems += undecided(self.table, subjects)

    def accept_blanks(self, key: str) -> None:
        """Withdraw the reader's doubt about this column's blanks, where the import knows what they mean."""
        self.table.account.remarks = [
            remark
            for remark in self.table.account.remarks
            if remark.kind is not Kind.LEFT_BLANK or remark.about != key
        ]

    def note(self, row: int, what: Phrase, kind: Kind) -> None:
        self._remarks.setdefault((what, kind), []).append(row)

    def finish(self) -> None:
        for (what, kind), rows in self._remarks.items():
            remark_on_rows(self.table.account, rows, what, kind)
        refuse_file_if_any(self.name, self.problems)


@dataclass(slots=True)
class Cells:
    """One row. A reader that finds its cell wrong notes the problem and leaves `ok` false."""

    register: Register
    row: Row
    ok: bool = True

    def __getitem__(self, key: str) -> Any:
        return self.row.values.get(key)

    def has(self, key: str) -> bool:
        return key in self.register.table.keys

    def add(self, problem: Problem) -> None:
        self.ok = False
        if len(self.register.problems) <= MAX_PROBLEMS:
            self.register.problems.append(replace(problem, row=self.row.number))

    def fault(self, key: str, reason: Phrase, citation: Any = None) -> None:
        value = "" if self[key] is None else shown(self[key])
        message = Phrase(
            "%(column)s is “%(value)s”. %(reason)s",
            column=self.register.headers[key],
            value=value,
            reason=reason,
        )
        self.add(Problem(message, key, citation))

    def note(self, what: Phrase, kind: Kind = Kind.TEXT) -> None:
        self.register.note(self.row.number, what, kind)

    def note_unused(self, keys: Iterable[str], why: Phrase) -> None:
        for key in keys:
            if self[key] is not None:
                column = self.register.headers[key]
                self.note(Phrase("“%(column)s” was not used. %(why)s", column=column, why=why))

    @contextmanager
    def noting_refusals(self) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            for problem in refusal.problems:
                self.add(problem)

    def require_once(self, *identity: object) -> None:
        first = self.register.first_row_with(identity, self.row.number)
        if first != self.row.number:
            self.add(Problem(Phrase("Row %(row)s already gives this.", row=first)))

    def text(self, key: str, longest: int) -> str:
        return self._at_most(longest, key, self[key] or "")

    def _at_most(self, longest: int, key: str, value: str) -> str:
        if len(value) > longest:
            self.fault(key, Phrase("It may have at most %(limit)s characters.", limit=longest))
        return value

    def code(self, key: str, longest: int = 20) -> str:
        # Measured as it will be stored: one ß becomes SS.
        value = self._at_most(longest, key, half_width(self[key] or "").upper())
        if value and not CODE.fullmatch(value):
            self.fault(key, Phrase("Use letters, digits, hyphens and underscores."))
        return value

    def choice(self, key: str, choices: Mapping[str, T]) -> T | None:
        if self[key] is None:
            return None
        value = choices.get(folded(self[key]))
        if value is None:
            names = ", ".join(dict.fromkeys(map(str, choices.values())))
            self.fault(key, Phrase("It must be one of these, or its Chinese name: %(names)s.", names=names))
        return value

    def product(self) -> str | None:
        fitting = products_named(self["product"] or "")
        if len(fitting) > 1:
            self.fault("product", fits_several(", ".join(fitting)))
            return None
        return fitting[0] if fitting else self.choice("product", product_spellings())

    def record(self, key: str, directory: Directory[N], fits: Callable[[N], bool] | None = None) -> N | None:
        if self[key] is None:
            return None
        found = directory.find(self[key], fits)
        if len(found) == 1:
            return found[0]
        if found:
            self.fault(key, fits_several(candidates(found)))
        elif len(self.register.problems) < MAX_PROBLEMS and (alike := directory.resembling(self[key])):
            reason = Phrase(
                "Write a code or a whole name. These are like it: %(names)s.", names=candidates(alike)
            )
            self.fault(key, reason)
        else:
            self.fault(key, Phrase("Nothing in the register has this code or name. Import it first."))
        return None

    def day(self, key: str, latest: date = LAST_DAY, *, first: date = FIRST_DAY) -> date | None:
        value = self[key]
        if value and not first <= value <= latest:
            self.fault(key, Phrase("It must be from %(first)s to %(last)s.", first=first, last=latest))
        return value

    def weight(self, key: str, unit: str, least: Decimal = SMALLEST) -> Decimal | None:
        """From a column read in tonnes. Where the file names no unit, its figures are in the product's."""
        value = self[key]
        if value is None:
            return None
        if key not in self.register.table.assumed_units:
            value *= GRAMS["t"] / GRAMS[unit]
        if not least <= value <= LARGEST or value % SMALLEST:
            reason = Phrase(
                "It must be from %(least)s to %(most)s %(unit)s, with at most 6 decimals.",
                least=least,
                most=LARGEST,
                unit=unit,
            )
            self.fault(key, reason)
        return value
