"""The best grouping of a handful of pieces, found by trying them all."""

from collections.abc import Sequence
from functools import cache

from rulebook.grouping.bins import Bin, Item, Limits, bin_of

MOST_ITEMS = 12


def best_grouping(items: Sequence[Item], limits: Limits) -> list[Bin]:
    """A set of items is the bits of a number."""
    weights = [0]
    for item in items:
        weights += [weight + item.weight for weight in weights]
    lawful: dict[int, list[tuple[int, Bin]]] = {}
    for members, weight in enumerate(weights):
        if limits.lowest <= weight <= limits.highest:
            found = bin_of(item for place, item in enumerate(items) if members >> place & 1)
            if limits.allow(found):
                lawful.setdefault(members & -members, []).append((members, found))

    @cache
    def best(rest: int) -> tuple[int, int, tuple[Bin, ...]]:
        if weights[rest] < limits.lowest:
            return 0, 0, ()
        first = rest & -rest
        options = []
        for members, found in lawful.get(first, ()):
            if members & rest == members:
                count, weight, bins = best(rest ^ members)
                options.append((count + 1, weight + found.weight, (found, *bins)))
        return max((*options, best(rest ^ first)), key=lambda option: option[:2])

    return list(best(len(weights) - 1)[2])
