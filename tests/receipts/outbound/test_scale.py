"""A scale weight that disagrees with the books is never dropped."""

from decimal import Decimal
from functools import partial

import pytest

from portal.demo.outbound import to_the_gate
from receipts.outbound.loading import load_truck
from receipts.outbound.release import release
from rulebook.catalog import product_codes, rulebook_for
from rulebook.errors import Refusal
from tests.support.channels import Refused, path_of
from tests.support.outbound import at_the_scale, load, money, pieces_of, record_of
from tests.support.warrants import standing, stock
from toolkit import clock
from warehouses.pieces.models import Piece


def test_no_product_leaves_four_percent_off_by_any_way(world):
    for product in product_codes():
        book = rulebook_for(product, clock.today())
        [warrant] = stock(world, product, pieces=0 if book.liquid else 2)
        outbound = to_the_gate(world, [warrant], world.owner)
        terms = {"temperature": book.liquid.temperature.minimum} if book.liquid else {}
        goods = {"last": True} if book.liquid else {"pieces": pieces_of(warrant)}
        truck = partial(load_truck, world.warehouse, outbound, vehicle="A", **goods, **terms)
        for weight in (warrant.weight * Decimal("0.96"), warrant.weight * Decimal("1.04")):
            ways = [
                partial(release, world.warehouse, outbound, weight=weight, **terms),
                partial(truck, weight=weight),
            ]
            if book.unit == "t" and product != "SP":
                ways.append(partial(truck, gross=weight + 15, tare=Decimal(15)))
            for way in ways:
                with pytest.raises(Refusal, match=r"the scale shows|over-short limit"):
                    way()
        truck(weight=warrant.weight)
        assert (outbound.weight, outbound.scale_weight) == (warrant.weight, warrant.weight), product


@pytest.mark.parametrize(("product", "weight", "article"), [("OP", 30, 26), ("BR", 8, 24)])
def test_paper_and_rubber_far_short_do_not_leave_as_booked(world, api, product, weight, article):
    path = at_the_scale(api, world, stock(world, product, pieces=2))
    with pytest.raises(Refused, match=f"shows {weight} t .* count the goods again.*{article}"):
        api.do("warehouse", path, "release", weight=weight)
    with pytest.raises(Refused, match="count the goods again"):
        api.do("warehouse", path, "release", weight=weight, scale_agreed=True)


def test_which_weight_counts(world):
    for product, origin, bales, scale, agreed, counts in (
        ("HC", "domestic", 1, "299.1", False, "299.1"),
        ("HC", "domestic", 1, "288", True, "288"),
        ("OP", "domestic", 1, "39.9", False, "40"),
        ("RB", "domestic", 1, "292", False, "300"),
        ("RU", "domestic", 300, "9.99", False, "10"),
        ("RU", "imported", 90, "9.99", False, "10"),
        ("RU", "imported", 100, "9.99", False, "9.99"),
    ):
        warrants = stock(world, product, pieces=1, origin=origin)
        Piece.objects.filter(in_stock=True).update(count=bales)
        outbound = to_the_gate(world, warrants, world.owner)
        release(world.warehouse, outbound, weight=Decimal(scale), scale_agreed=agreed)
        assert (outbound.weight, outbound.scale_weight) == (Decimal(counts), Decimal(scale)), product


def test_a_warrant_is_judged_on_all_its_trucks(world, api):
    [warrant] = stock(world, "HC", pieces=3)
    path, coils = at_the_scale(api, world, [warrant]), pieces_of(warrant)
    first = api.post("warehouse", path, "load", {"vehicle": "A", "pieces": coils[:1], "weight": 96}).json()
    assert "already differ" in first["warning"]
    assert "already differ" in world.notices(world.owner)[-1]
    load(api, path, coils[1:2])
    with pytest.raises(Refused, match=r"shows 296 t .* at most 0\.9.*art. 19"):
        load(api, path, coils[2:], weight=100)
    api.do("warehouse", f"outbound-loads/{first['key']}", "correct", weight="99.3", reason="示例")
    load(api, path, coils[2:], weight="100.4")
    assert record_of(path).weight == Decimal("299.7")


def test_goods_outside_every_limit_leave_once_the_owner_accepts_the_difference(world, portal):
    world.publish_price("cu2605", "05-08", 80000)
    [warrant] = stock(world, "CU", pieces=2)
    path, bundles = at_the_scale(portal, world, [warrant]), pieces_of(warrant)
    load(portal, path, bundles[:1], weight="10.5")
    with pytest.raises(Refused):
        portal.do("warehouse", path, "accept-difference", difference=2, reason="示例")
    portal.do("owner", path, "accept-difference", difference=2, reason="示例")
    with pytest.raises(Refused, match="over-short limit"):
        load(portal, path, bundles[1:], weight="11.5", scale_agreed=True)
    load(portal, path, bundles[1:], weight="12.5")
    assert record_of(path).weight == 23
    assert money(world, path) == {"over_short": ("warehouse", "owner", "40000.00")}


def test_silver_is_judged_bar_by_bar_as_it_is_loaded(world, api):
    [warrant] = stock(world, "AG", pieces=2)
    path, bars = at_the_scale(api, world, [warrant]), pieces_of(warrant)
    with pytest.raises(Refused, match=rf"{bars[0]}: .* at most 0\.001"):
        load(api, path, bars[:1], weight="15.002")
    evening_out = [{"number": bars[0], "weight": "15.002"}, {"number": bars[1], "weight": "14.998"}]
    with pytest.raises(Refused, match=bars[1]):
        load(api, path, bars, weights=evening_out)
    load(api, path, bars[:1], weight="14.99", scale_agreed=True)
    load(api, path, bars[1:], weight="15")
    assert record_of(path).weight == Decimal("29.99")


def test_gold_that_has_begun_to_leave_neither_lapses_nor_stops(world, api):
    warrants = stock(world, "AU", 2, pieces=3)
    path, bars = path_of(to_the_gate(world, warrants, world.owner)), pieces_of(*warrants)
    with pytest.raises(Refused, match=r"at most 0\.1"):
        load(api, path, bars[:1], weight="999.8")
    load(api, path, bars[:1], weight="999.8", objection="示例异议")
    with pytest.raises(Refused, match="shipping notice"):
        api.do("exchange", path, "stop", reason="示例")
    api.do("owner", path, "change-collector", collector_id="123456")
    world.go_to("05-20")
    assert standing(warrants, "state", "claim") == [("live", "outbound")] * 2
    password = api.post("owner", path, "reset-password", {}).json()["secret"]
    api.do("warehouse", path, "check-collector", password=password, collector_id="123456")
    load(api, path, bars[1:])
    assert (record_of(path).weight, record_of(path).objection) == (6000, "示例异议")
