"""The two ways in which a bin trades items with its neighbour: for weight, and for scale difference."""

from collections.abc import Sequence
from math import gcd

from rulebook.grouping.bins import Bin, Item, Limits

# Sums are tracked as the bits of one integer; past this many, weights are rounded and checked afterwards.
MOST_BITS = 100_000


def nearest_subset(
    items: Sequence[Item], lowest: int, highest: int, aim: int, enough: int = 0
) -> list[Item] | None:
    """Items whose sum lies within the bounds and is nearest to `aim`, taking early items where it can.

    Later items are not tried once a sum is within `enough` above the aim.
    """
    weights = [item.weight for item in items]
    total = sum(weights)
    lowest, highest = max(lowest, 0), min(highest, total)
    if lowest > highest or not items:
        return None
    grain = gcd(*weights)
    if total // grain > MOST_BITS:
        grain = total // MOST_BITS + 1
        margin = min(3 * grain, (highest - lowest) // 2)
        lowest, highest = lowest + margin, highest - margin
    low, high = -(-lowest // grain), highest // grain
    if low > high:
        return None
    sizes = [(weight + grain // 2) // grain for weight in weights]
    wanted = min(max(-(-aim // grain), low), high)
    mask, sums = (2 << high) - 1, [1]
    near = (2 << enough // grain) - 1
    for size in sizes:
        sums.append((sums[-1] | sums[-1] << size) & mask)
        if sums[-1] >> wanted & near:
            break
    rest = _nearest_bit(sums[-1], low, wanted)
    if rest is None:
        return None
    chosen = []
    for position in reversed(range(len(sums) - 1)):
        if not sums[position] >> rest & 1:
            chosen.append(items[position])
            rest -= sizes[position]
    return chosen[::-1]


def _nearest_bit(bits: int, low: int, wanted: int) -> int | None:
    above = bits >> wanted
    found = [wanted + (above & -above).bit_length() - 1] if above else []
    below = (bits & ((1 << wanted) - 1)).bit_length() - 1
    if below >= low:
        found.append(below)
    return min(found, key=lambda bit: abs(bit - wanted), default=None)


def best_gap_swap(
    needy: Bin, mine: Sequence[Item], theirs: Sequence[Item], limits: Limits, partner: Bin | None = None
) -> tuple[Item, Item] | None:
    """The swap, out and in, that most lowers the scale difference and leaves `partner` lawful."""
    best, least = None, limits.gap_fault(needy.gap, needy.label)
    sign = 1 if needy.gap > 0 else -1
    offered = sorted(theirs, key=lambda item: sign * item.gap)
    for out in sorted(mine, key=lambda item: -sign * item.gap)[:6]:
        for taken in offered:
            weight, label, gap = taken.weight - out.weight, taken.label - out.label, taken.gap - out.gap
            if sign * gap >= 0:
                break
            if not limits.lowest <= needy.weight + weight <= limits.highest:
                continue
            fault = limits.gap_fault(needy.gap + gap, needy.label + label)
            if fault >= least:
                if sign * (needy.gap + gap) > 0:
                    break  # the rest would help even less
                continue
            if partner and (
                limits.weight_fault(partner.weight - weight)
                or limits.gap_fault(partner.gap - gap, partner.label - label)
            ):
                continue
            if not fault:
                return out, taken
            best, least = (out, taken), fault
    return best


def without(items: Sequence[Item], removed: Sequence[Item]) -> list[Item]:
    keys = {item.key for item in removed}
    return [item for item in items if item.key not in keys]
