"""Sharing one day's loads among a pickup's warrants. Only totals count, not how they were split (R12)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from receipts.pickups.models import PickupWarrant, Shipment
from receipts.shares import even_shares
from rulebook.errors import Refusal
from rulebook.pickup.goods import span_problems
from rulebook.schema import Rulebook
from rulebook.text import Phrase

Shares = dict[PickupWarrant, Decimal]
Span = tuple[date, date]


class Overweight(Refusal):
    def __init__(self, book: Rulebook, day: date, *, due: Decimal, most: Decimal, weight: Decimal) -> None:
        message = Phrase(
            "On %(day)s the warrants take %(due)s t, and at most %(most)s t. "
            "That day's loads would come to %(weight)s t.",
            day=day,
            due=due,
            most=most,
            weight=weight,
        )
        super().__init__(message, field="quantity", citation=book.cite(book.over_short))
        self.day, self.excess = day, weight - most


def share_day(
    book: Rulebook,
    items: Sequence[PickupWarrant],
    loads: Sequence[Shipment],
    spans: dict[PickupWarrant, Span],
    *,
    keep_over: bool,
) -> "Sharing":
    """`items` are open as the day begins, and `spans` has the dates of the goods that they already hold.

    Unlike goods, in age or in origin, that cannot be pooled are served lot by lot, or else load by load.
    """
    failed: list[Sharing | Overweight] = []
    for turns in _ways(book, loads):
        sharing = Sharing(book, items, loads, dict(spans), keep_over)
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


def _ways(book: Rulebook, loads: Sequence[Shipment]) -> Iterator[list[list[Shipment]]]:
    """Loads that are alike take one turn. Those with the least freedom go first."""

    def limit(load: Shipment) -> Decimal:
        return book.over_short_limit(book.warrant.quantity, load.origin)

    def names(load: Shipment) -> tuple[Any, ...]:
        return not load.named, len(load.named), sorted(load.named)

    def turns(kind_of: Callable[[Shipment], Any]) -> list[list[Shipment]]:
        in_order = sorted(loads, key=lambda load: (kind_of(load), _dates(load), load.pk))
        return [list(turn) for _kind, turn in groupby(in_order, kind_of)]

    yield turns(lambda load: (names(load), limit(load)))
    yield turns(lambda load: (limit(load), names(load), _dates(load)))
    yield [[load] for load in loads]


def _dates(load: Shipment) -> Span:
    return load.goods_date or date.min, load.last_produced_on or load.goods_date or date.min


@dataclass
class Sharing:
    """What a day's loads give to each warrant. The warrants themselves are left as they were."""

    book: Rulebook
    items: Sequence[PickupWarrant]
    loads: Sequence[Shipment]
    spans: dict[PickupWarrant, Span]
    keep_over: bool
    """Whether a lawful over weight stays on the warrants just finished, instead of starting the next."""
    given: Shares = field(default_factory=lambda: defaultdict(Decimal))
    finished: set[PickupWarrant] = field(default_factory=set)
    lines: dict[Shipment, Shares] = field(default_factory=lambda: defaultdict(dict))

    @property
    def keeps_spans(self) -> bool:
        dated = (item for item in self.given if item in self.spans)
        return not any(any(span_problems(self.book, "", *self.spans[item])) for item in dated)

    def serve(self, turn: Sequence[Shipment]) -> None:
        waiting = [item for item in self.items if item not in self.finished]
        smallest = min((item.owed for item in waiting), default=Decimal(0))
        tolerance = self.book.over_short_limit(smallest, turn[0].origin)
        shares = self._shares(turn, waiting, tolerance)
        for item, share in shares.items():
            self.given[item] += share
            if self._due(item) <= tolerance:
                self.finished.add(item)
        self._pour(turn, shares)

    def _due(self, item: PickupWarrant) -> Decimal:
        return item.remaining - self.given.get(item, 0)

    def _shares(self, turn: Sequence[Shipment], waiting: list[PickupWarrant], tolerance: Decimal) -> Shares:
        quantity = sum((load.quantity for load in turn), Decimal(0))

        def room(item: PickupWarrant) -> Decimal:
            done = item in self.finished
            limit = self.book.over_short_limit(item.owed, turn[0].origin) if done else tolerance
            return max(self._due(item) + limit, Decimal(0))

        for served, are_named in self._choices(turn, waiting, quantity, tolerance):
            if quantity > sum(map(room, served)):
                continue
            if not self.finished.isdisjoint(served):
                return _in_order({item: room(item) for item in served}, quantity)
            dues = {item: self._due(item) for item in served}
            return _spread(dues, quantity, tolerance if are_named else Decimal(0))
        weight = sum((load.quantity for load in self.loads), Decimal(0))
        raise Overweight(
            self.book,
            turn[0].day,
            due=sum((item.remaining for item in self.items), Decimal(0)),
            most=sum(self.given.values(), Decimal(0)) + sum(map(room, self.items)),
            weight=weight,
        )

    def _choices(
        self, turn: Sequence[Shipment], waiting: list[PickupWarrant], quantity: Decimal, tolerance: Decimal
    ) -> Iterator[tuple[list[PickupWarrant], bool]]:
        """The warrants that may take a turn, best first, and whether they are just those that it names."""
        by_warrant = {item.warrant_id: item for item in self.items}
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
        yield [*queue, *(item for item in self.items if item in self.finished)], False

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
                if load.goods_date:
                    dates = (*self.spans.get(item, ()), *_dates(load))
                    self.spans[item] = min(dates), max(dates)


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
