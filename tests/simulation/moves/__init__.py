"""What the simulated users try. Each move draws its inputs, and says what success does to the books."""

from tests.simulation.moves import (  # noqa: F401
    claims,
    corrections,
    deliveries,
    disputes,
    efp,
    freezes,
    gold,
    invoices,
    issues,
    losses,
    market,
    money,
    outbound,
    pickups,
    suspensions,
    waterfall,
)
from tests.simulation.moves.kit import MOVES

__all__ = ["MOVES"]
