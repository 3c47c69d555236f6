"""What a factory answers for. Issues and pickups belong to a higher app, which supplies the answers."""

from datetime import date
from decimal import Decimal
from typing import Protocol

from warehouses.facilities.models import Facility


class Liabilities(Protocol):
    def goods(self, facility: Facility, day: date) -> dict[str, Decimal]:
        """Tonnes of each product under open issues or still to be shipped."""

    def money(self, facility: Facility) -> Decimal:
        """Unpaid charges that its guarantees stand behind."""

    def cancelled_since(self, facility: Facility, day: date) -> bool:
        """Whether any of its warrants was cancelled on or after the day."""


_sources: list[Liabilities] = []


def supply(source: Liabilities) -> None:
    _sources[:] = [source]


def liabilities() -> Liabilities:
    return _sources[0]
