from collections.abc import Sequence
from decimal import Decimal

from rulebook.numbers import pro_rata
from toolkit.db.fields import QuantityField


def even_shares(total: Decimal, count: int) -> list[Decimal]:
    """Parts that add up to the total exactly, and differ by the smallest stored unit at most."""
    share, extra = divmod(int(total.scaleb(QuantityField.places)), count)
    return [Decimal(share + (index < extra)).scaleb(-QuantityField.places) for index in range(count)]


def shares_by(total: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Parts in proportion to the weights, which add up to the total exactly. It may be negative."""
    whole, *units = (int(figure.scaleb(QuantityField.places)) for figure in (abs(total), *weights))
    return [Decimal(part).scaleb(-QuantityField.places).copy_sign(total) for part in pro_rata(whole, units)]
