"""Exact arithmetic on money and weights."""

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
