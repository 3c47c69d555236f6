"""Objections to goods from a factory, shipped on 8 June or on terms that the two sides negotiated."""

import pytest

from disputes.sources.pickups import file_objection
from receipts.agreements.negotiated import propose_negotiated_pickup
from receipts.warrants import journal
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.disputes import deadlines, file_with
from tests.support.pickups import agree, send, skip_to
from tests.support.warrants import stock
from tests.support.world import as_day
from toolkit.clock import DAY


def file(world, pickup, **inputs):
    return file_with(file_objection, world.owner, pickup, **inputs)


def is_the_last_day(world, pickup, day, **inputs):
    world.go_to(day, day_end=False)
    case = file(world, pickup, **inputs)
    assert (case.respondent.code, case.decider.role) == ("F001", "exchange")
    world.go_to(as_day(day) + DAY, day_end=False)
    with pytest.raises(Refusal, match=f"last day to object was 2026-{day}"):
        file(world, pickup, **inputs)


@shows_each(
    "last_day, must_be_there",
    {
        "RB 42": ("06-18", False),
        "WR 42": ("06-18", False),
        "HC 44": ("06-18", False),
        "SS 44": ("06-18", False),
        # 19 June is a holiday.
        "BU 48": ("06-23", False),
        "AO 42": ("07-07", True),
        "BR 44": ("07-07", True),
        "SP 41": ("07-07", True),
        "OP 42": ("07-07", True),
    },
)
def test_the_collector_objects_to_the_quality_in_time(world, product, last_day, must_be_there):
    pickup = agree(world, product, [1])
    skip_to(world, 0)
    send(world, pickup, 0, pickup.quantity)
    with pytest.raises(Refusal, match="quality only"):
        file(world, pickup, ground="quantity", goods_in_place=True)
    if must_be_there:
        with pytest.raises(Refusal, match="must still be"):
            file(world, pickup)
    is_the_last_day(world, pickup, last_day, goods_in_place=must_be_there)


def negotiated(world, api, product, *, expired=False):
    """Agreed on 11 May, for 1 June."""
    warrants = stock(
        world, product, facility=world.mill, **{"valid_through": as_day("05-08")} if expired else {}
    )
    if expired:
        journal.move(world.exchange, warrants, "Expired", None, state="spot")
    contact = {"method": "road", "collector": "示例", "collector_id": "000000000000005678", "phone": "000"}
    plan = [{"day": as_day("06-01"), "quantity": warrants[0].quantity}]
    pickup = propose_negotiated_pickup(world.owner, warrants=warrants, plan=plan, terms="示例", **contact)
    api.do("factory", pickup.agreements.get(), "consent")
    return pickup


@shows("BR 43 44")
def test_a_negotiated_pickup_keeps_the_right_to_object(world, api):
    pickup = negotiated(world, api, "BR")
    assert deadlines(api, "owner", pickup.key) == [("Object to the goods, if you wish", "2026-06-30")]
    is_the_last_day(world, pickup, "06-30", goods_in_place=True)


@shows("OP 41 42")
def test_paper_from_a_negotiated_pickup_is_outside_the_rules(world, api):
    pickup = negotiated(world, api, "OP")
    assert deadlines(api, "owner", pickup.key) == []
    with pytest.raises(Refusal, match=r"are spot goods.*art\. 41"):
        file(world, pickup, goods_in_place=True)


@shows("RB 42")
def test_the_plan_stands_for_the_handover_of_expired_warrants(world, api):
    is_the_last_day(world, negotiated(world, api, "RB", expired=True), "06-11")
