"""One page of a list, without counting a million rows to show fifty."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from toolkit.db.reading import count_up_to

PAGE_SIZE = 50
COUNTED_AHEAD = 1000
"""Rows are counted this far from the start of the page, and no further."""
LONGEST_NUMBER = 9


@dataclass(frozen=True)
class Page:
    records: Sequence[Any]
    number: int
    size: int
    count: int
    capped: bool
    """Whether there are more than `count`."""

    @property
    def first(self) -> int:
        return (self.number - 1) * self.size + 1

    @property
    def last(self) -> int:
        return self.first + len(self.records) - 1

    @property
    def has_next(self) -> bool:
        return self.capped or self.last < self.count

    @property
    def total(self) -> str:
        return f"{self.count}+" if self.capped else str(self.count)

    @property
    def links(self) -> list[int | None]:
        """The first page, this one, its neighbours and the last if it is known. None stands for a gap."""
        final = -(-self.count // self.size)
        near = range(max(self.number - 1, 1), min(self.number + 1, final) + 1)
        numbers = sorted({1, *near, *(() if self.capped else (max(final, 1),))})
        links: list[int | None] = []
        for before, number in zip([0, *numbers], numbers, strict=False):
            links += [None, number] if number - before > 2 else range(before + 1, number + 1)
        return [*links, None] if self.capped else links


def whole_number(text: str | None) -> int | None:
    """Above zero, or else None."""
    return int(text) or None if text and text.isdecimal() and len(text) <= LONGEST_NUMBER else None


def page_of(rows: QuerySet[Any], number: int, size: int = PAGE_SIZE, *, exact: bool = False) -> Page | None:
    """None for a page past the end."""
    skipped = (number - 1) * size
    cap = skipped + COUNTED_AHEAD
    if tuple(rows.query.order_by) == ("-pk",):
        records = list(_joined_last(rows, skipped, size))
        count = skipped + len(records) if len(records) < size else count_up_to(rows, cap + 1)
    else:
        # One sort of bare keys gives the count too, and only the rows that are shown are joined.
        keys = list(rows.values_list("pk", flat=True)[skipped : cap + 1])
        found = {record.pk: record for record in rows.order_by().filter(pk__in=keys[:size])}
        records, count = [found[key] for key in keys[:size] if key in found], skipped + len(keys)
    if not records and number > 1:
        return None
    if exact and count > cap:
        return Page(records, number, size, rows.count(), False)
    return Page(records, number, size, min(count, cap), count > cap)


def _joined_last(rows: Any, skipped: int, size: int) -> QuerySet[Any]:
    """Where it expects few rows, the database would join all that match before it picks the page."""
    if rows.query.annotations or not rows.query.where:
        return rows[skipped : skipped + size]
    shown = rows.model._default_manager.filter(pk__in=rows.values("pk")[skipped : skipped + size])
    shown.query.select_related = rows.query.select_related
    return shown.prefetch_related(*rows._prefetch_related_lookups).order_by("-pk")


def nearest_page(rows: QuerySet[Any], asked: str | None) -> Page:
    """For people: nonsense gives the first page, and a page past the end the last."""
    number = whole_number(asked) or 1
    while (page := page_of(rows, number)) is None:
        number = max(min(-(-rows.count() // PAGE_SIZE), number - 1), 1)
    return page
