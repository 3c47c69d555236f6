"""What a caller gets from a file."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rulebook.errors import Problem
from toolkit.files.account import Account


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    values: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key)


@dataclass(frozen=True, slots=True)
class Placed:
    """A row by its sheet and line, and its block."""

    at: tuple[int, int]
    block: int
    row: Row


@dataclass(frozen=True)
class Stated:
    """One figure of a total row. If it `is_count`, it is the number of rows, and `key` what they are."""

    row: int
    key: str
    figure: Decimal
    is_count: bool = False


@dataclass(frozen=True)
class Part:
    """A sheet, with those that continue it. Its rows and totals are numbered from `first` to `last`."""

    name: str
    first: int
    last: int


@dataclass
class Table:
    """Rows with a problem are left out of `rows`, and are in `rejected` with the cells that could be read.

    `keys` are the columns present, and `headers` their names in the file. `assumed_units` holds the
    weight columns in which a figure came without a unit. `skipped` counts the total, signature and
    repeated header rows. `unread` holds, by rejected row, the text of each cell that was not understood.
    `totals` are checked only if no row is rejected. `account` says what was read, and what was not.
    `carried` holds, by key, the rows whose blank was filled from above.
    """

    rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    keys: tuple[str, ...] = ()
    headers: dict[str, str] = field(default_factory=dict)
    assumed_units: dict[str, str] = field(default_factory=dict)
    skipped: int = 0
    rejected: list[Row] = field(default_factory=list)
    unread: dict[int, dict[str, str]] = field(default_factory=dict)
    totals: list[Stated] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    carried: dict[str, list[int]] = field(default_factory=dict)
    account: Account = field(default_factory=Account)
