"""Takes warehouse warrants of any product out, through the real services."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from exchange.calendar.current import calendar
from portal.demo.cast import Cast
from receipts.gold.shipping import apply_for_gold, give_notice
from receipts.outbound.application import apply_for_outbound, approve, check_collector
from receipts.outbound.models import Outbound
from receipts.outbound.release import countersign, pieces_under, release
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from toolkit.actors import Actor

COLLECTOR: dict[str, Any] = {
    "method": Outbound.Method.OWNER,
    "collector": "示例提货人",
    "collector_id": "000000000000005678",
    "phone": "000-0000-0000",
}
WARMER = Decimal(10)


def apply(warrants: Sequence[Warrant], owner: Actor, **collector: Any) -> tuple[Outbound, str]:
    """The outbound and its pickup password."""
    first, collector = warrants[0], COLLECTOR | collector
    if rulebook_for(first.product, owner.day).bullion:
        reply = apply_for_gold(owner, warrants=warrants, region=first.facility.region, **collector)
    else:
        reply = apply_for_outbound(owner, warrants=warrants, **collector)
    assert isinstance(reply.subject, Outbound)
    return reply.subject, reply.secret or ""


def make_ready(cast: Cast, outbound: Outbound) -> None:
    if outbound.book.bullion:
        day = calendar().working_day_on_or_after(cast.exchange.day)
        give_notice(cast.exchange, outbound, vault=outbound.facility, shipping_day=day)
    else:
        approve(cast.warehouse, outbound, small_lot_agreed=True)


def hand_over(cast: Cast, outbound: Outbound, password: str) -> None:
    """The scale agrees with the books."""
    check_collector(cast.warehouse, outbound, password=password, collector_id=outbound.collector_id)
    book, warrants = outbound.book, list(outbound.held)
    bars = pieces_under(warrants) if book.bullion else {}
    weight = sum(
        (sum(bar.gross or bar.weight for bar in bars.get(one.pk, ())) or one.weight for one in warrants),
        Decimal(0),
    )
    temperature = book.liquid.temperature.minimum + WARMER if book.liquid else None
    release(cast.warehouse, outbound, weight=weight, temperature=temperature, vehicles="示例A·00001")


def take_out(cast: Cast, warrants: Sequence[Warrant], owner: Actor) -> Outbound:
    """From the application to the owner's signature, all today. Gold needs a working day."""
    outbound, password = apply(list(warrants), owner)
    make_ready(cast, outbound)
    hand_over(cast, outbound, password)
    countersign(owner, outbound)
    return outbound
