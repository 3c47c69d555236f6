"""Inspections of goods that came on many trucks, and what a report does and does not cover."""

from decimal import Decimal

import pytest

from portal.demo import goods, trucks
from portal.demo.inspecting import pass_precheck
from tests.support.arrivals import approved, bundles, missing, sheet
from tests.support.channels import Refused
from tests.support.steps import key_of
from tests.support.trucks import clear, copper, cut, report, truck
from toolkit import clock
from warehouses.pieces.models import Piece


def test_lots_span_trucks_and_a_failed_one_holds_back_only_its_own_goods(world, portal):
    declaration = approved(world, "BR", 120)
    for load in trucks.loads_of("BR", 24):
        trucks.truck_in(world, declaration, load)
    portal.do("warehouse", declaration, "close-intake")
    clear(portal, declaration)
    with pytest.raises(Refused, match="need a designated inspector"):
        portal.do("warehouse", declaration, "apply-for-warrants")
    portal.do("owner", declaration, "inspect-lots")
    small, large = (
        portal.read("owner", f"inspections/{one['key']}") for one in portal.list("owner", "inspections")
    )
    assert (large["quantity"], small["quantity"]) == ("100", "20")
    assert "东海岸 · BR9000" in portal.read("inspector", f"inspections/{small['key']}")["goods"]
    assert len(portal.list("warehouse", "pieces", inspection=small["key"])) == 4
    report(portal, large["key"])
    report(portal, small["key"], "failed")
    assert f"20 t: The goods have not passed {small['key']}" in missing(portal, declaration)
    with pytest.raises(Refused, match="every lot"):
        portal.do("warehouse", declaration, "inspect-lots")
    with pytest.raises(Refused, match="have not passed"):
        portal.do("warehouse", declaration.arrivals.latest("pk"), "apply-for-warrants")
    assert len(cut(portal, declaration)) == 10
    assert {str(one.certified_on) for one in world.depot.warrants.all()} == {"2026-05-11"}
    portal.do("warehouse", declaration, "inspect-lots", lot=small["lot"])
    with pytest.raises(Refused, match="still waits for its report"):
        portal.do("warehouse", declaration, "finish")
    report(portal, portal.list("inspector", "inspections", state="requested")[0]["key"])
    assert len(cut(portal, declaration)) == 2


def test_a_report_that_fails_after_the_application_stops_the_issue(world, api):
    declaration = approved(world, "CU", 25)
    first = copper(world, api, declaration, 5, "A")
    copper(world, api, declaration, 5, "B")
    clear(api, declaration)
    inspection = api.do("owner", first, "request-inspection", inspector="I001")
    issue = api.do("warehouse", declaration, "apply-for-warrants")
    report(api, inspection, "failed")
    with pytest.raises(Refused, match="have not passed"):
        api.do("exchange", issue, "approve")


def test_a_tanks_trucks_share_one_report_which_must_certify_their_total(world, api):
    declaration = approved(world, "BU", 100)
    for weight in ("33.4", "33.1", "34"):
        last = trucks.truck_in(world, declaration, Decimal(weight))
    api.do("owner", declaration, "inspect-lots", inspector="I001")
    report(api, api.list("inspector", "inspections")[0]["key"], weight="100.4", temperature="140")
    assert "100.5 t was logged" in missing(api, declaration)
    api.do("warehouse", last, "correct", quantity="33.9")
    clear(api, declaration)
    assert [one["weight"] for one in cut(api, declaration)] == ["10.04"] * 10


@pytest.mark.parametrize("applied_on", ["arrival", "declaration"])
@pytest.mark.parametrize(
    ("rows", "grade", "message"),
    [(8, "BR9000", "covers 10 of 40 t"), (2, "BR9001", "was of “BR9000”, not “BR9001”")],
)
def test_a_report_does_not_cover_a_list_that_is_swapped_in_afterwards(
    world, api, applied_on, rows, grade, message
):
    declaration = approved(world, "BR", 40)
    usual = {"goods_date": clock.today(), "slot": "B-1", **goods.register(world, "BR")}
    arrival = truck(api, declaration, bundles(2, "5"), commit=False, **usual)
    inspection = api.do("warehouse", arrival, "request-inspection", inspector="I001")
    report(api, inspection)
    other = sheet("捆号,标签重量(吨),牌号", *(f"X{n},5,{grade}" for n in range(rows)))
    api.do("warehouse", arrival, "packing-list", file=other, commit=True)
    clear(api, declaration)
    with pytest.raises(Refused, match=message):
        api.do("warehouse", arrival if applied_on == "arrival" else declaration, "apply-for-warrants")
    api.do("warehouse", declaration, "inspect-lots", inspector="I001", lot=key_of(inspection))
    report(api, api.list("inspector", "inspections", state="requested")[0]["key"])
    assert len(cut(api, declaration)) == rows // 2


def test_a_report_does_not_follow_goods_into_another_tank(world, api):
    declaration = approved(world, "BU", 30)
    tanker = trucks.truck_in(world, declaration, Decimal(30))
    trucks.clear(world, declaration)
    api.do("warehouse", tanker, "correct", slot="BU-T9")
    for record in (tanker, declaration):
        with pytest.raises(Refused, match="was of “BU-T1”, not “BU-T9”"):
            api.do("warehouse", record, "apply-for-warrants")
    assert api.read("inspector", f"inspections/{api.list('owner', 'inspections')[0]['key']}")[
        "goods"
    ].endswith("BU-T1")


def test_a_bag_corrected_to_a_warrants_weight_needs_a_new_report_and_shows_on_the_issue(world, api):
    declaration = approved(world, "BR", 10)
    truck(api, declaration, bundles(1, "0.025"), goods_date=clock.today(), **goods.register(world, "BR"))
    trucks.clear(world, declaration)
    api.do("warehouse", Piece.objects.get(), "correct", weight="10", reason="示例")
    with pytest.raises(Refused, match=r"covers 0\.025 of 10 t"):
        api.do("warehouse", declaration, "apply-for-warrants")
    api.do("warehouse", declaration, "inspect-lots", inspector="I001", lot=f"{declaration.number}-1")
    report(api, api.list("inspector", "inspections", state="requested")[0]["key"])
    issue = api.read("exchange", api.do("warehouse", declaration, "apply-for-warrants"))
    assert issue["warnings"] == [{"problem": "Piece B1 was listed at 0.025 t, and corrected to 10."}]


def test_a_sole_arrivals_lot_takes_in_its_leftovers_which_then_join_a_later_warrant(world, api):
    first = approved(world, "BR", 15)
    usual = {"goods_date": clock.today(), "slot": "B-1", **goods.register(world, "BR")}
    arrival = truck(api, first, bundles(3, "5"), last=True, **usual)
    api.do("warehouse", arrival, "inspect-lots", inspector="I001")
    lot = api.read("inspector", f"inspections/{api.list('inspector', 'inspections')[0]['key']}")
    report(api, lot["key"], weight=lot["quantity"])
    clear(api, first)
    assert (lot["quantity"], len(cut(api, first))) == ("15", 1)
    second = approved(world, "BR", 10)
    truck(api, second, bundles(1, "5", series="C"), **usual)
    assert [one.weight for one in trucks.make_warrants(world, second)] == [10]


@pytest.mark.parametrize(("mode", "unchecked"), [("", 0), ("rail", 0), ("vessel", 1)])
def test_a_days_trucks_of_fuel_oil_share_a_precheck_and_vessels_do_not(world, api, mode, unchecked):
    declaration = approved(world, "FU", 1000)
    world.go_to(declaration.first_day, day_end=False)
    pass_precheck(world, declaration)
    for vehicle in ("示A1", "示A2"):
        api.do(
            "warehouse", declaration, "log-arrival", quantity="500", vehicle=vehicle, mode=mode, last=False
        )
    assert missing(api, declaration).count("needs a passing pre-check") == unchecked
