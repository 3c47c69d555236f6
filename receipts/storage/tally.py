from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any, Generic, TypeVar

from toolkit.clock import DAY

K = TypeVar("K", bound=tuple[Any, ...])


class Tally(Generic[K]):
    """Quantities over runs of days, added up by key without visiting each day."""

    def __init__(self) -> None:
        self._changes: dict[K, dict[date, Decimal]] = defaultdict(lambda: defaultdict(Decimal))

    def add(self, key: K, first: date, last: date, quantity: Decimal) -> None:
        if first <= last:
            self._changes[key][first] += quantity
            self._changes[key][last + DAY] -= quantity

    def runs(self) -> Iterator[tuple[K, date, date, Decimal]]:
        """In order, each longest run of days at one quantity other than zero."""
        for key, by_day in sorted(self._changes.items()):
            quantity = Decimal(0)
            for first, after in pairwise(sorted(day for day, change in by_day.items() if change)):
                quantity += by_day[first]
                if quantity:
                    yield key, first, after - DAY, quantity
