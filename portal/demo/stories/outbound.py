"""Goods and gold leave the warehouse, and it counts what is left."""

from decimal import Decimal

from exchange.calendar.current import calendar
from portal.demo.cast import Cast, party_of
from portal.demo.goods import take_in
from portal.demo.outbound import apply, hand_over, make_ready, take_out
from portal.demo.stories.script import Script
from receipts.counts.services import explain, send_count
from receipts.gold.invoices import work_out_invoice
from receipts.gold.purchases import record_purchase
from toolkit import clock
from warehouses.pieces.models import Piece


def zinc_leaves(cast: Cast) -> Script:
    """One outbound is complete, one awaits the owner's signature, and one the warehouse."""
    yield 18
    first, second, third = take_in(cast, "ZN", 3)
    yield 12
    take_out(cast, [first], cast.owner)
    yield 1
    outbound, password = apply([second], cast.owner, method="agent", agent="示例物流有限公司")
    make_ready(cast, outbound)
    hand_over(cast, outbound, password)
    yield 0
    apply([third], cast.owner, method="shipment", ship_to="示例镀锌厂，示例市示例路1号")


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
    )
    days_ago = 30
    yield days_ago
    yield days_ago - (calendar().working_day_on_or_after(clock.today()) - clock.today()).days
    work_out_invoice(cast.exchange, take_out(cast, [first], cast.owner))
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


STORIES = (zinc_leaves, gold_leaves, a_bundle_is_in_the_wrong_slot)
