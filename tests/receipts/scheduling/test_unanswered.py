"""R22, and R25's limit on the pickup day."""

from datetime import date

import pytest

from portal.demo.stories.expired_at_factory import move_in_at_factory
from receipts.pickups.models import Pickup
from receipts.storage.models import StorageLine
from tests.receipts.scheduling.test_scheduling import board, offer, rivals, send
from tests.support.bills import tariff
from tests.support.channels import Api, Refused
from tests.support.expiring import expiring, hear, tasks
from tests.support.steps import apply_for_pickup, factory_warrants, key_of, plan_rows, states_of_warrants
from tests.support.waits import Walk
from toolkit.actions.process import waits_changed
from warehouses.facilities.models import Site


def standing(api, pickup):
    found = api.read("owner", pickup)
    return found["state"], found["pickup_day"][5:]


def test_an_application_outlives_its_day_and_its_warrant_and_the_exchange_confirms_it(world, portal):
    api = Api()
    pickup = apply_for_pickup(api, [expiring(world, "05-19").number], {"05-18": 300})
    world.go_to("05-14")
    with pytest.raises(Refused, match="once the last day has passed"):
        api.do("exchange", pickup, "confirm")
    assert tasks(pickup) == [("factory", "05-14")]
    world.go_to("05-21")
    assert (standing(api, pickup), states_of_warrants(api, pickup)) == (("applied", "05-18"), ["spot"])
    assert tasks(pickup) == [("exchange", "05-21"), ("factory", "05-14")]
    assert api.list("owner", "expired-lots") == []
    with pytest.raises(Refused, match=r"too late to confirm 2026-05-18.*R22"):
        api.do("factory", pickup, "confirm")
    portal.do("exchange", pickup, "confirm")
    world.go_to("05-25")
    assert (standing(api, pickup), world.charges(key_of(pickup))) == (("confirmed", "05-26"), {})


def test_the_exchange_sets_another_plan_only_once_the_answer_is_overdue(world, portal):
    api = Api()
    pickup, _ = rivals(api)
    inputs = {"plan": plan_rows({"06-11": 300}), "reason": "示例"}
    with pytest.raises(Refused, match="Hear both sides first"):
        api.do("exchange", pickup, "set-plan", **inputs)
    world.go_to("05-15", day_end=False)
    with pytest.raises(Refused, match="tomorrow or later"):
        api.do("exchange", pickup, "set-plan", plan=plan_rows({"05-15": 300}), reason="示例")
    portal.do("exchange", pickup, "set-plan", **inputs)
    assert standing(api, pickup) == ("confirmed", "06-11")
    assert any("exchange set the plan" in text for text in world.notices(world.factory))


def test_a_late_answer_on_the_day_itself_cannot_make_the_owner_late(world, api):
    pickup, _ = rivals(api, days=("05-18", "06-10"))
    world.go_to("05-18", day_end=False)
    with pytest.raises(Refused, match="too late to confirm"):
        api.do("factory", pickup, "confirm")


def test_an_ignored_application_keeps_its_room_and_its_place(world, api):
    ignored, later = rivals(api, days=("05-18", "05-22"))
    same_day = apply_for_pickup(api, factory_warrants(api, "AO", 1), {"05-18": 300})
    world.go_to("05-15", day_end=False)
    with pytest.raises(Refused, match=f"{key_of(ignored)} is ahead in the queue"):
        api.do("factory", same_day, "confirm")
    api.do("owner", same_day, "withdraw")
    world.go_to("05-19", day_end=False)
    with pytest.raises(Refused, match="ahead in the queue for 2026-05-22"):
        api.do("factory", later, "confirm")
    assert [row["pickup"] for row in board(api)["schedule"]] == [key_of(ignored), key_of(later)]
    send(api)
    [made] = api.list("owner", "pickup-offers")
    assert (made["first_day"], made["ground"]) == ("2026-05-22", "late")


def test_a_late_stainless_factory_can_still_offer_the_first_fair_day(world, api):
    pickup, _ = rivals(api, "SS", ("05-18", "06-20"))
    world.go_to("06-01", day_end=False)
    with pytest.raises(Refused, match="by 2026-06-04"):
        offer(api, pickup, {"06-05": 60})
    offer(api, pickup, {"06-04": 60})


def test_a_late_offer_is_of_the_earliest_room_and_leaves_the_owner_time(world, api):
    pickup = apply_for_pickup(api, factory_warrants(api, "AO", 1), {"05-18": 300})
    world.go_to("06-05", day_end=False)
    for plan in ({"12-20": 300}, {"06-10": 1, "12-20": 299}):
        with pytest.raises(Refused, match="start by 2026-06-10, and finish by 2026-06-10"):
            offer(api, pickup, plan)
    with pytest.raises(Refused, match="start on 2026-06-10 or later"):
        offer(api, pickup, {"06-05": 300})
    offer(api, pickup, {"06-10": 300})
    assert tasks(pickup) == [("owner", "06-10")]


def test_the_limit_holds_before_the_day_requested_and_after_a_counter_proposal(world, api):
    first, second = rivals(api)
    world.go_to("05-20", day_end=False)
    for _round in range(2):
        with pytest.raises(Refused, match="start by 2026-06-11"):
            offer(api, second, {"12-20": 300})
        offer(api, second, {"06-11": 300})
        api.do("owner2", second, "counter", plan=plan_rows({"06-10": 300}))
    api.do("factory", first, "confirm")


def test_an_offer_for_today_leaves_the_owner_time_to_answer(world, api):
    pickup, _ = rivals(api)
    offer(api, pickup, {"05-11": 300})
    world.go_to("05-14", day_end=False)
    with pytest.raises(Refused, match="days offered have passed"):
        api.do("owner", pickup, "pick-day", day="2026-05-14")
    api.do("owner", pickup, "counter", plan=plan_rows({"06-12": 300}))
    assert standing(api, pickup) == ("applied", "06-12")


def test_the_exchange_ends_offers_that_only_put_the_owner_off(world, api):
    pickup, _ = rivals(api)
    offer(api, pickup, {"05-12": 300})
    hearing = api.do("owner", pickup, "ask-exchange", statement="示例")
    inputs = {"plan": plan_rows({"06-10": 300}), "reason": "示例"}
    with pytest.raises(Refused, match="has until 2026-05-14"):
        api.do("exchange", pickup, "set-plan", **inputs)
    world.go_to("05-18")
    assert tasks(hearing) == [("exchange", "05-21")]
    api.do("exchange", pickup, "set-plan", **inputs)
    assert (standing(api, pickup), api.read("owner", hearing)["state"]) == (("confirmed", "06-10"), "decided")
    assert [row["state"] for row in api.list("owner", "pickup-offers")] == ["void"]


def test_a_dismissal_gives_the_owner_its_days_again_and_agreeing_ends_a_hearing(world, portal):
    api = Api()
    pickup, _ = rivals(api)
    offer(api, pickup, {"05-12": 300})
    hearing = portal.do("owner", pickup, "ask-exchange", statement="示例")
    portal.do("factory", hearing, "state-case", statement="示例")
    world.go_to("05-18", day_end=False)
    portal.do("exchange", hearing, "dismiss", reason="示例")
    assert tasks(pickup) == [("owner", "05-21")]
    api.do("owner", pickup, "counter", plan=plan_rows({"06-12": 300}))
    hearing = hear(api, pickup)
    api.do("factory", pickup, "confirm")
    assert (api.read("owner", hearing)["state"], tasks(hearing)) == ("closed", [])
    assert api.list("owner2", "pickup-hearings") == []


def test_silence_earns_no_storage(world, api):
    tariff(world, "storage", "1", "AO")
    pickup = apply_for_pickup(api, factory_warrants(api, "AO", 1), {"05-18": 300})
    world.go_to("05-26", day_end=False)
    api.do("exchange", pickup, "confirm")
    api.do("owner", "bills", "new", holder="C001", facility="MILL", through="2026-05-27")
    days = [(line.first.day, line.last.day) for line in StorageLine.objects.order_by("first")]
    assert days == [(11, 18), (26, 27)]


def test_capacity_is_not_cut_under_an_ignored_application(world, api):
    pickup = apply_for_pickup(api, factory_warrants(api, "AO", 1), {"06-10": 300})
    terms = {"facility": "MILL", "product": "AO", "daily": 100, "effective_from": "2026-06-01"}
    change = api.do("factory", "capacity-changes", "new", reason="示例", **terms)
    world.go_to("05-15", day_end=False)
    with pytest.raises(Refused, match=f"has not answered {key_of(pickup)}"):
        api.do("exchange", change, "approve")
    api.do("exchange", pickup, "confirm")
    api.do("exchange", change, "approve")


def test_a_factory_cannot_close_its_last_site_while_warrants_are_out(api):
    factory_warrants(api, "RB", 1)
    Site.objects.filter(product="RB").update(is_base=False)
    with pytest.raises(Refused, match="last site open for RB"):
        api.do("factory", "sites/MILL-RB", "close")
    api.do("exchange", "sites/MILL-RB", "close")


@pytest.mark.parametrize(
    ("product", "issued", "today", "latest", "too_late", "article"),
    [
        ("BU", date(2026, 5, 1), "05-11", "10-30", "10-31", 36),
        ("BU", date(2026, 5, 1), "10-09", "11-01", "11-02", 36),
        ("OP", date(2025, 9, 15), "05-11", "09-15", "09-16", 30),
    ],
)
def test_some_warrants_must_be_picked_up_by_their_expiry(
    world, api, product, issued, today, latest, too_late, article
):
    warrant = move_in_at_factory(world, "OLD-1", product, "C001", issued)
    world.go_to(today, day_end=False)
    days = api.read("owner", "pickup-days", warrants=["OLD-1"], start="2027-01-01")["days"]
    assert [day["day"] for day in days] == [f"2026-{latest}"]
    with pytest.raises(Refused, match=rf"2026-{latest} at the latest.*art\. {article}.*R25"):
        apply_for_pickup(api, ["OLD-1"], {too_late: warrant.quantity})
    apply_for_pickup(api, ["OLD-1"], {latest: warrant.quantity})


def test_an_offer_keeps_to_that_day_while_there_is_room(api):
    first, second = rivals(api, "BU", ("10-29", "10-29"))
    api.do("factory", first, "confirm")
    with pytest.raises(Refused, match="2026-10-30 at the latest"):
        offer(api, second, {"11-02": 10})
    api.do("factory", apply_for_pickup(api, factory_warrants(api, "BU", 1), {"10-30": 10}), "confirm")
    with pytest.raises(Refused, match="2026-11-04 at the latest"):
        offer(api, second, {"2028-06-06": 10})
    offer(api, second, {"10-31": 10})


def test_every_wait_of_an_application_has_a_way_out(world, api):
    walk = Walk()
    waits_changed.connect(walk)
    try:
        _, offered = rivals(api, days=("05-18", "05-18"))
        offer(api, offered, {"06-11": 300})
        world.go_to("05-19")
    finally:
        waits_changed.disconnect(walk)
    assert walk.met[Pickup] == {"applied", "offered"}
    assert [fault for fault in walk.faults if fault.startswith("pickups,")] == []
