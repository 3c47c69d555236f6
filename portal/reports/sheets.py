"""What a report comes to, before it is shown as a page, as JSON or as a file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet
from django_stubs_ext import StrOrPromise

Row = dict[str, Any]
Columns = Mapping[str, StrOrPromise]


@dataclass(frozen=True)
class Named:
    """A code for the API, with its name for people."""

    code: str
    name: object

    def __str__(self) -> str:
        return str(self.name)


@dataclass(frozen=True)
class QueriedRows:
    """Rows that stay in the database until a page, or an export, reads them."""

    query: QuerySet[Any, Any]
    shape: Callable[[Any], Row]

    def __len__(self) -> int:
        return self.query.count()

    def __getitem__(self, part: slice) -> list[Row]:
        return [self.shape(found) for found in self.query[part]]

    def __iter__(self) -> Iterator[Row]:
        return map(self.shape, self.query.iterator())


@dataclass(frozen=True)
class Sheet:
    columns: Columns
    rows: Sequence[Row] | QueriedRows
    """A row's `line` says what it is, if not an ordinary one: a subtotal or a total."""
    facts: Mapping[str, tuple[StrOrPromise, object]]
    """What the report covers, and its headline figures."""
    name: str
    """Tells its file from those of other days."""
    numeric: Sequence[str] = ()
    sections: Sequence[str] = ()
    """Columns that head a table on the page, instead of repeating in each row."""
    notes: Sequence[StrOrPromise] = ()
    opening: list[Row] = field(default_factory=list)
    closing: list[Row] = field(default_factory=list)
    """Rows around the others in a file, which has no other place for `facts`."""
