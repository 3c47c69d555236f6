"""Fuel oil and bitumen on the way into a warehouse."""

from decimal import Decimal

import pytest

from exchange.ledger.models import Charge
from portal.demo import goods, trucks
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants, apply_on_declaration
from rulebook.errors import Refusal
from tests.support.arrivals import missing
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.inspecting import INDICATORS, inspect, paper, precheck
from tests.support.steps import declare, upload
from tests.support.tanks import cleared, due, unload
from tests.support.warrants import numbers, stock
from toolkit.actions.action import WrongState
from warehouses.intake.checklist import sign_checklist

UNCHECKED = "needs a passing pre-check"


@shows("FU 25")
@pytest.mark.parametrize("indicator", INDICATORS)
def test_each_of_the_five_indicators_can_fail_a_cargo_that_had_passed(world, api, product, indicator):
    declaration = due(world, product, 1000)
    precheck(api, declaration)
    arrival = unload(world, declaration, 1000, last=False)
    assert UNCHECKED not in missing(api, arrival)
    precheck(api, declaration, **{indicator: "failed"})
    assert UNCHECKED in missing(api, arrival)
    assert UNCHECKED in missing(api, declaration)


@shows("FU 25")
def test_a_pass_after_a_failure_serves_one_cargo_and_a_named_failure_only_its_own(world, api, product):
    declaration = due(world, product, 3000)
    for result in ("passed", "failed", "passed"):
        precheck(api, declaration, water=result)
    named = api.do("owner", declaration, "request-precheck", inspector="I001", vehicle="示例 一号")
    api.do("inspector", named, "report-precheck", **paper(**dict.fromkeys(INDICATORS, "failed")))
    cargoes = [unload(world, declaration, 1000, vehicle=f"示例{name}号", last=False) for name in "一二三"]
    assert [UNCHECKED in missing(api, one) for one in cargoes] == [True, False, True]


@shows("FU 33")
def test_an_intake_under_1000_tonnes_makes_no_warrants_until_the_rest_has_come(world, api, product):
    declaration = due(world, product, 1000)
    first = unload(world, declaration, "969.999", mode="rail", last=False)
    trucks.clear(world, declaration)
    for apply, subject in ((apply_for_warrants, first), (apply_on_declaration, declaration)):
        with pytest.raises(Refusal, match=r"under 1000 t makes no warrants.*art\. .*33"):
            apply(world.warehouse, subject)
    unload(world, declaration, "0.001", mode="rail", slot="T-02")
    trucks.clear(world, declaration)
    assert apply_for_warrants(world.warehouse, first).count == 97


@shows("FU 24 33")
def test_a_cargo_short_within_the_limit_makes_the_whole_1000_tonnes(world, product):
    cargo = cleared(world, product, 970, declared=1000)
    assert apply_for_warrants(world.warehouse, cargo, count=100).count == 100


@shows("BU 23")
def test_bitumens_least_intake_is_that_published_when_it_was_declared(world, api, product):
    earlier = due(world, product, 50)
    terms = {"effective_from": "2026-05-26", "inbound_minimum": 100}
    with pytest.raises(Refused, match=r"inbound_minimum: .*leaves no minimum to a notice"):
        api.do("exchange", "declaration-terms", "new", product="FU", **terms)
    api.do("exchange", "declaration-terms", "new", product=product, **terms)
    with pytest.raises(Refused, match=r"quantity: Declare at least 100 t.*art\. 23"):
        declare(api, product, "99.999")
    later = goods.declare(world, product, Decimal(100))
    api.do("exchange", later, "approve")
    assert "makes no warrants" not in missing(api, unload(world, earlier, 50))
    assert "under 100 t makes no warrants" in missing(api, unload(world, later, "96.999"))


@shows_each(
    "origin, papers",
    {
        "FU 26 30": (
            "imported",
            "bill_of_lading loading_port_inspection customs_intake_approval blended_fuel_inspection",
        ),
        "BU 27 30": ("domestic", "quality_certificate loading_voucher"),
        "BU 30 imported": ("imported", "customs_declaration customs_release commodity_inspection"),
    },
)
def test_each_document_is_needed(world, api, product, origin, papers):
    arrival = unload(world, due(world, product, 1000), 1000, origin=origin)
    for name in papers.split():
        assert "art. 30" in str(api.read("warehouse", arrival)["missing"])
        api.do("owner", arrival, "upload-documents", **{name: upload()})
    assert "art. 30" not in str(api.read("warehouse", arrival)["missing"])
    assert "designated inspector's passing report" in missing(api, arrival)


@shows_each(
    "words",
    {
        "FU 39": "pipelines are full or swept empty",
        "BU 14 grade": "No. 70 grade A",
        "BU 23 transport": "meets the port's and the warehouse's rules",
        "BU 27 direct": "straight from the registered plant",
    },
)
def test_the_warehouse_signs_for_what_no_figure_shows(world, api, product, words):
    arrival = unload(world, due(world, product, 1000), 1000)
    assert words in missing(api, arrival)
    with pytest.raises(Refusal, match=words):
        sign_checklist(world.warehouse, arrival, checks=[])


@shows("BU 15")
def test_bitumen_is_of_a_registered_brand(world, product):
    arrival = cleared(world, product, 10, producer="示例未注册厂")
    with pytest.raises(Refusal, match=r"art\. 15"):
        apply_for_warrants(world.warehouse, arrival)


@shows("FU 14 27 39", "BU 14 27")
def test_only_a_passing_report_of_the_logged_weight_makes_warrants(world, api, product):
    arrival = cleared(world, product, 1000)
    inspect(api, arrival, weight="999.999", temperature=35)
    with pytest.raises(Refusal, match=r"certifies 999\.999 t"):
        apply_for_warrants(world.warehouse, arrival)
    inspect(api, arrival, result="failed", weight=1000, temperature=35)
    with pytest.raises(Refusal, match="have not passed"):
        apply_for_warrants(world.warehouse, arrival)


@shows("FU 39")
def test_fuel_oil_comes_in_at_35_degrees_or_more(world, api, product):
    arrival = cleared(world, product, 1000)
    inspect(api, arrival, weight=1000, temperature="34.9")
    with pytest.raises(Refusal, match="at least 35 °C"):
        apply_for_warrants(world.warehouse, arrival)
    inspect(api, arrival, weight=1000, temperature=35)
    assert apply_for_warrants(world.warehouse, arrival).count == 100


@shows_each(
    "holds_failed, blend, old_stock, state, liable, payers",
    {
        "FU 27 first": (0, "passed", "failed", "passed", "The warehouse", ["W001", "W001"]),
        "FU 27 28 second": (1, "passed", "passed", "failed", "The owner", ["C001", "C001"]),
        "FU 27 third": (0, "passed", "passed", "passed", "The warehouse", ["W001", "W001"]),
        "FU 27 fourth": (0, "failed", "failed", "failed", "The owner and the warehouse", ["C001", "W001"]),
    },
)
def test_a_and_b_decide_who_is_liable_for_a_failed_tank(
    world, api, product, holds_failed, blend, old_stock, state, liable, payers
):
    arrival = unload(world, due(world, product, 1000), 1000)
    inspection = inspect(api, arrival, result="failed", weight=1000, temperature=40)
    results = {"holds": 3, "holds_failed": holds_failed, "blend": blend, "old_stock": old_stock}
    api.do("inspector", inspection, "report-samples", **paper(**results, cargo_fee=900, old_stock_fee=400))
    [finding] = api.list("owner", "sample-findings")
    assert (api.read("owner", inspection)["state"], finding["liable"]["value"]) == (state, liable)
    charges = Charge.objects.order_by("kind").values_list("payer__code", "amount")
    assert list(charges) == list(zip(payers, (900, 400), strict=True))


@shows("BU 29")
def test_producers_are_kept_apart_at_intake_and_in_a_move(world, api, product):
    others = stock(world, product, producer="示例他厂", slot="t-01")
    declaration = due(world, product, 100)
    mixed, apart = (unload(world, declaration, 50, slot=tank, last=False) for tank in ("T-01", "T-02"))
    assert "holds the goods of 示例他厂" in missing(api, mixed)
    assert "holds the goods" not in missing(api, apart)
    with pytest.raises(Refused, match=r"slot: Tank T-02 holds the goods of.*art\. 29"):
        api.do("warehouse", "changes", "new", warrants=numbers(others), slot="t-02", reason="示例")


@shows("FU 31", "BU 31")
def test_a_warehouse_issues_only_what_the_exchange_has_approved(world, product):
    issue = apply_for_warrants(world.warehouse, cleared(world, product, 1000))
    with pytest.raises(WrongState):
        steps.issue_warrants(world.warehouse, issue)
    steps.approve(world.exchange, issue)
    steps.issue_warrants(world.warehouse, issue)
    assert issue.warrants.count() == 100
