"""The freezes queued on a warrant, in one cell: authority|document number|last day, for each in its turn."""

import csv
from collections.abc import Iterable
from datetime import date
from io import StringIO
from typing import NamedTuple


class Order(NamedTuple):
    authority: str
    reference: str
    ends_on: date | None


def write_queue(orders: Iterable[Order]) -> str:
    text = StringIO()
    csv.writer(text, delimiter="|", lineterminator="").writerow(part for order in orders for part in order)
    return text.getvalue()


def read_queue(text: str) -> list[Order]:
    """Raises ValueError if it is not in that form."""
    parts = [part.strip() for part in next(csv.reader([" ".join(text.splitlines())], delimiter="|"))]
    orders = [
        Order(authority, reference, date.fromisoformat(day) if day else None)
        for authority, reference, day in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]
    if not all(0 < len(one.authority) <= 120 and len(one.reference) <= 80 for one in orders):
        raise ValueError(text)
    return orders
