"""Replaying a pickup's shipments day by day, to find how each of its warrants stands. It saves nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Self

from receipts.pickups.assessment import assess_stage, stages_of
from receipts.pickups.fitting import Holdings
from receipts.pickups.kinds import Kinds
from receipts.pickups.models import Pickup, PickupWarrant, Shipment
from receipts.pickups.sharing import Shares, share_day
from toolkit.actors import Actor
from toolkit.clock import DAY

Ending = PickupWarrant.Ending


class Replay:
    def __init__(
        self,
        pickup: Pickup,
        items: Sequence[PickupWarrant],
        *,
        keep_over: bool,
        collected_first: bool = False,
    ) -> None:
        """With `collected_first`, a termination gets only what the loads after the window leave."""
        self.pickup, self.kinds = pickup, Kinds(pickup.book)
        self.keep_over, self.collected_first = keep_over, collected_first
        self.items = [PickupWarrant(pk=item.pk, pickup=pickup, warrant=item.warrant) for item in items]
        self.lines: dict[Shipment, Shares] = {}
        self.held: Holdings = {}

    def run(self, actor: Actor, shipments: Sequence[Shipment], ended_day: date) -> Self:
        """The shipments are in day order, and each is given its `counted`."""
        window_end = self.pickup.window_end.value
        in_window = [shipment for shipment in shipments if shipment.day <= window_end]
        late = shipments[len(in_window) :]
        self._ship(shipments if self.collected_first else in_window)
        at_close = None
        if ended_day >= window_end:
            at_close = assess_stage(actor, self.pickup, stages_of(self.pickup, in_window)[-1], window_end)
            # Days given back for the exchange's slip do not keep the goods the owner's for longer.
            self._terminate(at_close.terminated, window_end - self.pickup.days_given_back * DAY)
        if not self.collected_first:
            self._ship(late)
        if at_close and at_close.lapsed and at_close.lapse_cancels:
            for item in self._open():
                item.closed_on, item.ending = window_end, Ending.LAPSED
        return self

    def _open(self) -> list[PickupWarrant]:
        return [item for item in self.items if item.closed_on is None]

    def _ship(self, shipments: Sequence[Shipment]) -> None:
        for loads in _taken_together(shipments):
            sharing = share_day(self.kinds, self._open(), loads, self.held, keep_over=self.keep_over)
            for item, share in sharing.given.items():
                item.shipped += share
            for item in sharing.finished:
                item.closed_on, item.ending = loads[0].day, Ending.SHIPPED
            _count(loads, sum((item.remaining for item in sharing.finished), Decimal(0)))
            self.lines |= sharing.lines
            self.held = sharing.held

    def _terminate(self, quantity: Decimal, day: date) -> None:
        for item in reversed(self._open()):
            item.terminated = min(item.remaining, quantity)
            quantity -= item.terminated
            if not item.remaining:
                item.closed_on, item.ending = day, Ending.TERMINATED


def _taken_together(shipments: Sequence[Shipment]) -> Iterator[list[Shipment]]:
    """A day that was served load by load stays so until a load of it is logged or corrected, since
    otherwise an upgrade would restore cancelled warrants and post charges by itself.
    """
    for _day, found in groupby(shipments, lambda shipment: shipment.day):
        loads = list(found)
        yield from [loads] if any(load.logged_on for load in loads) else ([load] for load in loads)


def _count(loads: Sequence[Shipment], short: Decimal) -> None:
    """The day's last load bears what the finished warrants are short, or over.

    Among sizes, the least shipped is made up and the most shipped cut down, whichever came last.
    """
    by_size: dict[Decimal | None, Decimal] = defaultdict(Decimal)
    for load in loads:
        by_size[load.size] += load.quantity
    for load in sorted(loads, key=lambda one: (by_size[one.size] * short, one.size or 0, -one.pk)):
        load.counted = max(load.quantity + short, Decimal(0))
        short -= load.counted - load.quantity
