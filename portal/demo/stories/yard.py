"""Trucks at the gate, and loose goods that are moved, counted and taken away."""

from typing import Any

from portal.demo import goods
from portal.demo.cast import Cast, party_of
from portal.demo.outbound import COLLECTOR, apply, make_ready
from portal.demo.stories.script import Script, tonnes
from receipts.counts.services import send_count
from receipts.gate.announcing import announce_arrivals, announce_for_outbound, announce_for_removal
from receipts.gate.services import let_in
from receipts.loose.moving import move_loose
from receipts.removals.loading import load_truck
from receipts.removals.services import apply_for_removal, check_collector
from toolkit import clock
from warehouses.cutting.loose_corrections import mark_undeliverable
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import approve
from warehouses.intake.models import Arrival
from warehouses.intake.services import log_arrival
from warehouses.intake.stocking import commit_list
from warehouses.transport import Mode

LEAD = "PB"


def plate(number: int) -> str:
    return f"示例Y{number:05d}"


def trucks(quantity: str, *numbers: int) -> list[dict[str, Any]]:
    driver = {"driver": "示例司机", "phone": "000-0000-0000"}
    return [{"vehicle": plate(number), "quantity": tonnes(quantity), **driver} for number in numbers]


def unload(cast: Cast, declaration: Declaration, number: int, *, commit: bool = True) -> Arrival:
    let_in(cast.warehouse, case=declaration, vehicle=plate(number))
    arrival = log_arrival(
        cast.warehouse,
        declaration,
        quantity=goods.weight_of(LEAD, 1),
        arrived_on=clock.today(),
        goods_date=clock.today() - goods.DAYS_OLD * clock.DAY,
        last=False,
        vehicle=plate(number),
        mode=Mode.TRUCK,
        **goods.register(cast, LEAD),
    )
    goods.preview(cast, arrival, 1)
    if commit:
        commit_list(cast.warehouse, arrival)
    return arrival


def lead_comes_and_goes(cast: Cast) -> Script:
    """Of yesterday's two trucks, one never came. Part of the other's load is going away again."""
    yield 2
    declaration = goods.declare(cast, LEAD, tonnes(200), clock.today() + clock.DAY)
    approve(cast.exchange, declaration)
    announce_arrivals(cast.owner, declaration, day=clock.today() + clock.DAY, trucks=trucks("25", 1, 2))
    yield 1
    codes = [piece.code for piece in unload(cast, declaration, 1).pieces.order_by("pk")[:8]]
    here: dict[str, Any] = {"facility": cast.depot, "product": LEAD}
    move_loose(cast.warehouse, **here, pieces=codes, slot="PB-20")
    send_count(cast.warehouse, **here, pasted="\n".join(codes), slot="PB-20", partial=True)
    mark_undeliverable(cast.warehouse, declaration, pieces=codes[6:], reason="示例：打包带断裂")
    collector = {name: value for name, value in COLLECTOR.items() if name != "method"}
    reply = apply_for_removal(cast.owner, owner=party_of(cast.owner), **here, pieces=codes[:6], **collector)
    removal: Any = reply.subject

    yield 0
    announce_arrivals(cast.owner, declaration, trucks=trucks("25", 1, 3, 4, 5))
    unload(cast, declaration, 1)
    unload(cast, declaration, 3, commit=False)
    let_in(cast.warehouse, case=declaration, vehicle=plate(6))
    announce_for_removal(cast.owner, removal, trucks=trucks("3.6", 7, 8))
    check_collector(cast.warehouse, removal, password=reply.secret or "", collector_id=removal.collector_id)
    let_in(cast.warehouse, case=removal, vehicle=plate(7))
    load_truck(cast.warehouse, removal, vehicle=plate(7), mode=Mode.TRUCK, pieces=codes[:3])
    let_in(cast.warehouse, case=removal, vehicle=plate(8))


def a_truck_is_expected_for_nickel(cast: Cast) -> Script:
    yield 3
    warrants = goods.take_in(cast, "NI")
    yield 0
    outbound, _password = apply(warrants, cast.owner)
    make_ready(cast, outbound)
    announce_for_outbound(cast.owner, outbound, trucks=trucks("6", 9))


STORIES = (lead_comes_and_goes, a_truck_is_expected_for_nickel)
