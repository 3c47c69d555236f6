import pytest

from receipts.tanks.models import SpotMove
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive, worded
from tests.support.outbound import at_the_scale
from tests.support.warrants import numbers, standing, stock
from tests.support.world import START
from warehouses.liquids.checks import intake_problems


def expired(world, count=2, **fields):
    warrants = stock(world, "FU", count, slot="T-01", valid_through=START, **fields)
    world.go_to("05-12")
    return warrants, SpotMove.objects.get()


@shows("FU 32")
def test_expired_oil_goes_to_a_tank_that_holds_none_for_delivery(world, portal):
    [live] = stock(world, "FU", slot="T-01")
    warrants, move = expired(world)
    assert (move.quantity, move.from_tank, move.opened_on) == (20, "T-01", START)
    with pytest.raises(Refused, match=r"tank: .*no spot tank.*art\. 32"):
        portal.do("warehouse", move, "move", tank="t-01")
    portal.do("warehouse", move, "move", tank="S-01")
    assert standing([live, *warrants], "slot", "state") == [("T-01", "live"), *[("S-01", "spot")] * 2]
    assert "Now in spot tank S-01" in world.notices(world.owner)[-1]
    world.go_to("05-13")
    assert list(SpotMove.objects.values_list("state", flat=True)) == ["moved"]


@shows("FU 32")
def test_no_change_or_intake_mixes_expired_oil_with_oil_for_delivery(world, api):
    live = stock(world, "FU", slot="T-02")
    declaration = approved(api, "FU", "1000")
    warrants, move = expired(world)
    for some, tank, text in ((live, "T-01", "have expired"), (warrants, "T-02", "no spot tank")):
        with pytest.raises(Refused, match=rf"slot: .*{text}.*art\. 32"):
            api.do("warehouse", "changes", "new", warrants=numbers(some), slot=tank, reason="示例")
    api.do("warehouse", move, "move", tank="T-01")
    world.go_to("05-26", day_end=False)
    arrival = arrive(api, declaration, "1000")
    assert "have expired" in worded(intake_problems(arrival))
    api.do("warehouse", move, "move", tank="S-01")
    assert "have expired" not in worded(intake_problems(arrival))


def test_the_exchange_steps_in_once_the_warehouse_is_overdue(world, api):
    _warrants, move = expired(world)
    for user in ("exchange", "owner"):
        with pytest.raises(Refused):
            api.do(user, move, "move", tank="S-01")
    world.go_to("05-27", day_end=False)
    api.do("exchange", move, "move", tank="S-01")
    assert api.read("warehouse", move)["moved_on"] == "2026-05-27"


def test_oil_that_has_left_needs_no_move(world, api):
    warrants, move = expired(world)
    path = at_the_scale(api, world, warrants, small_lot_agreed=True)
    api.do("warehouse", path, "release", weight=20, temperature=40)
    with pytest.raises(Refused, match="all left"):
        api.do("warehouse", move, "move", tank="S-01")
    world.go_to("05-13")
    assert api.read("warehouse", move)["state"] == "needless"


def test_other_products_stay_where_they_are(world):
    stock(world, "RB", valid_through=START)
    world.go_to("05-12")
    assert not SpotMove.objects.exists()
