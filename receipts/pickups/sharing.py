"""Sharing one day's loads among a pickup's warrants. Only totals count, not how they were split (R12)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from receipts.pickups.fitting import NOTHING, Earmarks, Holdings, earmarks, fitting
from receipts.pickups.kinds import Kinds, Span, differences
from receipts.pickups.models import PickupWarrant, Shipment
from receipts.pickups.no_room import Overweight, none_of_its_kind, too_heavy, too_heavy_for_its_kind, unlike
from receipts.shares import even_shares
from rulebook.pickup.goods import span_problems
from rulebook.schema import Rulebook

Shares = dict[PickupWarrant, Decimal]


def share_day(
    kinds: Kinds,
    items: Sequence[PickupWarrant],
    loads: Sequence[Shipment],
    held: Holdings,
    *,
    keep_over: bool,
) -> "Sharing":
    """`items` are open as the day begins, and `held` has the goods that they already hold.

    Each kind of goods has warrants of its own. Goods that cannot be pooled for their age or origin are
    served lot by lot, or else load by load.
    """
    failed: list[Sharing | Overweight] = []
    earmarked = earmarks(kinds, items, held, loads, keep_over=keep_over)
    for turns in _ways(kinds, loads):
        sharing = Sharing(kinds, items, loads, dict(held), keep_over, earmarked)
        try:
            for turn in turns:
                sharing.serve(turn)
        except Overweight as refusal:
            failed.append(refusal)
            continue
        if sharing.keeps_spans:
            return sharing
        failed.append(sharing)
    if isinstance(failed[0], Overweight):
        raise failed[0]
    # The check of the shipment names the warrant whose span is broken.
    return failed[0]


def _ways(kinds: Kinds, loads: Sequence[Shipment]) -> Iterator[list[list[Shipment]]]:
    """Loads that are alike take one turn. Those with the least freedom go first."""
    book = kinds.book

    def limit(load: Shipment) -> Decimal:
        return book.over_short_limit(book.warrant.quantity, load.origin)

    def names(load: Shipment) -> tuple[Any, ...]:
        traits = kinds.of(load)
        return not load.named, len(load.named), sorted(load.named), -len(traits), sorted(traits.items())

    def turns(kind_of: Callable[[Shipment], Any]) -> list[list[Shipment]]:
        in_order = sorted(loads, key=lambda load: (kind_of(load), _dates(load), load.pk))
        return [list(turn) for _kind, turn in groupby(in_order, kind_of)]

    yield turns(lambda load: (names(load), limit(load)))
    yield turns(lambda load: (limit(load), names(load), _dates(load)))
    yield [[load] for load in loads]


def _dates(load: Shipment) -> Span:
    first = load.produced_on or load.goods_date or date.min
    return first, load.last_produced_on or first


@dataclass
class Sharing:
    """What a day's loads give to each warrant. The warrants themselves are left as they were."""

    kinds: Kinds
    items: Sequence[PickupWarrant]
    loads: Sequence[Shipment]
    held: Holdings
    keep_over: bool
    """Whether a lawful over weight stays on the warrants just finished, instead of starting the next."""
    earmarked: Earmarks
    given: Shares = field(default_factory=lambda: defaultdict(Decimal))
    finished: set[PickupWarrant] = field(default_factory=set)
    lines: dict[Shipment, Shares] = field(default_factory=lambda: defaultdict(dict))

    @property
    def book(self) -> Rulebook:
        return self.kinds.book

    @property
    def keeps_spans(self) -> bool:
        held = (self.held.get(item, NOTHING) for item in self.given)
        return not any(any(span_problems(self.book, "", *one.span, one.origin)) for one in held if one.span)

    def serve(self, turn: Sequence[Shipment]) -> None:
        smallest = min((item.owed for item in self.items if item not in self.finished), default=Decimal(0))
        tolerance = self.book.over_short_limit(smallest, turn[0].origin)
        shares = self._shares(turn, tolerance)
        for item, share in shares.items():
            self.given[item] += share
            if self._due(item) <= tolerance:
                self.finished.add(item)
        self._pour(turn, shares)

    def _due(self, item: PickupWarrant) -> Decimal:
        return item.remaining - self.given.get(item, 0)

    def _shares(self, turn: Sequence[Shipment], tolerance: Decimal) -> Shares:
        quantity = sum((load.quantity for load in turn), Decimal(0))

        def room(item: PickupWarrant) -> Decimal:
            done = item in self.finished
            limit = self.book.over_short_limit(item.owed, turn[0].origin) if done else tolerance
            return max(self._due(item) + limit, Decimal(0))

        for fit in fitting(self.kinds, self.items, self.held, turn[0], self.earmarked):
            for served, are_named in self._choices(turn, fit, quantity, tolerance):
                if quantity > sum(map(room, served)):
                    continue
                if not self.finished.isdisjoint(served):
                    return _in_order({item: room(item) for item in served}, quantity)
                dues = {item: self._due(item) for item in served}
                return _spread(dues, quantity, tolerance if are_named else Decimal(0))
        if quantity <= (rooms := sum(map(room, self.items))):
            others = [item for item in self.items if room(item) and item not in fit]
            raise self._kept_out(turn, others, sum(map(room, fit), Decimal(0)))
        raise too_heavy(
            self.book,
            self.loads,
            due=sum((item.remaining for item in self.items), Decimal(0)),
            most=sum(self.given.values(), Decimal(0)) + rooms,
        )

    def _kept_out(
        self, turn: Sequence[Shipment], others: Sequence[PickupWarrant], room: Decimal
    ) -> Overweight:
        """Kinds are not served in the order logged, so the one at fault may already have had its turn."""
        kinds, traits = self.kinds, self.kinds.of(turn[0])
        for item in (item for item in others if self.earmarked.get(item) == traits):
            rivals = {
                load: shares[item]
                for load, shares in self.lines.items()
                if item in shares and differences(kinds.of(load), traits, kinds.alike(load.origin))
            }
            if rivals:
                problem = unlike(kinds, next(iter(rivals)), item.warrant, kinds.contents(turn))
                return none_of_its_kind(problem, list(rivals), sum(rivals.values(), Decimal(0)))
        if room:
            return too_heavy_for_its_kind(self.book, turn, room)
        problem = unlike(kinds, turn[0], others[0].warrant, self.held[others[0]])
        return none_of_its_kind(problem, turn, sum((load.quantity for load in turn), Decimal(0)))

    def _choices(
        self, turn: Sequence[Shipment], fit: Sequence[PickupWarrant], quantity: Decimal, tolerance: Decimal
    ) -> Iterator[tuple[list[PickupWarrant], bool]]:
        """The warrants that may take a turn, best first, and whether they are just those that it names."""
        by_warrant = {item.warrant_id: item for item in fit}
        waiting = [item for item in fit if item not in self.finished]
        named = [by_warrant[key] for key in min(load.named for load in turn) if key in by_warrant]
        first = [item for item in named if item not in self.finished]
        yield first, True
        yield [*first, *(item for item in named if item in self.finished)], True
        # On a day from before loads were taken together, a load too big for its names lost them.
        keeps_names = any(load.logged_on for load in self.loads)
        queue = list(dict.fromkeys([*first, *waiting])) if keeps_names else waiting
        if self.keep_over:
            yield self._finished_by(queue, quantity, tolerance), False
        yield queue, False
        yield [*queue, *(item for item in fit if item in self.finished)], False

    def _finished_by(
        self, queue: Sequence[PickupWarrant], quantity: Decimal, tolerance: Decimal
    ) -> list[PickupWarrant]:
        shares = _in_order({item: self._due(item) for item in queue}, quantity)
        return [item for item, share in shares.items() if self._due(item) - share <= tolerance]

    def _pour(self, turn: Sequence[Shipment], shares: Shares) -> None:
        """Oldest goods first, so that each warrant's goods are close in age."""
        unfilled = dict(shares)
        for load in turn:
            self.lines[load] = _in_order(unfilled, load.quantity)
            for item, share in self.lines[load].items():
                unfilled[item] -= share
                if not unfilled[item]:
                    del unfilled[item]
                self.held[item] = self.kinds.adding(load, self.held.get(item, NOTHING))


def _spread(dues: Shares, quantity: Decimal, short_each: Decimal) -> Shares:
    """An over weight is shared evenly, and so is one short by no more than `short_each` a warrant."""
    difference = quantity - sum(dues.values())
    if difference >= -short_each * len(dues):
        extras = even_shares(difference, len(dues))
        shares = {item: due + extra for (item, due), extra in zip(dues.items(), extras, strict=True)}
        if min(shares.values()) > 0:
            return shares
    return _in_order(dues, quantity)


def _in_order(rooms: Shares, quantity: Decimal) -> Shares:
    shares = {}
    for item, room in rooms.items():
        if not quantity:
            break
        if room:
            shares[item] = min(room, quantity)
            quantity -= shares[item]
    return shares
