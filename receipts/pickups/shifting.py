"""Moving a kind's lawful over or short weight among its own warrants.

Each kind has a last warrant that no other kind can fill or relieve. A cancelled warrant stays within its
limit and takes nothing that left after its day, so no cancellation is undone (R12).
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import ROUND_CEILING, Decimal

from receipts.pickups.fitting import Holdings
from receipts.pickups.kinds import Contents, Kinds, differences
from receipts.pickups.models import PickupWarrant, Shipment
from receipts.pickups.sharing import Shares
from rulebook.pickup.goods import span_problems

KILOGRAM = Decimal("0.001")


class Shifting:
    """A draft, which changes nothing until it is applied."""

    def __init__(self, kinds: Kinds, items: Sequence[PickupWarrant], lines: dict[Shipment, Shares]) -> None:
        self.kinds, self.items = kinds, items
        self.finished = [item for item in items if item.ending == PickupWarrant.Ending.SHIPPED]
        self.finished.sort(key=lambda item: item.closed_on or date.max)
        self.open = [item for item in items if item.closed_on is None]
        self.short = {item: item.remaining for item in items}
        self.taken: dict[PickupWarrant, dict[Shipment, Decimal]] = {item: {} for item in items}
        for load, shares in lines.items():
            for item, share in shares.items():
                self.taken[item][load] = share
        self.held = {item: kinds.contents(self.taken[item]) for item in items}

    def make_room(self) -> None:
        """Cancelled warrants take back, up to their limits, what their days carried forward."""
        moved = True
        while moved:
            moved = False
            for place, target in enumerate(self.finished):
                for source in (*self.open, *self.finished[place + 1 :]):
                    room = self.short[target] + self._limit(target)
                    if room <= 0:
                        break
                    spare = self._limit(source) - self.short[source] if source.closed_on else room
                    moved |= self._move(source, target, min(room, spare))

    def spread_short_weights(self) -> bool:
        """Whether that brings every open warrant within its limit."""
        if not all(self.taken[item] for item in self.open):
            return False
        for target in self.open:
            sources = [item for item in self.finished if self._are_alike(self.held[item], self.held[target])]
            mean = sum((self.short[item] for item in sources), self.short[target]) / (len(sources) + 1)
            even = max(mean.quantize(KILOGRAM, ROUND_CEILING), Decimal(0))
            # Evenly if it can be, and otherwise from those whose loads are free to move.
            for level in (even, self._limit(target)):
                for source in reversed(sources):
                    spare = min(level, self._limit(source)) - self.short[source]
                    self._move(source, target, min(spare, self.short[target] - level))
            if self.short[target] > self._limit(target):
                return False
        return True

    def apply(self) -> tuple[dict[Shipment, Shares], Holdings]:
        lines: dict[Shipment, Shares] = defaultdict(dict)
        for item in self.items:
            item.shipped = item.owed - self.short[item]
            for load, share in self.taken[item].items():
                lines[load][item] = share
        return dict(lines), {item: held for item, held in self.held.items() if self.taken[item]}

    def _limit(self, item: PickupWarrant) -> Decimal:
        return self.kinds.book.over_short_limit(item.owed, self.held[item].origin)

    def _are_alike(self, one: Contents, other: Contents) -> bool:
        return not differences(one.traits, other.traits, self.kinds.alike(one.origin))

    def _may_take(self, item: PickupWarrant, load: Shipment) -> bool:
        if load.day > (item.closed_on or date.max) or (load.named and item.warrant_id not in load.named):
            return False
        kinds, held = self.kinds, self.held[item]
        if not self._are_alike(held, kinds.contents([load])):
            return False
        span = kinds.adding(load, held).span
        is_too_wide = span and any(span_problems(kinds.book, "", *span, load.origin))
        return not is_too_wide and not differences(kinds.promised_by(item.warrant), kinds.of(load))

    def _move(self, source: PickupWarrant, target: PickupWarrant, most: Decimal) -> bool:
        if most <= 0 or not self._are_alike(self.held[source], self.held[target]):
            return False
        left, giving, taking = most, self.taken[source], self.taken[target]
        for load in sorted(giving, key=lambda load: (load.day, load.pk), reverse=True):
            if left and self._may_take(target, load):
                share = min(left, giving[load])
                left -= share
                giving[load] -= share
                taking[load] = taking.get(load, Decimal(0)) + share
                self.held[target] = self.kinds.adding(load, self.held[target])
                if not giving[load]:
                    del giving[load]
                    self.held[source] = self.kinds.contents(giving)
        self.short[source] += most - left
        self.short[target] -= most - left
        return left < most
