"""A first grouping: one warrant after another, from the oldest pieces on."""

from collections import deque
from collections.abc import Sequence

from rulebook.grouping.bins import Bin, Item, Limits, bin_of
from rulebook.grouping.exchanges import best_gap_swap, nearest_subset, without

LOOSE = 10
LOOK_AHEAD = 20


def fill_in_order(items: Sequence[Item], limits: Limits, count: int | None) -> list[Bin]:
    """Shares the weight evenly among `count` bins or, with no count, makes each as light as it may be."""
    queue, remaining = deque(items), sum(item.weight for item in items)
    bins: list[Bin] = []
    while remaining >= limits.lowest:
        share = remaining // max(count - len(bins), 1) if count else 0
        aim = min(max(share, limits.lowest), limits.highest)
        taken, ahead = _draw(queue, limits, aim)
        drawn = taken + ahead
        found = _make_bin(taken, ahead, limits, aim)
        if found:
            bins.append(found)
        # After a failure, giving up several items at once keeps a hopeless list from taking quadratic time.
        used: Sequence[Item] = found.items if found else drawn[: 1 + len(taken) // 8]
        if found:
            # So does setting aside those that would break a warrant's scale difference on their own.
            used = [
                *used,
                *(item for item in without(taken, used) if limits.gap_fault(item.gap, found.label)),
            ]
        remaining -= sum(item.weight for item in used)
        queue.extendleft(reversed(without(drawn, used)))
    return bins


def _draw(queue: deque[Item], limits: Limits, aim: int) -> tuple[list[Item], list[Item]]:
    taken, ahead = [queue.popleft()], list[Item]()
    weight, too_late = taken[0].weight, taken[0].day + limits.span
    while queue and queue[0].day < too_late and weight < aim:
        taken.append(queue.popleft())
        weight += taken[-1].weight
    while queue and queue[0].day < too_late and len(ahead) < LOOK_AHEAD:
        ahead.append(queue.popleft())
    return taken, ahead


def _make_bin(taken: list[Item], ahead: list[Item], limits: Limits, aim: int) -> Bin | None:
    # The first item always stays, or awkward ones would gather at the head of the queue.
    cut = max(len(taken) - LOOSE, 1)
    fixed, loose = taken[:cut], taken[cut:] + ahead
    weight = sum(item.weight for item in fixed)
    loose = [item for item in loose if not limits.gap_fault(item.gap, 2 * limits.highest)]
    chosen = nearest_subset(loose, limits.lowest - weight, limits.highest - weight, aim - weight) or []
    found, spare = bin_of(fixed + chosen), without(loose, chosen)
    if limits.weight_fault(found.weight):
        return None
    while limits.gap_fault(found.gap, found.label):
        swap = best_gap_swap(found, found.items, spare, limits)
        if swap is None:
            return None
        out, into = swap
        found, spare = bin_of([*without(found.items, [out]), into]), without(spare, [into])
    return found
