from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo import goods
from receipts.gate.models import Visit
from tests.support.arrivals import approved
from tests.support.channels import Refused, path_of
from tests.support.outbound import apply, pass_the_gate
from tests.support.steps import confirmed_pickup, key_of, ship
from tests.support.warrants import stock
from tests.support.yard import check_collector, loose, remove
from toolkit import clock
from warehouses.intake.services import log_arrival, void
from warehouses.intake.stocking import commit_list


def announce(portal, case, *plates, user="owner", **inputs):
    trucks = [{"vehicle": plate, "quantity": "25"} for plate in plates]
    portal.do(user, case, "announce-trucks", **{"trucks": trucks} | inputs)


def rows(portal, user="warehouse", **query):
    board = portal.read(user, "gate", **query)
    return [row for column in ("expected", "in_yard", "done", "others") for row in board[column]]


def stages(portal, **query):
    return [(row["vehicle"], row["stage"]) for row in rows(portal, **query)]


def truck_of(vehicle):
    return Visit.objects.get(vehicle=vehicle)


def let_in(portal, case, vehicle, user="warehouse"):
    return portal.do(user, "trucks", "new", case=key_of(path_of(case)), vehicle=vehicle)


def arrive(world, declaration, vehicle, **logged):
    usual = {
        "quantity": Decimal(25),
        "arrived_on": clock.today(),
        "goods_date": clock.today() - 5 * clock.DAY,
    }
    usual |= goods.register(world, declaration.product)
    return log_arrival(world.warehouse, declaration, vehicle=vehicle, last=False, **usual | logged)


def tank_goods(world):
    """Done as soon as they are logged."""
    return approved(world, "BU", 2000)


def test_a_truck_is_expected_comes_in_and_is_done(world, portal):
    declaration = approved(world)
    announce(portal, declaration, "示例a·1", "示例B2", mode="container")
    assert "Trucks announced: 2, the first for 2026-05-11." in world.notices(world.warehouse)
    first = f"trucks/{rows(portal)[0]['truck']}"
    portal.do("warehouse", first, "come-in")
    assert stages(portal) == [("示例B2", "expected"), ("示例A1", "in_yard")]
    assert rows(portal)[1]["next"]["page"] == (
        f"/{path_of(declaration)}/log-arrival/?vehicle=%E7%A4%BA%E4%BE%8BA1&mode=container"
    )
    arrival = arrive(world, declaration, "示例 A·1")
    assert rows(portal)[1]["next"] == {"label": "Enter its packing list", "page": arrival.get_absolute_url()}
    goods.preview(world, arrival, 1)
    commit_list(world.warehouse, arrival)
    assert stages(portal) == [("示例B2", "expected"), ("示例A1", "done")]
    shown = portal.read("owner", first)
    assert (shown["state"], shown["recorded_as"]) == ("done", arrival.number)


def test_the_page_marks_a_truck_in_with_one_tap(world, pages):
    announce(pages, approved(world), "<b>1")
    browser = pages.browser("warehouse")
    page = browser.get("/gate/?facility=DEPOT").content.decode()
    assert "&lt;B&gt;1" in page
    assert '<section id="in_yard">' in page
    tap = f"/trucks/{truck_of('<B>1')}/come-in/?facility=DEPOT"
    assert f'action="{tap}"' in page
    assert browser.post(tap).url == "/gate/?facility=DEPOT"
    assert stages(pages) == [("<B>1", "in_yard")]
    assert "Enter a date" in browser.get("/gate/?day=x").content.decode()
    assert "In the yard" in b"".join(browser.get("/trucks/?export=csv").streaming_content).decode()


def test_each_trip_of_one_truck_takes_one_record(world, api):
    declaration = tank_goods(world)
    arrive(world, declaration, "A1")
    announce(api, declaration, "A1", "A1")
    assert [stage for _plate, stage in stages(api)] == ["expected", "expected", "done"]
    arrive(world, declaration, "A1")
    let_in(api, declaration, "a1")
    assert [stage for _plate, stage in stages(api)] == ["in_yard", "done", "done"]
    with pytest.raises(Refused, match="already in the yard"):
        let_in(api, declaration, "A1")
    arrive(world, tank_goods(world), "A1")
    third = arrive(world, declaration, "A1")
    assert sorted((row["stage"], row["announced"]) for row in rows(api)) == (
        [("done", False)] * 2 + [("done", True)] * 2
    )
    void(world.warehouse, third, reason="示例")
    assert stages(api)[0] == ("A1", "in_yard")


def test_overnight_a_truck_stays_in_the_yard_and_an_absent_one_stops_being_expected(world, api):
    declaration = tank_goods(world)
    announce(api, declaration, "A1", "B2", "C3")
    let_in(api, declaration, "A1")
    world.go_to("05-12")
    assert stages(api) == [("A1", "in_yard")]
    arrive(world, declaration, "A1")
    arrive(world, declaration, "C3", arrived_on=clock.today() - clock.DAY)
    assert stages(api) == [("A1", "done")]
    assert stages(api, day="2026-05-11") == [("C3", "done"), ("B2", "never_came")]
    assert [row["state"] for row in api.list("owner", "trucks", sort="number")] == [
        "done",
        "never_came",
        "done",
    ]
    api.do("warehouse", truck_of("B2"), "come-in")
    assert stages(api) == [("B2", "in_yard"), ("A1", "done")]


def test_a_truck_is_called_off_or_leaves_with_nothing(world, portal):
    declaration = tank_goods(world)
    announce(portal, declaration, "A1", "B2", "C3")
    portal.do("member", truck_of("A1"), "call-off")
    assert "A1 will not come on 2026-05-11." in world.notices(world.warehouse)
    let_in(portal, declaration, "D4")
    [event] = (one for one in portal.list("warehouse", "calendar") if one["kind"] == "trucks")
    assert (event["count"], event["url"]) == (2, "/gate/?day=2026-05-11")
    portal.do("warehouse", truck_of("D4"), "mark-gone", reason="示例")
    assert world.notices(world.owner)[-2:] == [
        "A truck that was not announced has come in: D4.",
        "D4 left with nothing recorded: 示例",
    ]
    log_arrival(world.warehouse, declaration, quantity=Decimal(25), arrived_on=clock.today(), vehicle="B2")
    with pytest.raises(Refused, match="already recorded"):
        portal.do("owner", truck_of("B2"), "call-off")
    with pytest.raises(Refused, match="takes no more trucks"):
        portal.do("warehouse", truck_of("C3"), "come-in")
    assert dict(stages(portal)) == {"A1": "called_off", "B2": "done", "C3": "case_closed", "D4": "left"}


def test_announcements_are_checked_and_private(world, api):
    declaration = approved(world)
    last = declaration.valid_through.value
    truck = {"vehicle": "A1", "quantity": "25"}
    for inputs, message in (
        ({"day": "2026-05-10"}, f"takes trucks from 2026-05-11 through {last}"),
        ({"trucks": [truck, truck | {"day": last + clock.DAY}]}, f"Row 2: {declaration} takes trucks"),
        ({"trucks": [truck, truck | {"vehicle": " · "}]}, "Row 2, Vehicle"),
        ({"trucks": [truck] * 401}, "at most 400"),
        ({"trucks": []}, "required"),
        ({"user": "warehouse"}, "Only the owner"),
    ):
        with pytest.raises(Refused, match=message):
            announce(api, declaration, "A1", **inputs)
    with pytest.raises(Refused, match="not possible"):
        announce(api, goods.declare(world, "CU", Decimal(100)), "A1")
    announce(api, declaration, user="member", trucks=[truck, truck | {"day": last}])
    assert stages(api, day=str(last)) == [("A1", "expected")]
    world.stranger("warehouse")
    assert rows(api, "owner2") == rows(api, "other-warehouse") == []
    assert [row["next"] for row in rows(api, "owner")] == [None]
    with pytest.raises(Refused, match="valid choice"):
        let_in(api, declaration, "B2", "other-warehouse")


def test_a_truck_that_takes_goods_out_is_led_from_step_to_step(world, api):
    def step():
        return rows(api)[0]["next"]["page"].partition("?")[0].split("/")[-2]

    [warrant] = stock(world, pieces=2)
    outbound = apply(api, [warrant])
    announce(api, outbound, "A1")
    let_in(api, outbound, "A1")
    assert step() == "approve"
    api.do("warehouse", outbound, "approve")
    assert step() == "check-collector"
    pass_the_gate(api, world, outbound)
    assert rows(api)[0]["next"]["page"] == f"/{outbound}/load/?vehicle=A1&mode=truck"
    api.do("warehouse", outbound, "load", vehicle="A1", pieces=[f"{warrant}-1"])

    loose(world, 1)
    removal = check_collector(api, world, remove(api, take="all"))
    announce(api, removal, "B2")
    api.do("warehouse", removal, "load", vehicle="B2", rest=True)
    assert [(row["stage"], row["direction"], row["quantity"]) for row in rows(api)] == [
        ("done", "out", "12.5"),
        ("done", "out", "2.5"),
    ]


def test_a_factory_has_a_gate_too(world, api):
    pickup = confirmed_pickup(api)
    announce(api, pickup, "示例A1", "示例B2", day="2026-06-01")
    ship(api, world, pickup, "06-01", 30, vehicle="示例a·1")
    assert stages(api, user="factory") == [("示例B2", "expected"), ("示例A1", "done")]
    assert rows(api) == []


def test_the_gate_and_the_list_of_trucks_take_a_fixed_number_of_queries(world, pages):
    browser = pages.browser("warehouse")

    def queries(cases):
        for _case in range(cases):
            declaration = approved(world)
            announce(pages, declaration, "A1", "B2", "C3")
            let_in(pages, declaration, "B2")
            arrive(world, declaration, "C3")
        with CaptureQueriesContext(connection) as captured:
            assert browser.get("/gate/").status_code == browser.get("/trucks/").status_code == 200
        return len(captured)

    assert queries(1) >= queries(3)
