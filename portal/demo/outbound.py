"""Takes warehouse warrants of any product out, through the real services."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from exchange.calendar.current import calendar
from portal.demo.cast import Cast
from receipts.gold.shipping import apply_for_gold, give_notice
from receipts.outbound.application import apply_for_outbound, approve, check_collector
from receipts.outbound.loading import load_truck
from receipts.outbound.models import Outbound
from receipts.outbound.picking import still_here
from receipts.outbound.release import countersign, pieces_under, release
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from toolkit.actors import Actor
from warehouses.transport import Mode

COLLECTOR: dict[str, Any] = {
    "method": Outbound.Method.OWNER,
    "collector": "示例提货人",
    "collector_id": "000000000000005678",
    "phone": "000-0000-0000",
}
WARMER = Decimal(10)
TARE = Decimal("15.2")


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


def admit(cast: Cast, outbound: Outbound, password: str) -> None:
    check_collector(cast.warehouse, outbound, password=password, collector_id=outbound.collector_id)


def send_trucks(cast: Cast, outbound: Outbound, pieces_each: int, trucks: int | None = None) -> None:
    """So many trucks, or as many as it takes. Their tickets agree with the books."""
    pieces = [link.piece for link in still_here(outbound).select_related("piece").order_by("piece")]
    loads = [pieces[first : first + pieces_each] for first in range(0, len(pieces), pieces_each)]
    for place, load in enumerate(loads[:trucks], outbound.loads.count() + 1):
        ticket: dict[str, Any] = {}
        if outbound.unit == "t":
            net = sum(piece.weight for piece in load)
            ticket = {"ticket": f"示例磅单{outbound.pk}-{place}", "gross": TARE + net, "tare": TARE}
        numbers = [piece.number for piece in load]
        load_truck(
            cast.warehouse, outbound, vehicle=f"示例B{place:05d}", mode=Mode.TRUCK, pieces=numbers, **ticket
        )


def hand_over(cast: Cast, outbound: Outbound, password: str) -> None:
    """Everything at once. The scale agrees with the books."""
    admit(cast, outbound, password)
    book, warrants = outbound.book, list(outbound.held)
    bars = pieces_under(warrants) if book.bullion else {}
    weight = sum(
        (sum(bar.gross or bar.weight for bar in bars.get(one.pk, ())) or one.weight for one in warrants),
        Decimal(0),
    )
    temperature = book.liquid.temperature.minimum + WARMER if book.liquid else None
    release(cast.warehouse, outbound, weight=weight, temperature=temperature, vehicles="示例A·00001")


def to_the_gate(cast: Cast, warrants: Sequence[Warrant], owner: Actor, **collector: Any) -> Outbound:
    """Applied for and approved, with its collector checked."""
    outbound, password = apply(list(warrants), owner, **collector)
    make_ready(cast, outbound)
    admit(cast, outbound, password)
    return outbound


def take_out(cast: Cast, warrants: Sequence[Warrant], owner: Actor) -> Outbound:
    """From the application to the owner's signature, all today. Gold needs a working day."""
    outbound, password = apply(list(warrants), owner)
    make_ready(cast, outbound)
    hand_over(cast, outbound, password)
    countersign(owner, outbound)
    return outbound
