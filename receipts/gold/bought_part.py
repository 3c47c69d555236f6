"""How much of an outbound's weight and over-short belongs to gold that was bought through delivery."""

from decimal import ROUND_HALF_UP, Decimal

from receipts.gold.provenance import Route, tenures
from receipts.outbound.models import Outbound
from rulebook.gold import MICROGRAM


def bought_weight(outbound: Outbound, covered: Decimal, weight: Decimal) -> Decimal:
    """Of the `weight` that left, for the standard quantity that purchases have `covered`.

    Delivered warrants count with their own bars. What no warrant accounts for is shared in proportion.
    """
    held = tenures(outbound.owner_id, outbound.warrants)
    bought = [one.warrant for one in held if one.route == Route.DELIVERY]
    own = Decimal(0)
    if sum(one.quantity for one in bought) == covered:
        own, weight = (
            sum((one.weight for one in bought), own),
            weight - sum(one.warrant.weight for one in held),
        )
    return (own + weight * covered / outbound.quantity).quantize(MICROGRAM, ROUND_HALF_UP)
