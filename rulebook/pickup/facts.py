"""What is on record about a pickup."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from rulebook.calendar import require_supported
from rulebook.errors import Refusal
from rulebook.text import Phrase


@dataclass(frozen=True)
class PickupFacts:
    """Quantities are by day, with each finished warrant at its standard weight (R12)."""

    plan: Mapping[date, Decimal]
    shipments: Mapping[date, Decimal]
    arrived_on: date | None
    owner_fault_days: frozenset[date] = frozenset()
    terminate: bool = False
    price: Decimal | None = None
    factory_fault_days: frozenset[date] = frozenset()
    """Days whose shortfall a ruling gave to the factory, though the owner came late."""
    collected_goods_stand: bool = False
    """Whether goods that the owner took after the window stay out of a termination, and are compensated."""

    @property
    def pickup_day(self) -> date:
        return min(self.plan)

    @property
    def planned(self) -> Decimal:
        return sum(self.plan.values(), Decimal(0))

    @property
    def shipped(self) -> Decimal:
        return sum(self.shipments.values(), Decimal(0))

    @property
    def came_on(self) -> date | None:
        """The first day on which a check-in or a shipment shows the owner there (R9)."""
        days = [day for day, quantity in self.shipments.items() if quantity]
        return min([*days, self.arrived_on] if self.arrived_on else days, default=None)

    def known_on(self, day: date) -> "PickupFacts":
        return replace(
            self,
            shipments={on: quantity for on, quantity in self.shipments.items() if on <= day},
            arrived_on=self.arrived_on if self.arrived_on and self.arrived_on <= day else None,
            owner_fault_days=frozenset(on for on in self.owner_fault_days if on <= day),
            factory_fault_days=frozenset(on for on in self.factory_fault_days if on <= day),
        )

    def check(self) -> None:
        for field, quantities in (("plan", self.plan), ("shipments", self.shipments)):
            for day, quantity in quantities.items():
                require_supported(day, field)
                if not quantity.is_finite() or quantity < 0:
                    raise Refusal(Phrase("The quantity on %(day)s must be 0 or more.", day=day), field=field)
        if not self.plan or not self.plan[self.pickup_day]:
            raise Refusal(Phrase("The plan must start with a day that ships more than 0."), field="plan")
        if both := self.owner_fault_days & self.factory_fault_days:
            message = Phrase("%(day)s cannot be the fault of both sides.", day=min(both))
            raise Refusal(message, field="factory_fault_days")
        if self.shipped > self.planned:
            message = Phrase(
                "The shipments come to %(shipped)s, more than the plan's %(planned)s.",
                shipped=self.shipped,
                planned=self.planned,
            )
            raise Refusal(message, field="shipments")
        if self.price is not None and (not self.price.is_finite() or self.price <= 0):
            raise Refusal(Phrase("The price must be more than 0."), field="price")
