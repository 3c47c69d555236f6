from decimal import Decimal

from toolkit.db.fields import QuantityField


def even_shares(total: Decimal, count: int) -> list[Decimal]:
    """Parts that add up to the total exactly, and differ by the smallest stored unit at most."""
    share, extra = divmod(int(total.scaleb(QuantityField.places)), count)
    return [Decimal(share + (index < extra)).scaleb(-QuantityField.places) for index in range(count)]
