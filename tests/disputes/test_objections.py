from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from disputes.objections.filing import file_against
from disputes.objections.models import Objection
from disputes.rulings.services import dismiss
from disputes.windows.periods import Source
from portal.demo import outbound as leaving
from portal.demo.cast import party_of
from portal.demo.inspecting import paper
from receipts.outbound.inspection import inspect_outbound
from receipts.pickups.models import Pickup
from receipts.warrants import journal
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from tests.support.channels import Refused, path_of
from tests.support.disputes import case_of, deadlines, object_to, shipped_rebar
from tests.support.steps import confirmed_pickup, key_of, ship, upload
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from toolkit.timeline import events_of
from warehouses.inspections.reports import enter_report

WINDOW = "Object to the goods, if you wish"


def agreed_days(pickup):
    events = events_of(Pickup.objects.get(number=key_of(pickup)))
    return [str(event.day) for event in events if "count as agreed" in str(event)]


@pytest.mark.parametrize("nightly", [True, False], ids=["each night", "after an outage"])
def test_an_unused_window_closes_as_agreed_and_is_not_missed(world, api, nightly):
    pickup = shipped_rebar(api, world)
    assert (WINDOW, "2026-06-11") in deadlines(api, "owner", pickup)
    for day in ("06-11", "06-12") if nightly else ():
        assert agreed_days(pickup) == []
        world.go_to(day)
    world.go_to("06-16", day_end=False)
    with pytest.raises(Refused, match=r"2026-06-11.*art\. 42"):
        object_to(api, pickup)
    world.go_to("06-16")
    assert agreed_days(pickup) == ["2026-06-11"]
    assert deadlines(api, "owner", pickup) == []
    assert not [text for text in world.notices(world.owner) if "missed" in text and WINDOW in text]


def test_goods_objected_to_are_not_agreed_nor_objected_to_twice(world, api):
    pickup = shipped_rebar(api, world)
    case = object_to(api, pickup)
    assert WINDOW not in dict(deadlines(api, "owner", pickup))
    with pytest.raises(Refused, match=f"already in dispute under {key_of(case)}"):
        object_to(api, pickup)
    api.do("owner", case, "withdraw")
    assert (WINDOW, "2026-06-11") in deadlines(api, "owner", pickup)
    object_to(api, pickup)
    world.go_to("06-13")
    assert agreed_days(pickup) == []


def test_each_warrant_has_its_own_period_from_its_cancellation(world, api):
    pickup = confirmed_pickup(api, "AO")
    for day in ("06-01", "06-02", "06-03"):
        ship(api, world, pickup, day)
    first, second, _third = (row["number"] for row in api.list("owner", "warrants", sort="number"))
    assert (WINDOW, "2026-06-30") in deadlines(api, "owner", pickup)
    api.do("exchange", "closures", "new", day="2026-06-10", reason="示例")
    assert (WINDOW, "2026-07-01") in deadlines(api, "owner", pickup)

    world.go_to("07-02")
    with pytest.raises(Refused, match=f"{first}: the last day to object was 2026-07-01"):
        object_to(api, pickup, warrants=[first, second], goods_in_place=True)
    with pytest.raises(Refused, match=r"must still be.*art\. 42"):
        object_to(api, pickup)
    with pytest.raises(Refused, match="quality only"):
        object_to(api, pickup, goods_in_place=True, ground="quantity")
    case = object_to(api, pickup, warrants=[second], goods_in_place=True)
    assert api.read("factory", case)["warrant_numbers"] == second
    world.go_to("07-06")
    assert agreed_days(pickup) == ["2026-07-01", "2026-07-03"]


def leave(world, product, count, *, inspected):
    outbound, password = leaving.apply(stock(world, product, count), world.owner)
    leaving.make_ready(world, outbound)
    if inspected:
        asked = inspect_outbound(world.owner, outbound, inspector=party_of(world.inspector))
        heat = outbound.book.liquid.temperature.minimum + leaving.WARMER
        enter_report(
            world.inspector,
            asked,
            result="passed",
            weight=outbound.quantity,
            temperature=heat,
            **paper(asked),
        )
    world.go_to("05-13")
    leaving.hand_over(world, outbound, password)
    return path_of(outbound)


@pytest.mark.parametrize(("product", "last_day"), [("BU", "2026-05-27"), ("FU", "2026-05-25")])
def test_the_warehouse_decides_on_inspected_liquids(world, api, product, last_day):
    outbound = leave(world, product, 2, inspected=True)
    assert (WINDOW, last_day) in deadlines(api, "owner", outbound)
    case = object_to(api, outbound)
    with pytest.raises(Refused, match="Only the staff who handle"):
        api.do("exchange", case, "uphold", reason="示例")
    api.do("warehouse", case, "uphold", reason="示例", amount="100")
    ruling = case_of(case).rulings.get().number
    with pytest.raises(Refused, match="second person"):
        api.do("warehouse", case, "approve", ruling=ruling)
    api.do("exchange", case, "approve", ruling=ruling)
    assert world.charges(key_of(case)) == {"award": Decimal(100)}


def test_liquids_that_left_uninspected_count_as_agreed(world, api):
    outbound = leave(world, "BU", 2, inspected=False)
    assert WINDOW not in dict(deadlines(api, "owner", outbound))
    with pytest.raises(Refused, match=r"not inspected.*art\. 32"):
        object_to(api, outbound)


def gold_out(world, api, objection):
    outbound, password = leaving.apply(stock(world, "AU", pieces=1), world.owner)
    leaving.make_ready(world, outbound)
    api.do("warehouse", outbound, "check-collector", password=password, collector_id=outbound.collector_id)
    api.do("warehouse", outbound, "release", weight="3000", objection=objection)
    return path_of(outbound)


def test_gold_needs_an_objection_at_handover_and_a_fresh_report(world, api):
    world.publish_price("au2605", "05-08", 800)
    world.publish_price("au2606", "05-08", 800)
    silent, raised = gold_out(world, api, ""), gold_out(world, api, "示例异议")
    world.go_to("05-20")
    with pytest.raises(Refused, match="No objection was raised at the handover"):
        object_to(api, silent, reported_on="2026-05-13")
    for day, refusal in (
        ("", "date of the report"),
        ("2026-05-08", "older"),
        ("2026-05-12", "was 2026-05-19"),
    ):
        with pytest.raises(Refused, match=refusal):
            object_to(api, raised, reported_on=day)
    case = case_of(object_to(api, raised, reported_on="2026-05-13", ground="quantity"))
    assert (case.last_day.value, case.decider.role) == (date(2026, 5, 20), "exchange")


def bought(world, kind, product, start):
    [warrant] = stock(world, product, valid_through=None)
    sides = party_of(world.owner), party_of(world.owner2)
    book = rulebook_for(product, as_day(start))
    return Source(warrant, kind, book, *sides, {warrant.number: as_day(start)}, settled_by_exchange=True)


def file(world, source, **inputs):
    usual = {"inspector": party_of(world.inspector), "report_number": "1", "report": upload()}
    return file_against(world.owner, source, statement="示例", **usual | inputs)


@pytest.mark.parametrize(
    ("kind", "product", "start", "last_day", "next_day"),
    [
        ("delivery", "CU", "07-17", "08-17", "08-18"),
        ("efp", "CU", "05-11", "06-05", "06-06"),
        ("efp", "FU", "05-11", "05-25", "05-26"),
    ],
)
def test_bought_warrants_are_locked_if_objected_to_in_time(world, kind, product, start, last_day, next_day):
    source, late = bought(world, kind, product, start), bought(world, kind, product, start)
    world.go_to(last_day, day_end=False)
    case = file(world, source)
    assert standing([source.subject], "claim") == [("dispute",)]
    dismiss(world.exchange, case, reason="示例")
    assert standing([source.subject], "claim") == [("",)]
    world.go_to(next_day, day_end=False)
    with pytest.raises(Refusal, match=f"was 2026-{last_day}"):
        file(world, late)


def test_the_conditions_on_bought_warrants(world):
    source = bought(world, "delivery", "RB", "05-11")
    with pytest.raises(Refusal, match="designated inspector"):
        file(world, source, goods_in_place=True, inspector=party_of(world.bank))
    with pytest.raises(Refusal, match="settled through the exchange"):
        file(world, replace(source, kind="efp", settled_by_exchange=False))
    journal.move(world.exchange, [source.subject], "Left", None, **journal.CANCELLED)
    with pytest.raises(Refusal, match=r"the goods have left.*art\. 26"):
        file(world, source, goods_in_place=True)
    assert not Objection.objects.exists()
