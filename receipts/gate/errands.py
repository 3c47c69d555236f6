"""What a truck can come for: each kind of case, and the record that a truck leaves on it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Max

from receipts.outbound.models import Outbound, OutboundLoad
from receipts.pickups.models import Pickup, Shipment
from receipts.removals.models import Removal, RemovalLoad
from warehouses.declarations.models import Declaration
from warehouses.intake.models import Arrival

Days = tuple[date | None, date | None]
VOID = "void"


@dataclass(frozen=True)
class Errand:
    name: str
    """The field by which a visit, and a record, names the case."""
    model: Any
    steps: Mapping[str, str]
    """The states in which the case takes trucks, each with the action that a truck in the yard waits for."""
    record: Any
    records: str = "loads"
    day_field: str = "day"
    quantity_field: str = "weight"
    days: Callable[[Any], Days] = lambda _case: (None, None)
    """The first and the last on which a truck may come."""

    @property
    def inbound(self) -> bool:
        return self.model is Declaration

    def last_record(self, case: Any) -> int:
        return getattr(case, self.records).aggregate(last=Max("pk"))["last"] or 0


ERRANDS = (
    Errand(
        "declaration",
        Declaration,
        {Declaration.State.APPROVED: "log-arrival"},
        Arrival,
        records="arrivals",
        day_field="arrived_on",
        quantity_field="quantity",
        days=lambda case: (case.first_day, case.valid_through.value),
    ),
    Errand(
        "outbound",
        Outbound,
        {
            Outbound.State.APPLIED: "approve",
            Outbound.State.APPROVED: "check-collector",
            Outbound.State.VERIFIED: "load",
        },
        OutboundLoad,
        days=lambda case: (case.shipping_day, None),
    ),
    Errand(
        "removal",
        Removal,
        {Removal.State.APPLIED: "check-collector", Removal.State.VERIFIED: "load"},
        RemovalLoad,
    ),
    Errand(
        "pickup",
        Pickup,
        dict.fromkeys(Pickup.RUNNING, "ship"),
        Shipment,
        records="shipments",
        quantity_field="quantity",
    ),
)


def errand_of(case: Any) -> Errand:
    return next(errand for errand in ERRANDS if isinstance(case, errand.model))


def takes_trucks(case: Any) -> bool:
    return case.state in errand_of(case).steps
