"""The grouping's view of pieces and warrants, in whole numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

MILLION = 1_000_000


class Item(NamedTuple):
    """`gap` is the scale's reading less the label. `day` is 0 throughout where dates do not matter."""

    key: int
    weight: int
    label: int
    gap: int
    day: int


class Bin(NamedTuple):
    items: tuple[Item, ...]
    weight: int
    label: int
    gap: int
    first_day: int
    last_day: int


def bin_of(items: Iterable[Item]) -> Bin:
    held = tuple(items)
    if not held:
        return Bin((), 0, 0, 0, 0, 0)
    _, weights, labels, gaps, days = zip(*held, strict=True)
    return Bin(held, sum(weights), sum(labels), sum(gaps), min(days), max(days))


@dataclass(frozen=True)
class Limits:
    lowest: int
    highest: int
    span: int = 1
    gap_per_million: int = 0

    def weight_fault(self, weight: int) -> int:
        return max(self.lowest - weight, weight - self.highest, 0)

    def gap_fault(self, gap: int, label: int) -> int:
        return max(abs(gap) - label * self.gap_per_million // MILLION, 0)

    def fault(self, found: Bin) -> tuple[int, int]:
        return self.weight_fault(found.weight), self.gap_fault(found.gap, found.label)

    def allow(self, found: Bin) -> bool:
        return self.fault(found) == (0, 0) and found.last_day - found.first_day < self.span
