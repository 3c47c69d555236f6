from contextlib import suppress
from decimal import Decimal

from portal.demo.cast import party_of
from portal.demo.outbound import COLLECTOR, admit, apply, make_ready, send_trucks, to_the_gate
from receipts.changes.models import Change
from receipts.changes.services import apply_for_change
from receipts.counts.models import StockCount
from receipts.counts.services import explain, send_count
from receipts.gold.purchases import record_purchase
from receipts.gold.recalling import ask_for_spot
from receipts.outbound.application import change_collector, check_collector
from receipts.outbound.loading import load_truck
from receipts.outbound.models import MAX_TRIES, Outbound
from receipts.outbound.stopping import ask_to_stop
from receipts.removals import services
from receipts.removals.models import Removal
from tests.remedies.walks import walk
from tests.support.warrants import stock
from tests.support.yard import WHO_COLLECTS, loose
from toolkit.actions.action import FailedChallenge


def lock_out(check, world, case):
    for _try in range(MAX_TRIES):
        with suppress(FailedChallenge):
            check(world.warehouse, case, password="wrong", collector_id="wrong")


@walk(Outbound)
def outbounds(world):
    outbound = to_the_gate(world, stock(world, "CU", 2, pieces=2), world.owner)
    ask_to_stop(world.owner, outbound, reason="示例")
    send_trucks(world, outbound, pieces_each=3, trucks=1)
    change_collector(world.owner, outbound, **COLLECTOR)
    lock_out(check_collector, world, outbound)
    tanks = to_the_gate(world, stock(world, "BU", 10), world.owner)
    for weight in (99, 1):
        load_truck(world.warehouse, tanks, vehicle="A", weight=Decimal(weight), temperature=Decimal(140))
    _gold(world)


def _gold(world):
    terms = {
        "delivered_on": world.owner.day,
        "quantity": Decimal(3000),
        "price": Decimal(790),
        "reference": "1",
    }
    record_purchase(world.exchange, buyer=party_of(world.owner), product="AU", **terms)
    taken, password = apply(stock(world, "AU", pieces=1), world.owner)
    make_ready(world, taken)
    admit(world, taken, password)
    send_trucks(world, taken, pieces_each=1)
    lapsing, _password = apply(stock(world, "AU", pieces=1), world.owner)
    make_ready(world, lapsing)
    world.go_to("05-15")
    ask_for_spot(world.owner, lapsing)


@walk(Removal)
def removals(world):
    loose(world)
    place = {"owner": party_of(world.owner), "facility": world.depot, "product": "CU"}
    removal = services.apply_for_removal(world.owner, **place, take="all", **WHO_COLLECTS).subject
    lock_out(services.check_collector, world, removal)
    password = services.reset_password(world.owner, removal).secret
    services.check_collector(world.warehouse, removal, password=password, collector_id=removal.collector_id)


@walk(StockCount, Change)
def counts_and_changes(world):
    warrants = stock(world, "RB")
    count = send_count(world.warehouse, facility=world.depot, product="RB", pasted="slot,weight\nA-01,30")
    explain(world.warehouse, count, explanation="示例")
    apply_for_change(
        world.warehouse, warrants=warrants, goods_date=world.owner.day.replace(day=1), reason="示例"
    )
