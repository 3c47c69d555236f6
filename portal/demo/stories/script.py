"""A story is a generator. `yield 20` sleeps until 20 days before today, and `yield 0` until today."""

from collections.abc import Iterator
from decimal import Decimal

Script = Iterator[int]
PRICE_GAP = range(1, 13)


def withheld_prices(days_ago: int) -> tuple[str, ...]:
    """Recent alumina prices are left out, so that one termination has to wait for its price."""
    return ("AO",) if days_ago in PRICE_GAP else ()


def tonnes(amount: int | str) -> Decimal:
    return Decimal(amount)
