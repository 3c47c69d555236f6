"""Made-up lawful particulars for a shipment of any product."""

from datetime import date
from decimal import Decimal
from typing import Any

from portal.demo.cast import BRAND, PRODUCER
from receipts.pickups.models import Pickup
from rulebook.pickup.goods import details_needed
from toolkit.clock import DAY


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
