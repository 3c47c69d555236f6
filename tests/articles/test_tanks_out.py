"""Fuel oil and bitumen on the way out of a warehouse."""

import pytest

from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.inspecting import paper
from tests.support.outbound import apply, at_the_scale, load, pass_the_gate, record_of
from tests.support.warrants import standing, stock


def approval_of(product):
    return {"small_lot_agreed": True} if product == "FU" else {}


@shows("FU 33")
def test_under_1000_tonnes_of_fuel_oil_leave_only_if_the_warehouse_agrees(world, api, product):
    warrants = stock(world, product, 199)
    api.do("warehouse", apply(api, warrants[:100]), "approve")
    small = apply(api, warrants[100:])
    with pytest.raises(Refused, match=r"small_lot_agreed: At least 1000 t.*art\. 33"):
        api.do("warehouse", small, "approve")
    api.do("warehouse", small, "approve", small_lot_agreed=True)
    assert record_of(small).small_lot_agreed


@shows("BU 23")
def test_bitumens_least_outbound_is_that_published_when_it_was_applied_for(world, portal, product):
    warrants = stock(world, product, 5)
    earlier = apply(portal, warrants[:1])
    world.go_to("05-12", day_end=False)
    terms = {"product": product, "effective_from": "2026-05-12", "outbound_minimum": 30}
    portal.do("exchange", "declaration-terms", "new", **terms)
    portal.do("warehouse", earlier, "approve")
    with pytest.raises(Refused, match=r"warrants: At least 30 t leave at a time\..*art\. 23"):
        apply(portal, warrants[3:])
    portal.do("warehouse", apply(portal, warrants[1:4]), "approve")
    portal.do("exchange", "declaration-terms", "new", **terms, less_by_agreement=True)
    small = apply(portal, warrants[4:])
    with pytest.raises(Refused, match="unless the warehouse agrees"):
        portal.do("warehouse", small, "approve")
    portal.do("warehouse", small, "approve", small_lot_agreed=True)


@shows_each("lawful, unlawful", {"FU 39": (["35"], ["34.9"]), "BU 32": (["130", "160"], ["129.9", "160.1"])})
def test_each_load_leaves_warm_enough_and_no_hotter_than_allowed(world, api, product, lawful, unlawful):
    path = at_the_scale(api, world, stock(world, product, 3), **approval_of(product))
    for degrees in unlawful:
        with pytest.raises(Refused, match="temperature: "):
            load(api, path, weight=10, temperature=degrees)
    for degrees in lawful:
        load(api, path, weight=10, temperature=degrees)
    assert record_of(path).weight_gone == 10 * len(lawful)


@shows("FU 34", "BU 32")
def test_the_inspectors_weight_counts_and_the_warehouse_may_ship(world, api, product):
    warrants = stock(world, product)
    path = apply(api, warrants, method="shipment", ship_to="示例收货地")
    inspection = api.do("owner", path, "request-inspection", inspector="I001")
    api.do("warehouse", path, "approve", **approval_of(product))
    pass_the_gate(api, world, path)
    with pytest.raises(Refused, match="still waits for its report"):
        api.do("warehouse", path, "release", weight=10, temperature=140)
    api.do("inspector", inspection, "report", **paper(result="passed", weight="10.2", temperature=140))
    with pytest.raises(Refused, match=r"weight: .*certifies 10\.2"):
        api.do("warehouse", path, "release", weight=10)
    api.do("warehouse", path, "release")
    assert (api.read("owner", path)["weight"], standing(warrants, "state")) == ("10.2", [("cancelled",)])
