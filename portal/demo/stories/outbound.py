"""Goods and gold leave the warehouse, and it counts what is left."""

from decimal import Decimal

from exchange.calendar.current import calendar
from portal.demo.cast import Cast, party_of
from portal.demo.goods import take_in
from portal.demo.outbound import apply, send_trucks, to_the_gate
from portal.demo.stories.script import Script
from receipts.counts.services import explain, send_count
from receipts.gold.invoices import work_out_invoice
from receipts.gold.purchases import record_purchase
from receipts.outbound.release import countersign
from toolkit import clock
from warehouses.pieces.models import Piece


def zinc_leaves(cast: Cast) -> Script:
    """One outbound is complete, one awaits the owner's signature, and one the warehouse."""
    yield 18
    first, second, third = take_in(cast, "ZN", 3)
    yield 12
    outbound = to_the_gate(cast, [first], cast.owner)
    send_trucks(cast, outbound, pieces_each=25)
    countersign(cast.owner, outbound)
    yield 1
    outbound = to_the_gate(cast, [second], cast.owner, method="agent", agent="示例物流有限公司")
    send_trucks(cast, outbound, pieces_each=13)
    yield 0
    apply([third], cast.owner, method="shipment", ship_to="示例镀锌厂，示例市示例路1号")


def rebar_leaves_on_ten_trucks(cast: Cast) -> Script:
    """One warrant, over two days."""
    yield 27
    warrants = take_in(cast, "RB")
    yield 24
    outbound = to_the_gate(cast, warrants, cast.owner)
    send_trucks(cast, outbound, pieces_each=12, trucks=6)
    yield 23
    send_trucks(cast, outbound, pieces_each=12)
    countersign(cast.owner, outbound)


def lead_is_half_loaded(cast: Cast) -> Script:
    """One warrant is cancelled, one part-loaded and one untouched."""
    yield 9
    warrants = take_in(cast, "PB", 3)
    yield 1
    outbound = to_the_gate(cast, warrants, cast.owner)
    send_trucks(cast, outbound, pieces_each=26, trucks=1)
    yield 0
    send_trucks(cast, outbound, pieces_each=6, trucks=1)


def gold_leaves(cast: Cast) -> Script:
    """One bar has left with its VAT invoice, and another awaits the shipping notice."""
    yield 32
    first, second = take_in(cast, "AU", 2)
    record_purchase(
        cast.exchange,
        buyer=party_of(cast.owner),
        product="AU",
        delivered_on=clock.today(),
        quantity=first.quantity,
        price=Decimal(790),
        reference="示例-0001",
        warrants=[first],
    )
    days_ago = 30
    yield days_ago
    yield days_ago - (calendar().working_day_on_or_after(clock.today()) - clock.today()).days
    outbound = to_the_gate(cast, [first], cast.owner)
    send_trucks(cast, outbound, pieces_each=1)
    countersign(cast.owner, outbound)
    work_out_invoice(cast.exchange, outbound)
    yield 0
    apply([second], cast.owner)


def a_bundle_is_in_the_wrong_slot(cast: Cast) -> Script:
    yield 4
    take_in(cast, "SN")
    yield 0
    pieces = Piece.objects.filter(facility=cast.depot, product="SN", in_stock=True).order_by("pk")
    rows = [f"{one.number},{one.slot if index else 'SN-09'},{one.weight}" for index, one in enumerate(pieces)]
    sheet = "\n".join(["件号,货位,重量(t)", *rows])
    count = send_count(cast.warehouse, facility=cast.depot, product="SN", pasted=sheet)
    explain(cast.warehouse, count, explanation="示例说明：检修货架时移位，将移回原货位。")


STORIES = (
    zinc_leaves,
    rebar_leaves_on_ten_trucks,
    lead_is_half_loaded,
    gold_leaves,
    a_bundle_is_in_the_wrong_slot,
)
