"""Goods that failed, or that lie in a tank that did, reach no free warrant by a side door."""

import pytest

from receipts.warrants.models import Warrant
from tests.support.arrivals import approved
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.inspecting import INDICATORS, paper, precheck
from tests.support.tanks import due, unload
from tests.support.trucks import clear, cut, report
from tests.support.warrants import numbers, standing, stock
from warehouses.inspections.models import Inspection


def inspected(api, arrival, result="passed", **figures):
    inspection = api.do("owner", arrival, "request-inspection", inspector="I001")
    report(api, inspection, result, weight=str(arrival.quantity), temperature="140", **figures)
    return inspection


def ordered(api, product, **inputs):
    usual = {"facility": "DEPOT", "inspector": "I001", "reason": "示例"}
    api.do("exchange", "inspection-orders", "new", product=product, **usual | inputs)
    return Inspection.objects.latest("pk").number


def move(api, warrants, slot):
    api.do("warehouse", "changes", "new", warrants=numbers(warrants), slot=slot, reason="示例")


def held(warrants):
    return [bool(case) for (case,) in standing(warrants, "held_under")]


def bitumen(world, api, **logged):
    declaration = approved(world, "BU", 20)
    arrival = unload(world, declaration, 20, **logged)
    clear(api, declaration)
    return declaration, arrival


@shows("BU 34")
def test_an_order_follows_warrants_that_are_moved_and_its_report_is_their_paper(world, api):
    moved, other = stock(world, "BU", slot="T-1"), stock(world, "BU", slot="T-2")
    inspection = ordered(api, "BU", slot="T-1")
    move(api, moved, "T-7")
    report(api, inspection, "failed")
    assert held(moved + other) == [True, False]
    (row,) = api.read("owner", moved[0])["quality_papers"]
    assert row["result"] == "failed"
    assert api.read("owner", other[0])["quality_papers"] == []
    move(api, other, "T-1")
    assert standing(other, "slot") == [("T-1",)]


@shows("BU 34")
def test_a_failed_tank_takes_no_warrant_and_makes_no_free_one_until_it_passes(world, api):
    declaration, arrival = bitumen(world, api)
    stock(world, "BU", slot="T-01", producer=arrival.producer)
    other = stock(world, "BU", slot="T-02", producer=arrival.producer)
    inspected(api, arrival)
    report(api, ordered(api, "BU", slot="T-01"), "failed")
    with pytest.raises(Refused, match="Tank T-01 failed"):
        move(api, other, "T-01")
    cut(api, declaration)
    assert held(Warrant.objects.filter(slot="T-01")) == [True] * 3
    report(api, ordered(api, "BU", slot="T-01"), "passed")
    move(api, other, "T-01")
    assert held(other) == [False]


def test_holders_hear_that_a_whole_warehouse_failed(world, api):
    stock(world, "CU")
    report(api, ordered(api, "CU"), "failed")
    assert "failed an ordered inspection" in world.notices(world.owner)[-1]


@shows("FU 27", "FU 38")
def test_a_failed_mixed_tank_holds_the_old_stock_at_once(world, api):
    declaration = due(world, "FU", 1000)
    old = stock(world, "FU", slot="T-01", holder=world.owner2) + stock(world, "FU", slot="T-02")
    inspected(api, unload(world, declaration, 1000), "failed")
    assert held(old) == [True, False]
    assert "Held until the ruling" in " ".join(world.notices(world.owner2))


@shows("FU 25")
@pytest.mark.parametrize("way", ["unloaded while pending", "unnamed", "asked for afterwards"])
def test_a_failed_precheck_cannot_be_got_round(world, api, way):
    declaration, failing = due(world, "FU", 1000), dict.fromkeys(INDICATORS, "failed")
    precheck(api, declaration)
    named = {"vehicle": "海油1"} if way == "unnamed" else {}
    second = api.do("owner", declaration, "request-precheck", inspector="I001", **named)
    if way != "unloaded while pending":
        api.do("inspector", second, "report-precheck", **paper(**failing))
    arrival = unload(world, declaration, 1000)
    world.go_to("05-27", day_end=False)
    if way == "unloaded while pending":
        api.do("inspector", second, "report-precheck", **paper(**failing))
    if way == "asked for afterwards":
        precheck(api, declaration, reported_on="2026-05-26")
    clear(api, declaration)
    inspected(api, arrival)
    with pytest.raises(Refused, match="needs a passing pre-check"):
        cut(api, declaration)


@shows("FU 33")
def test_oil_that_no_inspector_weighed_does_not_make_up_the_minimum(world, api):
    declaration = due(world, "FU", 1000)
    precheck(api, declaration)
    small = unload(world, declaration, 50, mode="rail", last=False)
    rest = unload(world, declaration, 950, mode="rail", slot="T-9", last=False)
    clear(api, declaration)
    inspected(api, small)
    with pytest.raises(Refused, match="weighed only 50 t"):
        cut(api, small)
    inspected(api, rest)
    assert len(cut(api, small)) == 5


@shows("BU 22")
def test_a_new_request_undoes_neither_an_objection_nor_the_exchanges_choice(world, api):
    world.stranger("inspector")
    declaration, arrival = bitumen(world, api)
    first = api.do("owner", arrival, "request-inspection", inspector="I001")
    api.do("warehouse", first, "object", reason="示例")
    api.do("owner", first, "withdraw", reason="示例")
    second = api.do("owner", arrival, "request-inspection", inspector="I001")
    assert api.read("owner", second)["state"] == "contested"
    api.do("exchange", second, "name-inspector", inspector="X-INSPECTOR")
    api.do("owner", second, "withdraw", reason="示例")
    with pytest.raises(Refused, match="The exchange named"):
        api.do("owner", declaration, "inspect-lots", inspector="I001")


@shows("BU 26", "BU 27")
def test_a_held_cargo_stays_out_and_does_not_win_the_warehouse_the_deposit(world, api):
    declaration, another = approved(world, "BU", 100), approved(world, "BU", 100)
    api.do("warehouse", declaration, "sample-cargo", vehicle="鲁A12345", reason="示例")
    mistyped = unload(world, another, 50, vehicle="鲁A1234", last=False)
    with pytest.raises(Refused, match="cannot be unloaded"):
        api.do("warehouse", mistyped, "correct-truck", vehicle="鲁A12345", reason="示例")
    world.go_to("06-05")
    declaration.refresh_from_db()
    assert (declaration.state, declaration.forfeited) == ("received", None)
    api.do("exchange", declaration, "contest-deposit", delivered="100", reason="示例")
    declaration.refresh_from_db()
    assert declaration.delivered == 100


@shows("BU 14")
@pytest.mark.parametrize("grade", ["90号A级", "70号B级"])
def test_only_no_70_grade_a_makes_warrants(world, api, grade):
    declaration, arrival = bitumen(world, api, grade=grade)
    inspected(api, arrival)
    with pytest.raises(Refused, match="one grade among: 70号A级"):
        cut(api, declaration)


@pytest.mark.parametrize("grade", ["70#A级", ""])
def test_no_spelling_or_early_date_escapes_a_limit(world, api, grade):
    _declaration, arrival = bitumen(world, api, grade=grade)
    world.go_to("05-13", day_end=False)
    for limit in ({"indicator": "延度", "minimum": "100"}, {"indicator": "蜡含量", "maximum": "2.2"}):
        api.do("exchange", "quality-limits", "new", product="BU", grade="70号A级", **limit)
    inspection = api.do("owner", arrival, "request-inspection", inspector="I001")

    def enter(ductility, wax):
        values = [{"indicator": "延度(15℃)", "value": ductility}, {"indicator": "蜡含量", "value": wax}]
        report(api, inspection, weight="20", temperature="140", reported_on="2026-05-11", values=values)

    with pytest.raises(Refused, match=r"(?s)延度 is >90.*蜡含量 is <3"):
        enter(">90", "<3")
    enter(">100", "＜0.1")
    found = [(one["value"], one["within"]) for one in api.read("owner", inspection)["values"]]
    assert found == [(">100", True), ("<0.1", True)]


def test_the_approver_is_warned_of_an_earlier_failure(world, api):
    declaration, arrival = bitumen(world, api)
    inspected(api, arrival, "failed")
    inspected(api, arrival)
    issue = api.do("warehouse", declaration, "apply-for-warrants")
    assert (
        f"failed {Inspection.objects.get(state='failed')}"
        in api.read("exchange", issue)["warnings"][0]["problem"]
    )
