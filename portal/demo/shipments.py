"""Made-up trucks from a factory, and lawful particulars for any product."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files.base import ContentFile

from portal.demo.cast import BRAND, PRODUCER, Cast
from receipts.pickups.models import Pickup
from receipts.pickups.trucks import log_trucks
from rulebook.pickup.goods import details_needed
from toolkit import clock
from toolkit.clock import DAY

TRUCKLOAD = Decimal(32)


def particulars(pickup: Pickup, day: date) -> dict[str, Any]:
    offered = {
        "goods_date": min(day, pickup.pickup_day) - 5 * DAY,
        "size": Decimal(20),
        "producer": PRODUCER,
        "certificate": "示例-0001",
        "temperature": Decimal(145),
        "sample_seal": "示例-封0001",
    }
    needed = {name: offered[name] for name in details_needed(pickup.book, pickup.quantity, "domestic")}
    return needed | ({"brand": BRAND} if "producer" in needed else {})


def trucks_of(weights: Iterable[Decimal]) -> list[dict[str, Any]]:
    return [{"vehicle": f"示例{number:05d}", "quantity": weight} for number, weight in enumerate(weights, 1)]


def truckloads(quantity: Decimal) -> list[Decimal]:
    """Full trucks, and one with the rest."""
    full, rest = divmod(quantity, TRUCKLOAD)
    return [TRUCKLOAD] * int(full) + [rest] * bool(rest)


def send_trucks(cast: Cast, pickup: Pickup, weights: Iterable[Decimal]) -> None:
    today = clock.today()
    log_trucks(cast.factory, pickup, day=today, trucks=trucks_of(weights), **particulars(pickup, today))


def truck_list(weights: Iterable[Decimal]) -> ContentFile[bytes]:
    rows = (f"{truck['vehicle']},{truck['quantity']}\n" for truck in trucks_of(weights))
    return ContentFile(f"车号,净重(t)\n{''.join(rows)}".encode("utf-8-sig"), "trucks.csv")
