"""Forced reduction: the unfilled orders of those who lose most are matched with those who gain."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from rulebook.errors import Problem, refuse_if_any
from rulebook.fields import excerpt
from rulebook.numbers import percent_of, pro_rata
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working


@dataclass(frozen=True)
class Order:
    """`loss` is on the net position, in CNY a unit of goods."""

    id: str
    lots: int
    loss: Decimal


@dataclass(frozen=True)
class Position:
    """`gain` is on the net position, in CNY a unit of goods."""

    id: str
    lots: int
    gain: Decimal
    hedge: bool = False


@dataclass(frozen=True)
class Tier:
    label: Phrase
    ids: tuple[str, ...]
    held: int
    closed: int


@dataclass(frozen=True)
class Reduction:
    closed: dict[str, int]  # for every order and position, by id
    served: tuple[str, ...]  # the orders that lose enough to take part
    tiers: tuple[Tier, ...]
    matched: Working[int]
    unfilled: int


def forced_reduction(
    book: Rulebook, settlement: Decimal, orders: Sequence[Order], positions: Sequence[Position]
) -> Reduction:
    _check(orders, positions)
    rule = book.risk.reduction
    threshold = percent_of(settlement, rule.percent)
    waiting = {order.id: order.lots for order in orders if order.loss >= threshold}
    asked = sum(waiting.values())
    closed = dict.fromkeys([*(order.id for order in orders), *(position.id for position in positions)], 0)
    tiers = []
    for label, members in _tiers(book, settlement, positions):
        held = [position.lots for position in members]
        lots = min(sum(held), sum(waiting.values()))
        closed.update(zip((position.id for position in members), pro_rata(lots, held), strict=True))
        for name, share in zip(waiting, pro_rata(lots, list(waiting.values())), strict=True):
            closed[name] += share
            waiting[name] -= share
        tiers.append(Tier(label, tuple(position.id for position in members), sum(held), lots))
    unfilled = sum(waiting.values())
    inputs = (
        (Phrase("Settlement price"), settlement),
        (Phrase("Least loss that is served"), threshold),
        (Phrase("Lots to be closed"), asked),
        *((tier.label, tier.closed) for tier in tiers),
    )
    formula = Phrase("Orders are served from each tier in turn, pro rata on both sides")
    matched = Working(asked - unfilled, formula, inputs, book.cite(rule))
    return Reduction(closed, tuple(waiting), tuple(tiers), matched, unfilled)


def _tiers(
    book: Rulebook, settlement: Decimal, positions: Sequence[Position]
) -> list[tuple[Phrase, list[Position]]]:
    rule = book.risk.reduction
    high, low = percent_of(settlement, rule.percent), percent_of(settlement, rule.second_tier_percent)
    general = [position for position in positions if not position.hedge]
    return [
        (
            Phrase("General positions gaining at least %(percent)s%%", percent=rule.percent),
            [position for position in general if position.gain >= high],
        ),
        (
            Phrase("General positions gaining at least %(percent)s%%", percent=rule.second_tier_percent),
            [position for position in general if low <= position.gain < high],
        ),
        (
            Phrase("General positions gaining less than %(percent)s%%", percent=rule.second_tier_percent),
            [position for position in general if 0 < position.gain < low],
        ),
        (
            Phrase("Hedges gaining at least %(percent)s%%", percent=rule.percent),
            [position for position in positions if position.hedge and position.gain >= high],
        ),
    ]


def _check(orders: Sequence[Order], positions: Sequence[Position]) -> None:
    seen: Counter[str] = Counter()
    problems = []
    sides: dict[str, Sequence[Order | Position]] = {"orders": orders, "positions": positions}
    for field, entries in sides.items():
        for entry in entries:
            seen[entry.id] += 1
            if seen[entry.id] == 2:
                message = Phrase("“%(id)s” names more than one order or position.", id=excerpt(entry.id))
                problems.append(Problem(message, field))
            if entry.lots < 0:
                problems.append(Problem(Phrase("“%(id)s” has negative lots.", id=excerpt(entry.id)), field))
    refuse_if_any(problems)
