"""A first grouping for lists whose pieces are few to a warrant, or unlike in weight."""

from bisect import bisect_left
from collections.abc import Sequence
from random import Random

from rulebook.grouping.bins import Bin, Item, Limits, bin_of
from rulebook.grouping.exchanges import nearest_subset, without

SAMPLE = 40


def fill_heaviest_first(items: Sequence[Item], limits: Limits, random: Random) -> list[Bin]:
    """Completes the heaviest piece to the lightest lawful bin, keeping light pieces for the last gaps."""
    rest = sorted(items, key=lambda item: item.weight)
    bins = []
    while rest:
        first = rest.pop()
        lowest, highest = limits.lowest - first.weight, limits.highest - first.weight
        match = bisect_left(rest, lowest, key=lambda item: item.weight)
        offered = random.sample(rest, min(len(rest), SAMPLE))
        offered = without(offered, rest[match : match + 1]) + rest[match : match + 1]
        offered.sort(key=lambda item: -item.weight)
        # A little excess is accepted, or light pieces would be spent on saving a few kilograms.
        chosen = nearest_subset(offered, lowest, highest, lowest, enough=(highest - lowest) // 10) or []
        found = bin_of([first, *chosen])
        if limits.allow(found):
            bins.append(found)
            rest = without(rest, chosen)
    return bins
