"""Exact arithmetic on money and weights."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

FEN = Decimal("0.01")
GRAMS = {"t": 1_000_000, "kg": 1_000, "g": 1}


def to_fen(amount: Decimal) -> Decimal:
    """Round half up (away from zero), once for each charge (R15)."""
    rounded = amount.quantize(FEN, rounding=ROUND_HALF_UP)
    return rounded if rounded else abs(rounded)  # never "-0.00"


def percent_of(amount: Decimal, percent: Decimal) -> Decimal:
    return amount * percent / 100


def convert(weight: Decimal, unit: str, to: str) -> Decimal:
    return weight * GRAMS[unit] / GRAMS[to]


def pro_rata(total: int, weights: Sequence[int]) -> list[int]:
    """Whole shares that add up to the total: largest remainders first, ties to the earlier entry (R15)."""
    whole = sum(weights)
    if total < 0 or any(weight < 0 for weight in weights) or (total and not whole):
        raise ValueError("a total is shared over weights that are not negative, and not all zero")
    parts = [divmod(total * weight, whole or 1) for weight in weights]
    shares = [share for share, _ in parts]
    for index in sorted(range(len(parts)), key=lambda index: -parts[index][1])[: total - sum(shares)]:
        shares[index] += 1
    return shares
