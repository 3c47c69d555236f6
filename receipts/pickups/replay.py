"""Replaying a pickup's shipments day by day, to find how each of its warrants stands. It saves nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Self

from receipts.pickups.assessment import assess_stage, stages_of
from receipts.pickups.fitting import Holdings
from receipts.pickups.kinds import Kinds, differences
from receipts.pickups.models import Pickup, PickupWarrant, Shipment
from receipts.pickups.no_room import Overweight, after_cancelling
from receipts.pickups.sharing import Shares, Sharing, share_day
from receipts.pickups.shifting import Shifting
from toolkit.actors import Actor
from toolkit.clock import DAY

Ending = PickupWarrant.Ending


class Replay:
    def __init__(
        self,
        pickup: Pickup,
        items: Sequence[PickupWarrant],
        kinds: Kinds,
        *,
        keep_over: bool,
        collected_first: bool = False,
    ) -> None:
        """With `collected_first`, a termination gets only what the loads after the window leave."""
        self.pickup, self.kinds = pickup, kinds
        self.keep_over, self.collected_first = keep_over, collected_first
        self.items = [PickupWarrant(pk=item.pk, pickup=pickup, warrant=item.warrant) for item in items]
        self.lines: dict[Shipment, Shares] = {}
        self.held: Holdings = {}
        self.shifts = kinds.are_several

    def run(self, actor: Actor, shipments: Sequence[Shipment], ended_day: date) -> Self:
        """The shipments are in day order, and each is given its `counted`."""
        window_end = self.pickup.window_end.value
        in_window = [shipment for shipment in shipments if shipment.day <= window_end]
        late = shipments[len(in_window) :]
        self._ship(shipments if self.collected_first else in_window)
        if not late:
            self._finish_short(shipments, ended_day)
        # A termination is measured as the window ends, so later loads may not recount the days before.
        self.shifts &= not self.pickup.termination_lodged_on
        at_close = None
        if ended_day >= window_end:
            at_close = assess_stage(actor, self.pickup, stages_of(self.pickup, in_window)[-1], window_end)
            # Days given back for the exchange's slip do not keep the goods the owner's for longer.
            self._terminate(at_close.terminated, window_end - self.pickup.days_given_back * DAY)
        if not self.collected_first:
            self._ship(late)
        if late:
            self._finish_short(shipments, ended_day)
        if at_close and at_close.lapsed and at_close.lapse_cancels:
            for item in self._open():
                item.closed_on, item.ending = window_end, Ending.LAPSED
        return self

    def _open(self) -> list[PickupWarrant]:
        return [item for item in self.items if item.closed_on is None]

    def _ship(self, shipments: Sequence[Shipment]) -> None:
        for loads in _taken_together(shipments):
            sharing = self._share(loads)
            for item, share in sharing.given.items():
                item.shipped += share
            for item in sharing.finished:
                item.closed_on, item.ending = loads[0].day, Ending.SHIPPED
            _count(loads, sum((item.remaining for item in sharing.finished), Decimal(0)))
            self.lines |= sharing.lines
            self.held = sharing.held

    def _share(self, loads: Sequence[Shipment]) -> Sharing:
        def share(keep_over: bool) -> Sharing:
            return share_day(self.kinds, self._open(), loads, self.held, keep_over=keep_over)

        if self.shifts:
            for keep_over in dict.fromkeys((self.keep_over, True)):
                with suppress(Overweight):
                    return share(keep_over)
            shifting = Shifting(self.kinds, self.items, self.lines)
            shifting.make_room()
            self._apply(shifting)
        try:
            return share(self.keep_over or self.shifts)
        except Overweight as refusal:
            raise self._advised(refusal) from None

    def _finish_short(self, shipments: Sequence[Shipment], ended_day: date) -> None:
        """Only if that ends the pickup, and not before the plan's last day: more trucks may be coming."""
        if not (self.shifts and self._open()):
            return
        if max(shipments[-1].day, ended_day) < max(planned.day for planned in self.pickup.plan.all()):
            return
        shifting = Shifting(self.kinds, self.items, self.lines)
        if shifting.spread_short_weights():
            for item in shifting.open:
                item.closed_on, item.ending = max(load.day for load in shifting.taken[item]), Ending.SHIPPED
            self._apply(shifting)

    def _apply(self, shifting: Shifting) -> None:
        self.lines, self.held = shifting.apply()
        short: dict[date | None, Decimal] = defaultdict(Decimal)
        for item in self.items:
            short[item.closed_on] += item.remaining
        for loads in _taken_together(sorted(self.lines, key=lambda load: (load.day, load.pk))):
            _count(loads, short[loads[0].day])

    def _advised(self, refusal: Overweight) -> Overweight:
        """With what to do, if the latest warrant cancelled with such goods had room for more."""
        load, kinds = refusal.loads[-1], self.kinds

        def are_alike(item: PickupWarrant) -> bool:
            return not differences(self.held[item].traits, kinds.of(load), kinds.alike(load.origin))

        for item in reversed([one for one in self.items if one.ending == Ending.SHIPPED and are_alike(one)]):
            most = item.owed + kinds.book.over_short_limit(item.owed, load.origin)
            if item.shipped < most and item.closed_on != load.day:
                carried = not self.shifts and any(
                    other.closed_on != item.closed_on and are_alike(other)
                    for earlier, shares in self.lines.items()
                    if earlier.day == item.closed_on
                    for other in shares
                )
                return after_cancelling(refusal, item, most, carried_forward=carried)
        return refusal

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
