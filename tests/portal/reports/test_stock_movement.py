import csv
import io
from collections import Counter
from decimal import Decimal

import pytest
from django.db.models import Sum

from portal.demo import goods, outbound
from portal.demo.cast import party_of
from portal.reports import stock_movement
from receipts.gold.shipping import give_notice
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.outbound import corrections
from receipts.outbound.loading import load_truck
from receipts.outbound.models import Outbound, OutboundLoad
from tests.support.arrivals import arrived
from tests.support.channels import Refused
from tests.support.warrants import stock
from tests.support.world import START, as_day
from toolkit import clock
from warehouses.facilities.services import add_facility, set_capacity
from warehouses.intake.services import void
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece

REPORT = "reports/stock-movement"
FIGURES = ("opening", "inbound", "outbound", "closing")


class Gatekeeper:
    """Writes down what passes the gate each day, knowing nothing of the portal's records."""

    def __init__(self, world):
        self.world, self.came, self.went = world, Counter(), Counter()

    def on(self, day):
        self.world.go_to(day, day_end=False)

    def sees(self, product, weight, facility="DEPOT"):
        weight = Decimal(weight)
        (self.came if weight > 0 else self.went)[facility, product, clock.today()] += abs(weight)

    def count(self, first, last):
        rows = {}
        for store in {key[:2] for key in self.came}:
            held, day, own = 0, START, {}
            while day <= last:
                came, went = self.came[(*store, day)], self.went[(*store, day)]
                if day >= first:
                    own[(*store, str(day))] = (held, came, went, held + came - went)
                held, day = held + came - went, day + clock.DAY
            rows |= own if any(map(any, own.values())) else {}
        return rows


def committed(world, product, count):
    arrival = arrived(world, product, goods.weight_of(product, count))
    goods.preview(world, arrival, count)
    commit_list(world.warehouse, arrival)
    return arrival


def copper(gate, world):
    """Loose, declined, issued again, and out by truck. A second arrival is voided."""
    arrival, mistake = committed(world, "CU", 1), committed(world, "CU", 1)
    gate.sees("CU", "25.06")
    goods.clear(world, arrival)
    issue = apply_for_warrants(world.warehouse, arrival)
    steps.approve(world.exchange, issue)
    steps.issue_warrants(world.warehouse, issue)
    yield
    steps.decline(world.owner, issue, reason="示例")
    void(world.warehouse, mistake, reason="示例")
    yield
    issue = apply_for_warrants(world.warehouse, arrival)
    goods.see_through(world, issue, world.warehouse, world.owner)
    leaving = outbound.to_the_gate(world, issue.warrants.all(), world.owner)
    outbound.send_trucks(world, leaving, 4, trucks=1)
    gate.sees("CU", "-10.024")
    yield
    outbound.send_trucks(world, leaving, 4, trucks=1)
    gate.sees("CU", "-10.024")


def bitumen(gate, world):
    """The tank gives 0.2 t less than its warrants' weight, and one load is entered by mistake."""
    declaration = goods.declare(world, "BU", Decimal(2000))
    goods.declarations.approve(world.exchange, declaration)
    yield from [None] * 3
    arrival = goods.arrive(world, declaration, Decimal("402"))
    gate.sees("BU", "402")
    yield
    warrants = goods.make_warrants(world, arrival, 40)
    leaving = outbound.to_the_gate(world, warrants[:20], world.owner)
    truck = {"vehicle": "示例B1", "temperature": Decimal(140)}
    load_truck(world.warehouse, leaving, weight=Decimal(3), **truck)
    corrections.void(world.warehouse, OutboundLoad.objects.latest("pk"), reason="示例")
    load_truck(world.warehouse, leaving, weight=Decimal(95), **truck)
    gate.sees("BU", -95)
    yield
    load_truck(world.warehouse, leaving, weight=Decimal("105.8"), last=True, **truck)
    gate.sees("BU", "-106")


def moved_in(gate, world):
    """Warrants that list no pieces. One left before loads were recorded, and one is at a factory."""
    old, by_truck, _staying = stock(world, "AL", 3, weight="25.2")
    stock(world, "RB", facility=world.mill)
    gate.sees("AL", "75.6")
    yield
    before_loads = outbound.take_out(world, [old], world.owner)
    before_loads.loads.get().lines.all().delete()
    before_loads.loads.all().delete()
    gate.sees("AL", "-25.2")
    yield
    leaving = outbound.to_the_gate(world, [by_truck], world.owner)
    load_truck(world.warehouse, leaving, vehicle="示例B2", weight=Decimal(10))
    gate.sees("AL", -10)
    yield
    load_truck(world.warehouse, leaving, vehicle="示例B3", weight=Decimal("15.2"))
    gate.sees("AL", "-15.2")


def gold(gate, world):
    """A warrant with a bar trades with one in another vault that lists none, whose gold then leaves."""
    terms = {"operator": party_of(world.warehouse), "code": "S", "name": "示例南库", "region": "上海"}
    south = add_facility(world.exchange, **terms)
    set_capacity(world.exchange, south, product="AU", effective_from=START, approved=Decimal(9000))
    stock(world, "AU", weight=3010, facility=south, holder=world.owner2)
    gate.sees("AU", 3010, "S")
    yield
    own = goods.take_in(world, "AU")
    gate.sees("AU", own[0].weight)
    yield
    leaving, password = outbound.apply(own, world.owner)
    give_notice(world.exchange, leaving, vault=south, shipping_day=as_day("05-14"))
    yield
    outbound.hand_over(world, leaving, password)
    gate.sees("AU", -3010, "S")


def test_the_report_matches_a_count_at_the_gate(world, api):
    gate = Gatekeeper(world)
    stories = [story(gate, world) for story in (copper, bitumen, moved_in, gold)]
    for day in range(11, 19):
        gate.on(f"05-{day}")
        for story in stories:
            next(story, None)
    assert Outbound.objects.filter(state__in=Outbound.CONFIRMED).count() == 4
    for first, last in (("05-11", "05-18"), ("05-13", "05-15"), ("05-18", "05-18")):
        rows = api.list("warehouse", REPORT, since=as_day(first), day=as_day(last))
        assert {
            (row["facility"], row["product"], row["day"]): tuple(Decimal(row[name]) for name in FIGURES)
            for row in rows
            if row["line"] != "total"
        } == gate.count(as_day(first), as_day(last))
    in_stock = Piece.objects.filter(in_stock=True).values_list("product").annotate(Sum("weight"))
    closing = {row["product"]: Decimal(row["closing"]) for row in api.list("exchange", REPORT)}
    assert closing == dict(in_stock) | {"AL": Decimal("25.2"), "BU": 201}


def test_only_the_warehouse_and_the_exchange_see_it_as_a_page_or_a_file(world, api, pages, monkeypatch):
    stock(world, count=2)
    world.go_to("05-12", day_end=False)
    stock(world)
    assert "2026-05-12 50 25 0 75 示例江湾库" in pages.text("warehouse", REPORT)
    query = {"since": "2026-05-11", "facility": "DEPOT", "product": "CU"}
    file = b"".join(pages.browser("exchange").get(f"/{REPORT}/", query | {"export": "csv"}))
    assert [row[2:7] for row in csv.reader(io.StringIO(file.decode("utf-8-sig")))] == [
        ["Day", "Opening", "In", "Out", "Closing"],
        ["2026-05-11", "0", "50", "0", "50"],
        ["2026-05-12", "50", "25", "0", "75"],
        ["Whole period", "0", "75", "0", "75"],
    ]
    for user in ("owner", "factory", world.stranger("warehouse").user.username):
        assert api.list(user, REPORT) == []
        with pytest.raises(Refused, match="not one of your choices"):
            api.list(user, REPORT, facility="DEPOT")
    with pytest.raises(Refused, match="cannot be after"):
        api.list("warehouse", REPORT, since="2026-05-13")
    monkeypatch.setattr(stock_movement, "MOST_ROWS", 1)
    with pytest.raises(Refused, match="Choose fewer days"):
        api.list("warehouse", REPORT, **query)
