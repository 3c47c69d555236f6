from decimal import Decimal

import pytest

from rulebook.catalog import rulebook_for
from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive, inspect, paper, precheck, worded
from tests.support.warrants import stock
from tests.support.world import START
from warehouses.liquids.checks import intake_problems, outbound_problems


def oil_is_due(world, portal, quantity):
    declaration = approved(portal, "FU", quantity)
    world.go_to("05-26", day_end=False)
    return declaration


def test_oil_cannot_arrive_before_its_notice_has_run(world, api):
    declaration = approved(api, "FU", "1000")
    world.go_to("05-26", day_end=False)
    with pytest.raises(Refused, match=r"arrived_on: .*2026-05-26 at the earliest.*22"):
        arrive(api, declaration, "1000", arrived_on="2026-05-25")
    assert str(arrive(api, declaration, "1000").arrived_on) == "2026-05-26"


def test_each_cargo_needs_its_own_precheck_before_unloading(world, portal):
    declaration = oil_is_due(world, portal, "3000")
    assert portal.read("owner", precheck(portal, declaration, sulphur="failed"))["state"] == "failed"
    precheck(portal, declaration)
    first, second = (arrive(portal, declaration, "1000") for _ in range(2))
    world.go_to("05-27", day_end=False)
    precheck(portal, declaration)
    assert worded(intake_problems(first)) == ""
    assert "art. 25" in worded(intake_problems(second))


def test_the_report_must_show_warm_oil_of_the_logged_weight(world, api):
    declaration = oil_is_due(world, api, "1000")
    precheck(api, declaration)
    arrival = arrive(api, declaration, "1000")
    inspect(api, arrival, weight="999", temperature="34.9")
    found = worded(intake_problems(arrival))
    assert "at least 35 °C" in found
    assert "certifies 999 t" in found
    inspect(api, arrival, weight="1000", temperature="35")
    assert worded(intake_problems(arrival)) == ""
    with pytest.raises(Refused, match=r"(?s)weight: .*temperature: "):
        inspect(api, arrival)


def test_the_a_and_b_results_are_entered_and_shown(world, portal):
    arrival = arrive(portal, oil_is_due(world, portal, "1000"), "1000")
    inspection = inspect(portal, arrival, result="failed", weight="1000", temperature="40")
    results = {"holds": 3, "blend": "passed", "old_stock": "failed", "cargo_fee": 900, "old_stock_fee": 400}
    with pytest.raises(Refused, match="holds_failed: Only 3"):
        portal.do("inspector", inspection, "report-samples", **paper(**results, holds_failed=4))
    portal.do("inspector", inspection, "report-samples", **paper(**results, holds_failed=0))
    (finding,) = portal.list(
        "owner", "sample-findings", inspection=portal.read("owner", inspection)["number"]
    )
    assert finding["liable"]["value"] == "The warehouse"


def test_a_tank_holds_one_producers_bitumen(world, api):
    stock(world, "BU", producer="示例他厂", slot="t-02")
    declaration = approved(api, "BU", "300")
    first = arrive(api, declaration, "100")
    assert worded(intake_problems(first)) == ""
    first.slot = "T-02"
    assert "holds the goods of 示例他厂" in worded(intake_problems(first))
    first.pk, first.slot, first.producer = first.pk + 1, "T-01", "示例他厂"
    assert "art. 29" in worded(intake_problems(first))


@pytest.mark.parametrize(
    ("product", "quantity", "degrees", "waived", "fields"),
    [
        ("BU", 10, "130", False, []),
        ("BU", 10, "160", False, []),
        ("BU", 10, "129.9", False, ["temperature"]),
        ("BU", 10, "160.1", False, ["temperature"]),
        ("FU", 990, "34", False, ["warrants", "temperature"]),
        ("FU", 990, "35", True, []),
        ("CU", 25, "0", False, []),
    ],
)
def test_the_way_out(product, quantity, degrees, waived, fields):
    book = rulebook_for(product, START)
    found = outbound_problems(book, quantity=Decimal(quantity), temperature=Decimal(degrees), waived=waived)
    assert [problem.field for problem in found] == fields
