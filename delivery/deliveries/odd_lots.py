"""Lots that make no whole warrant are closed out, and their holders default (R21). Pure."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from delivery.deliveries.allocation import Allocation, Buyer, Default, Offer, allocate
from rulebook.numbers import pro_rata

POOL = ""
"""Stands for one side's odd lots together. No participant has this code."""


@dataclass(frozen=True)
class OddLots:
    """By party. The two sides balance in lots, so their odd lots differ by whole warrants of `size`."""

    size: int
    short: Mapping[str, int]
    long: Mapping[str, int]


def allocate_and_close_out(
    odd: OddLots,
    sellers: Mapping[str, int],
    offers: Sequence[Offer],
    buyers: Sequence[Buyer],
    funds: Mapping[str, Decimal],
    par_cost: Decimal,
) -> Allocation:
    """Odd lots face the other side's odd lots first. The rest count as warrants not tendered, or not paid."""
    short, long = sum(odd.short.values()), sum(odd.long.values())
    whole = allocate(
        {**sellers, POOL: max(0, short - long) // odd.size},
        offers,
        [*buyers, Buyer(POOL, max(0, long - short) // odd.size, POOL, barred=True)],
        funds,
        par_cost,
    )
    facing_odd_lots = (None, min(short, long))
    pooled = [(one.injured, one.count * odd.size) for one in whole.defaults if one.party == POOL]
    fewer, more = (odd.short, odd.long) if short < long else (odd.long, odd.short)
    return Allocation(
        {code: some for code, some in whole.taken.items() if code != POOL},
        [
            *(one for one in whole.defaults if one.party != POOL),
            *_shared(fewer, [facing_odd_lots]),
            *_shared(more, [facing_odd_lots, *pooled]),
        ],
    )


def _shared(held: Mapping[str, int], faced: Sequence[tuple[str | None, int]]) -> Iterator[Default]:
    left = dict(sorted(held.items()))
    owed: Counter[tuple[str, str | None]] = Counter()
    for injured, lots in faced:
        for party, share in zip(list(left), pro_rata(lots, list(left.values())), strict=True):
            left[party] -= share
            owed[party, injured] += share
    for (party, injured), lots in (+owed).items():
        yield Default(party, 0, injured, lots)
