"""Grouping like pieces into warrants (组手): as many as possible, then as little left over as possible.

This is bin covering, so no quick method is exact. The search is seeded, and its effort is counted in
steps, not seconds: the same pieces always give the same groups.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from random import Random

from rulebook.grouping.bins import Bin, Item, Limits, bin_of
from rulebook.grouping.exact import MOST_ITEMS, best_grouping
from rulebook.grouping.filling import fill_in_order
from rulebook.grouping.heaviest_first import fill_heaviest_first
from rulebook.grouping.search import Search

__all__ = ["Item", "Limits", "group_items"]

RESTARTS = 3


def group_items(items: Sequence[Item], limits: Limits, steps: int) -> list[tuple[Item, ...]]:
    """Items that are neighbours in `items` stay together where that costs nothing."""
    return [
        found.items
        for run in _runs(items, limits)
        for found in _group_run(run, limits, steps * len(run) // len(items))
    ]


def _runs(items: Sequence[Item], limits: Limits) -> Iterator[list[Item]]:
    """Oldest first, cut wherever no warrant could bridge the gap between two dates."""
    run: list[Item] = []
    for item in sorted(items, key=lambda item: item.day):
        if run and item.day - run[-1].day >= limits.span:
            yield run
            run = []
        run.append(item)
    if run:
        yield run


def _most_possible(items: Sequence[Item], limits: Limits) -> int:
    running = list(accumulate(sorted((item.weight for item in items), reverse=True)))
    if running[-1] < limits.lowest:
        return 0
    fewest = next(count for count, total in enumerate(running, 1) if total >= limits.lowest)
    return min(running[-1] // limits.lowest, len(items) // fewest)


def _merit(bins: list[Bin]) -> tuple[int, int]:
    return len(bins), sum(found.weight for found in bins)


def _group_run(items: list[Item], limits: Limits, steps: int) -> list[Bin]:
    most = _most_possible(items, limits)
    if not most:
        return []
    random = Random(0)
    bins = fill_in_order(items, limits, most)
    if _merit(bins) == (most, sum(item.weight for item in items)):
        return bins
    if len(items) <= MOST_ITEMS and steps:
        return best_grouping(items, limits)
    if len(bins) < most:
        mixed = sorted(random.sample(items, len(items)), key=lambda item: item.day)
        for start in _lean_starts(mixed, limits, random, steps):
            lean = Search(items, start, limits, random)
            lean.add_bins(most, steps // 2)
            bins = max(bins, lean.bins, key=_merit)
            if len(bins) == most:
                break
        if bins:
            bins = max(bins, fill_in_order(mixed, limits, len(bins)), key=_merit)
    search = Search(items, bins, limits, random)
    search.add_bins(most, steps // 4)
    search.take_in_spares(steps // 2)
    search.top_up(steps // 4)
    return search.bins


def _lean_starts(items: list[Item], limits: Limits, random: Random, steps: int) -> Iterator[list[Bin]]:
    """Light bins leave the most spare weight, from which to build further ones."""
    yield fill_in_order(items, limits, None)
    if steps < len(items):
        return
    if items[-1].day - items[0].day < limits.span:
        yield fill_heaviest_first(items, limits, random)
    else:
        yield max((_by_dates(items, limits, random, sign) for sign in (1, -1) * RESTARTS), key=len)


def _by_dates(items: list[Item], limits: Limits, random: Random, sign: int) -> list[Bin]:
    """From the oldest pieces on or, with a negative sign, from the newest back."""
    turned = [item._replace(day=sign * item.day) for item in random.sample(items, len(items))]
    bins = fill_in_order(sorted(turned, key=lambda item: item.day), limits, None)
    return [bin_of(item._replace(day=sign * item.day) for item in found.items) for found in bins]
