"""The exchange has goods in store inspected, and bitumen every year."""

import pytest
from django.utils import translation

from disputes.objections.models import Objection
from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from portal.demo.cast import party_of
from receipts.store_inspections.models import InspectionOrder, YearlyInspection
from receipts.store_inspections.pages import InspectionOrders
from receipts.store_inspections.yearly import list_yearly_inspections
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.outbound import apply
from tests.support.trucks import report
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day
from toolkit.actors import SYSTEM
from warehouses.inspections.models import Inspection


def order(portal, product, user="exchange", **inputs):
    usual = {"facility": "DEPOT", "inspector": "I001", "reason": "示例"}
    return portal.do(user, "inspection-orders", "new", product=product, **usual | inputs)


def inspection_of(slot=""):
    return Inspection.objects.filter(lot=slot).latest("pk")


def held(warrants):
    return [bool(case) for (case,) in standing(warrants, "held_under")]


def duties():
    return list(YearlyInspection.objects.order_by("pk").values_list("year", "state"))


@shows("BU 34")
def test_bitumen_falls_due_each_year_until_every_tank_is_inspected(world, api):
    for tank in ("T-1", "T-2"):
        stock(world, "BU", slot=tank)
    stock(world, "FU")
    stock(world, "BU", facility=world.mill)
    world.go_to("05-12")
    duty = YearlyInspection.objects.get()
    task = Deadline.objects.get(subject_key=duty.number)
    assert (task.party.role, str(task.due), "art. 34" in str(task.citation)) == (
        "exchange",
        "2026-12-31",
        True,
    )
    order(api, "BU", slot="t-1")
    report(api, inspection_of("t-1").number, fee="1200")
    assert api.read("exchange", duty)["tanks"] == "T-2"
    api.do("exchange", duty, "order", inspector="I001")
    with pytest.raises(Refused, match="still waits for its report"):
        api.do("exchange", duty, "order", inspector="I001")
    report(api, inspection_of("T-2").number)
    assert not Deadline.objects.filter(subject_key=duty.number).exists()
    assert Charge.objects.get(kind="inspection_fee").payer.role == "exchange"
    list_yearly_inspections(SYSTEM.at_end_of(as_day("12-31")))
    list_yearly_inspections(SYSTEM.at_end_of(as_day("2027-01-01")))
    assert duties() == [(2026, "done"), (2027, "due")]


def test_the_duty_lapses_with_the_last_warrant_and_comes_back_with_the_next(world):
    stock(world, "BU", valid_through=as_day("05-12"))
    world.go_to("05-14")
    assert duties() == [(2026, "lapsed")]
    stock(world, "BU")
    world.go_to("05-15")
    assert duties() == [(2026, "due")]


@shows("BU 34")
def test_a_tank_that_fails_has_its_warrants_held_and_the_warehouse_answers(world, portal):
    failing = [*stock(world, "BU", slot="T-1"), *stock(world, "BU", slot="T-1", holder=world.owner2)]
    sound = stock(world, "BU", slot="T-2")
    first = order(portal, "BU")
    with pytest.raises(Refused):
        portal.do("warehouse", inspection_of("T-1"), "object", reason="示例")
    report(portal, inspection_of("T-1").number, "failed", findings="示例：针入度偏低。")
    assert held([*failing, *sound]) == [True, True, False]
    assert portal.read("warehouse", first)["state"] == "held"
    sides = {(case.claimant.code, case.respondent.code) for case in Objection.objects.all()}
    assert sides == {("C001", "W001"), ("C002", "W001")}
    assert "Held until the ruling" in " ".join(world.notices(world.owner2))
    with pytest.raises(Refused):
        apply(portal, failing[:1])
    portal.do("exchange", inspection_of("T-1"), "correct-report", report_number="示例-2", reason="示例")
    assert portal.read("warehouse", first)["state"] == "held"
    portal.do("exchange", inspection_of("T-1"), "correct-report", result="passed", reason="示例")
    assert "As corrected, the goods pass" in " ".join(world.notices(world.exchange))


def test_of_a_whole_warehouses_goods_the_exchange_says_which_failed(world, portal):
    warrants = stock(world, "CU", 2)
    ordered = order(portal, "CU")
    report(portal, inspection_of().number, "failed")
    assert held(warrants) == [False, False]
    portal.do("exchange", ordered, "close", reason="示例")
    world.go_to("05-12", day_end=False)
    later = stock(world, "CU")
    with pytest.raises(Refused, match="not inspected here"):
        portal.do("exchange", ordered, "hold", warrants=numbers(later))
    portal.do("exchange", ordered, "hold", warrants=numbers(warrants[:1]))
    assert held([*warrants, *later]) == [True, False, False]


def test_only_the_exchange_orders_and_only_of_goods_that_are_there(world, api):
    stock(world, "CU", slot="A-01, A-02")
    for inputs, message in (
        ({"user": "warehouse"}, "Only exchange staff"),
        ({"slot": "A-03"}, "slot: No live warrant"),
        ({"facility": "MILL"}, "facility: "),
    ):
        with pytest.raises(Refused, match=message):
            order(api, "CU", **inputs)
    ordered = order(api, "CU", slot="A-02")
    assert api.list("owner", "inspection-orders") == api.list("owner", "inspections") == []
    api.do("exchange", ordered, "withdraw", reason="示例")
    assert (InspectionOrder.objects.get().state, inspection_of("A-02").state) == ("withdrawn", "withdrawn")


def test_a_silent_inspector_is_replaced(world, api):
    stock(world, "CU")
    other = world.stranger("inspector")
    order(api, "CU")
    world.go_to("05-26", day_end=False)
    api.do("exchange", inspection_of(), "name-inspector", inspector="X-INSPECTOR")
    assert InspectionOrder.objects.get().inspector == party_of(other)


def test_what_the_portal_itself_states_is_read_in_the_readers_language(world, api):
    stock(world, "BU", slot="T-1")
    world.go_to("05-12")
    api.do("exchange", YearlyInspection.objects.get(), "order", inspector="I001")
    report(api, inspection_of("T-1").number, "failed")
    ordered, case = InspectionOrder.objects.get(), Objection.objects.get()
    assert api.read("warehouse", ordered)["reason"] == "The yearly inspection of 2026"
    assert "failed an ordered inspection" in api.read("owner", case)["statement"]
    with translation.override("zh-hans"):
        assert str(ordered.own_reason) == InspectionOrders.reason.compute(ordered) != ordered.reason
        assert "failed an ordered" not in str(case.own_statement)
