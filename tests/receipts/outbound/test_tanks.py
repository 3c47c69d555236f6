"""Loads out of tanks."""

from datetime import date

import pytest

from tests.support.channels import Refused
from tests.support.outbound import at_the_scale, load, money, record_of
from tests.support.steps import upload
from tests.support.warrants import standing, stock


def cancelled(warrants):
    return standing(warrants, "state").count(("cancelled",))


def test_loads_fill_the_warrants_in_order_and_the_days_are_taken_together(world, portal):
    world.publish_price("bu2605", "05-08", 3500)
    warrants = stock(world, "BU", 10)
    path = at_the_scale(portal, world, warrants)
    with pytest.raises(Refused, match="130 to 160"):
        load(portal, path, weight=35)
    load(portal, path, weight=35, temperature=140)
    assert standing(warrants[2:5], "state", "loaded") == [("cancelled", 0), ("live", 5), ("live", 0)]
    with pytest.raises(Refused, match="over-short limit"):
        load(portal, path, weight=35, last=True)
    load(portal, path, gross=80, tare=15)
    assert (record_of(path).state, cancelled(warrants)) == ("released", 10)
    with pytest.raises(Refused, match="over-short limit"):
        load(portal, path, weight="3.001")
    load(portal, path, weight=2)
    assert money(world, path) == {"over_short": ("owner", "warehouse", "7350.00")}
    world.go_to("05-12")
    with pytest.raises(Refused, match="Everything has left"):
        load(portal, path, weight=1, temperature=140)


@pytest.mark.parametrize("way", ["last", "release", "night"])
def test_a_little_short_it_ends_when_told_or_with_the_day(world, api, way):
    warrants = stock(world, "BU", 10)
    path = at_the_scale(api, world, warrants)
    load(api, path, weight=60, temperature=140)
    world.go_to("05-12")
    with pytest.raises(Refused, match="130 to 160"):
        load(api, path, weight=38)
    load(api, path, weight=38, temperature=140, last=way == "last")
    assert cancelled(warrants) == (10 if way == "last" else 9)
    if way == "release":
        api.do("warehouse", path, "release")
    world.go_to("05-14")
    outbound = record_of(path)
    assert (outbound.state, outbound.weight, outbound.handed_over_on) == ("released", 98, date(2026, 5, 12))
    assert warrants[-1].movements.latest("sequence").day == date(2026, 5, 12)


def test_a_weight_typed_too_large_gives_its_warrants_back(world, api):
    warrants = stock(world, "BU", 10)
    path = at_the_scale(api, world, warrants)
    typo = load(api, path, weight=52, temperature=140)
    api.do("warehouse", typo, "correct", weight=25, reason="示例")
    assert (cancelled(warrants), standing(warrants[2:6], "loaded")) == (2, [(5,), (0,), (0,), (0,)])
    api.do("warehouse", path, "stop", reason="示例")
    assert (record_of(path).state, record_of(path).quantity) == ("verified", 30)
    load(api, path, weight=5)
    assert (record_of(path).state, record_of(path).weight) == ("released", 30)


def test_trucks_go_while_the_inspector_works_and_its_report_counts(world, api):
    warrants = stock(world, "FU", 10)
    path = at_the_scale(api, world, warrants, small_lot_agreed=True)
    inspection = api.do("owner", path, "request-inspection", inspector=world.inspector.user.participant.code)
    load(api, path, weight=50, temperature=40)
    load(api, path, weight=51, last=True)
    world.go_to("05-13")
    assert (record_of(path).state, cancelled(warrants)) == ("verified", 9)
    report = {"report_number": "R1", "result": "passed", "weight": "100.6", "temperature": 41}
    api.do("inspector", inspection, "report", **report, file=upload())
    api.do("warehouse", path, "release")
    shown = api.read("owner", path)
    assert (shown["weight"], shown["handed_over_on"], shown["inspected"]) == ("100.6", "2026-05-11", True)
