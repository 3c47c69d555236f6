"""The collector's objection to gold, fuel oil and bitumen, before or after their release."""

from decimal import Decimal

import pytest

from disputes.objections.models import Objection
from disputes.sources.outbounds import object_to_outbound
from exchange.ledger.models import Charge
from portal.demo import outbound as leaving
from portal.demo.cast import party_of
from portal.demo.inspecting import paper
from receipts.outbound.inspection import inspect_outbound
from receipts.outbound.release import countersign, release
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused, path_of
from tests.support.disputes import approve, case_of, deadlines, file_with, object_to
from tests.support.outbound import pass_the_gate
from tests.support.steps import key_of
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from toolkit.clock import DAY
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import enter_report

WINDOW = "Object to the goods, if you wish"


def at_the_gate(world, product):
    return leaving.to_the_gate(world, stock(world, product, pieces=int(product == "AU")), world.owner)


def inspect(world, outbound, result="failed"):
    asked = inspect_outbound(world.owner, outbound, inspector=party_of(world.inspector))
    heat = {"FU": Decimal(40), "BU": Decimal(140)}.get(outbound.product)
    figures = {"weight": outbound.quantity, "temperature": heat, "fee": Decimal(800)}
    enter_report(world.inspector, asked, result=result, **figures, **paper(asked))


def let_out(world, outbound):
    release(world.warehouse, outbound, weight=outbound.quantity)


def file(world, outbound, **inputs):
    return file_with(object_to_outbound, world.owner, outbound, **inputs)


def owed(case):
    found = Charge.objects.filter(subject_key=key_of(case), amount__gt=0)
    return {(one.kind, one.payer.code, str(one.amount)) for one in found}


@shows_each(
    "last_day, decider",
    {"AU 32": ("05-18", "exchange"), "FU 34": ("05-25", "warehouse"), "BU 32": ("05-27", "warehouse")},
)
def test_the_period_runs_from_the_report_or_for_bitumen_the_handover(world, product, last_day, decider):
    outbound = at_the_gate(world, product)
    inspect(world, outbound)
    world.go_to("05-13", day_end=False)
    let_out(world, outbound)
    world.go_to(last_day, day_end=False)
    if product == "AU":
        assert file(world, outbound, ground="quantity").state == "filed"
    else:
        with pytest.raises(Refusal, match="quality only"):
            file(world, outbound, ground="quantity")
    assert file(world, outbound).decider.role == decider
    world.go_to(as_day(last_day) + DAY, day_end=False)
    with pytest.raises(Refusal, match=f"last day to object was 2026-{last_day}"):
        file(world, outbound)


@shows("FU 34", "BU 32")
def test_oil_that_left_uninspected_counts_as_agreed(world, product):
    outbound, password = leaving.apply(stock(world, product), world.owner)
    leaving.make_ready(world, outbound)
    leaving.hand_over(world, outbound, password)
    with pytest.raises(Refusal, match="not inspected"):
        file(world, outbound, reported_on=as_day("05-11"))


@shows("AU 32", "FU 34", "BU 32")
def test_failed_goods_need_not_be_taken_and_the_party_at_fault_pays_for_the_test(world, api, product):
    outbound = at_the_gate(world, product)
    inspect(world, outbound)
    case = object_to(api, outbound)
    api.do("exchange" if product == "AU" else "warehouse", case, "uphold", reason="示例")
    assert world.charges(key_of(case)) == {}
    approve(api, case)
    assert owed(case) == {("test_cost", "W001", "800.00")}
    assert standing(outbound.warrants) == [("C001", "live", "outbound")]


@shows_each("last_day", {"FU 34": "2026-05-25", "BU 32": "2026-05-27"})
def test_a_warehouse_cannot_end_the_right_by_refusing_the_outbound(world, api, product, last_day):
    outbound = at_the_gate(world, product)
    inspect(world, outbound)
    assert (WINDOW in dict(deadlines(api, "owner", outbound.key))) == (product == "FU")
    world.go_to("05-13", day_end=False)
    api.do("warehouse", outbound, "refuse", reason="示例")
    assert deadlines(api, "owner", outbound.key) == [(WINDOW, last_day)]
    object_to(api, outbound)
    assert standing(outbound.warrants, "claim") == [("dispute",)]


@shows("AU 32")
def test_the_collector_bears_the_test_of_sound_bars_and_one_test_is_paid_back_once(world, api):
    outbound = at_the_gate(world, "AU")
    inspect(world, outbound)
    dismissed = object_to(api, outbound)
    api.do("exchange", dismissed, "dismiss", reason="示例")
    first, second = object_to(api, outbound), object_to(api, outbound, ground="quantity")
    api.do("exchange", first, "uphold", reason="示例", test_fee="500")
    approve(api, first)
    api.do("exchange", second, "uphold", reason="示例")
    approve(api, second)
    assert [world.charges(key_of(one)).get("test_cost") for one in (dismissed, first, second)] == [
        None,
        500,
        300,
    ]


@shows("AU 32")
@pytest.mark.parametrize("released", [False, True])
def test_the_collector_raises_its_own_objection(world, portal, released):
    outbound = at_the_gate(world, "AU")
    if released:
        let_out(world, outbound)
        world.go_to("05-12", day_end=False)
    with pytest.raises(Refused):
        portal.do("warehouse", outbound, "raise-objection", statement="示例")
    portal.do("owner", outbound, "raise-objection", statement="示例：成色存疑")
    assert "成色存疑" in world.notices(world.warehouse)[-1]
    if not released:
        let_out(world, outbound)
    world.go_to("05-20", day_end=False)
    case = object_to(portal, outbound, reported_on="2026-05-13", test_fee="600")
    portal.do("exchange", case, "uphold", reason="示例")
    approve(portal, case)
    assert world.charges(key_of(case)) == {"test_cost": 600}


@shows("AU 32")
@pytest.mark.parametrize(("signed", "day"), [(True, "05-12"), (False, "05-13")])
def test_gold_that_was_taken_in_silence_counts_as_agreed(world, api, signed, day):
    outbound = at_the_gate(world, "AU")
    let_out(world, outbound)
    if signed:
        countersign(world.owner, outbound)
    world.go_to(day, day_end=False)
    with pytest.raises(Refused, match=r"on the spot.*art\. 32"):
        api.do("owner", outbound, "raise-objection", statement="示例")
    with pytest.raises(Refused, match="No objection was raised"):
        object_to(api, outbound, reported_on="2026-05-11")


@shows("AU 32")
def test_a_third_party_is_heard_before_it_pays_and_can_have_the_case_reopened(world, portal, api):
    outbound = at_the_gate(world, "AU")
    case = object_to(api, outbound, reported_on="2026-05-11", test_fee="800")
    assert api.read("warehouse", path_of(outbound))["objection"] == case_of(case).statement
    depositor = world.stranger("member")
    with pytest.raises(Refused, match="already a side"):
        api.do("exchange", case, "bring-in", party="W001", reason="示例")
    portal.do("exchange", case, "bring-in", party="X-MEMBER", reason="示例：存入方")
    assert "may be at fault" in world.notices(depositor)[-1]
    portal.do("other-member", case, "add-evidence", statement="示例")
    portal.do("exchange", case, "uphold", reason="示例", amount="5000", third_party_pays=True)
    approve(api, case)
    assert owed(case) == {("award", "X-MEMBER", "5000.00"), ("test_cost", "X-MEMBER", "800.00")}

    api.do("exchange", portal.do("other-member", case, "reopen", reason="示例"), "uphold", reason="示例")
    with pytest.raises(Refused, match="still stands"):
        api.do("exchange", case, "bring-in", reason="示例")
    api.do("exchange", case, "uphold", reason="示例", amount="5000")
    approve(api, case)
    assert owed(case) == {("award", "W001", "5000.00"), ("test_cost", "W001", "800.00")}


@shows("AU 32")
def test_a_report_on_bars_that_were_replaced_does_not_start_the_period(world, api):
    outbound = at_the_gate(world, "AU")
    inspect(world, outbound, "passed")
    world.go_to("05-20", day_end=False)
    api.do("exchange", outbound, "recall-notice", reason="示例")
    leaving.make_ready(world, outbound)
    pass_the_gate(api, world, path_of(outbound))
    assert file(world, outbound, reported_on=as_day("05-20")).last_day.value == as_day("05-27")


@shows("FU 34")
def test_oil_that_stayed_is_held_when_its_report_is_corrected_to_a_failure(world, api, product):
    outbound = at_the_gate(world, product)
    warrants = list(outbound.warrants)
    inspect(world, outbound, "passed")
    api.do("warehouse", outbound, "refuse", reason="示例")
    api.do("exchange", Inspection.objects.get(), "correct-report", result="failed", reason="示例")
    assert standing(warrants, "claim", "held_under") == [("dispute", Objection.objects.get().number)]
