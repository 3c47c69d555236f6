import pytest

from tests.support.channels import Api, Refused, text_of
from tests.support.steps import apply_for_pickup, factory_warrants, key_of, plan_rows, states_of_warrants
from warehouses.facilities.models import Capacity

WARRANT = {"AO": 300, "RB": 300, "SS": 60, "BU": 10}


def rivals(api, product="AO", days=("06-10", "06-10"), **inputs):
    """The factory ships one warrant a day, and each owner applies for one."""
    Capacity.objects.filter(facility__code="MILL", product=product).update(daily=WARRANT[product])
    inputs |= {"site": f"MILL-{product}"} if product in ("RB", "SS") else {}
    return [
        apply_for_pickup(
            api, factory_warrants(api, product, 1, owner), {day: WARRANT[product]}, owner, **inputs
        )
        for owner, day in zip(("owner", "owner2"), days, strict=True)
    ]


def offer(portal, pickup, plan, **inputs):
    portal.do("factory", pickup, "offer", plan=plan_rows(plan), reason="示例：排满", **inputs)


def board(api, user="factory", product="AO"):
    return api.read(user, "shipping-board", facility="MILL", product=product, start="2026-06-10")


def send(portal, product="AO", version=None):
    version = version or board(portal, product=product)["version"]
    portal.do(
        "factory", "pickups", "schedule", facility="MILL", product=product, version=version, reason="示例"
    )


@pytest.mark.parametrize(
    ("product", "today", "earliest", "day_before"),
    [
        ("RB", "05-11", "05-14", "05-13"),
        ("AO", "05-11", "05-16", "05-15"),
        ("BU", "05-25", "06-01", "05-31"),
        ("BR", "05-21", "07-01", "06-30"),
    ],
)
def test_the_days_offered_are_those_that_an_application_accepts(
    world, api, product, today, earliest, day_before
):
    warrants = factory_warrants(api, product, 1)
    world.go_to(today, day_end=False)
    found = api.read("owner", "pickup-days", warrants=warrants, start="2026-01-01")
    assert (found["days"][0]["day"], found["days"][0]["free"]) == (f"2026-{earliest}", "3000")
    with pytest.raises(Refused, match="had to be applied for"):
        apply_for_pickup(api, warrants, {day_before: found["quantity"]}, site=found["site"])
    apply_for_pickup(api, warrants, {earliest: found["quantity"]}, site=found["site"])


def test_the_picker_plans_around_full_days(pages):
    api = Api()
    api.do("factory", rivals(api)[0], "confirm")
    query = {"warrants": factory_warrants(api, "AO", 2), "start": "2026-06-09"}
    first, second, *_ = api.read("owner", "pickup-days", **query)["days"]
    assert ([row["day"] for row in first["plan"]], second["free"]) == (["2026-06-09", "2026-06-11"], "0")
    assert "06-10 Full" in text_of(pages.browser("owner").get("/pickup-days/", query))
    assert "Not found" in text_of(pages.browser("owner2").get("/pickup-days/", query))


def test_offer_counter_offer_and_pick(world, portal):
    api = Api()
    first, second = rivals(api)
    portal.do("factory", first, "confirm")
    with pytest.raises(Refused, match=r"2026-06-10 has 0 t free.*art\. 33"):
        portal.do("factory", second, "confirm")
    offer(portal, second, {"06-11": 300})
    portal.do("owner2", second, "counter", plan=plan_rows({"06-15": 300}))
    offer(portal, second, {"06-16": 100, "06-17": 200}, last_day="2026-06-18")
    with pytest.raises(Refused, match="day: Give a day from 2026-06-16 to 2026-06-18"):
        portal.do("owner2", second, "pick-day", day="2026-06-19")
    portal.do("owner2", second, "pick-day", day="2026-06-18")
    found = api.read("owner2", second)
    assert (found["state"], found["pickup_day"]) == ("confirmed", "2026-06-18")
    assert [day["planned"] for day in board(api)["days"][5:10]] == ["0", "0", "0", "100", "200"]
    assert [row["state"] for row in api.list("exchange", "pickup-offers")] == ["accepted", "countered"]
    assert api.list("owner", "pickup-offers") == []
    assert sum("filed its reason" in text for text in world.notices(world.exchange)) == 2


def test_an_offer_holds_its_earliest_days_and_the_rest_are_checked_when_picked(api):
    _, second = rivals(api)
    offer(api, second, {"06-11": 300}, last_day="2026-06-12")
    held, free = (
        apply_for_pickup(api, factory_warrants(api, "AO", 1), {day: 300}) for day in ("06-11", "06-12")
    )
    with pytest.raises(Refused, match="0 t free"):
        api.do("factory", held, "confirm")
    api.do("factory", free, "confirm")
    with pytest.raises(Refused, match="day: 2026-06-12 has 0 t free"):
        api.do("owner2", second, "pick-day", day="2026-06-12")


@pytest.mark.parametrize(
    ("product", "other_day", "plan", "inputs", "message"),
    [
        ("AO", "06-09", {"06-11": 300}, {}, "within the daily capacity"),
        ("AO", "06-10", {"06-11": 300}, {"ground": "rail"}, "does not collect by rail"),
        ("RB", "06-10", {"06-11": 300}, {"ground": "rail"}, "no ground"),
        ("SS", "06-10", {"06-21": 60}, {}, r"within 10 days.*2026-06-20.*art\. 34"),
        ("AO", "06-10", {"05-01": 300}, {}, "has passed"),
        ("AO", "06-10", {"06-11": 300}, {"last_day": "2089-01-01"}, "last_day: Give a day"),
    ],
)
def test_a_bad_offer_is_refused(api, product, other_day, plan, inputs, message):
    _, pickup = rivals(api, product, (other_day, "06-10"))
    with pytest.raises(Refused, match=message):
        offer(api, pickup, plan, **inputs)


def test_rail_trouble_moves_alumina_though_there_is_room(api):
    pickup, _ = rivals(api, days=("06-10", "06-20"), method="rail")
    offer(api, pickup, {"06-12": 300}, ground="rail")
    assert api.read("owner", pickup)["state"] == "offered"


def test_a_bitumen_factory_may_undertake_more_than_its_minimum(api):
    first, second = rivals(api, "BU")
    assert board(api, product="BU")["schedule"][1]["plan"] == [{"day": "2026-06-01", "quantity": "10"}]
    api.do("factory", first, "confirm")
    with pytest.raises(Refused, match=r"art\. 37"):
        api.do("factory", second, "confirm")
    api.do("factory", second, "confirm", beyond_capacity=True)
    assert board(api, product="BU")["days"][0]["planned"] == "20"


def test_the_schedule_goes_by_requested_day_then_time_of_application(portal):
    api = Api()
    later_day, first = rivals(api, days=("06-11", "06-10"))
    stale = board(api)["version"]
    second = apply_for_pickup(api, factory_warrants(api, "AO", 1), {"06-10": 300})
    with pytest.raises(Refused, match="has changed"):
        send(api, version=stale)
    assert board(api)["days"][0]["oversubscribed"]
    send(portal)
    assert api.read("factory", first)["state"] == "confirmed"
    offers = {
        row["pickup"]: (row["first_day"], row["last_day"]) for row in api.list("exchange", "pickup-offers")
    }
    assert offers == {
        key_of(second): ("2026-06-11", "2026-06-11"),
        key_of(later_day): ("2026-06-12", "2026-06-14"),
    }


def test_an_owner_sees_totals_but_only_its_own_pickups(pages):
    api = Api()
    own, other = rivals(api)
    api.do("factory", other, "confirm")
    found = board(api, "owner")
    day = found["days"][0]
    assert (day["planned"], day["requested"], day["pickups"]) == ("300", "300", [key_of(own)])
    assert found["schedule"] == []
    shown = text_of(pages.browser("owner").get("/shipping-board/?facility=MILL&product=AO&start=2026-06-10"))
    assert key_of(own) in shown
    assert key_of(other) not in shown
    assert "Send the proposed schedule" in pages.text("factory", "shipping-board")


def test_an_overdue_answer_is_flagged_and_a_counter_starts_the_days_again(world, api):
    ignored, countered = rivals(api)
    offer(api, countered, {"06-11": 300})
    world.go_to("05-13")
    api.do("owner2", countered, "counter")
    world.go_to("05-15")
    assert sum("missed 2026-05-14: Answer" in text for text in world.notices(world.exchange)) == 1
    assert {row["pickup"]: row["answer_by"] for row in board(api)["schedule"]} == {
        key_of(ignored): "2026-05-14",
        key_of(countered): "2026-05-18",
    }


def test_an_offer_that_the_owner_ignores_frees_its_warrants_without_the_day_end(world, api):
    _, offered = rivals(api)
    offer(api, offered, {"06-11": 300})
    world.go_to("06-12", day_end=False)
    [warrant] = api.list("owner2", "warrants")
    apply_for_pickup(api, [warrant["number"]], {"07-01": 300}, "owner2")
    assert (api.read("owner2", offered)["state"], states_of_warrants(api, offered)) == ("withdrawn", ["live"])
