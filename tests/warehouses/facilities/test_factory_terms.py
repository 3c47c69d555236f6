import pytest

from portal.demo.stories.factory import agree_pickup
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.world import as_day


def test_daily_capacity_changes_only_when_approved_and_for_its_days(world, portal):
    def daily():
        days = ("05-31", "06-01", "06-03", "06-04")
        return [world.mill.capacity_on("BU", as_day(day)).daily for day in days]

    days = {"effective_from": "2026-06-01", "last_day": "2026-06-03"}
    change = portal.do(
        "factory", "capacity-changes", "new", facility="MILL", product="BU", daily=500, reason="示例", **days
    )
    with pytest.raises(Refused):
        portal.do("factory", change, "approve")
    assert daily() == [3000] * 4
    portal.do("exchange", change, "approve")
    assert daily() == [3000, 500, 500, 3000]


def test_a_factory_keeps_only_its_non_base_sites(world, api):
    terms = {"name": "示例", "premium": 20, "minimum": 0, "notice_days": 2}
    place = {"facility": "MILL", "product": "RB", "code": "PORT"}
    with pytest.raises(Refused, match="Only the exchange"):
        api.do("factory", "sites", "new", is_base=True, **place, **terms)
    site = api.do("factory", "sites", "new", is_base=False, **place, **terms)
    api.do("factory", site, "edit", **terms | {"premium": -5})
    assert api.read("owner", site)["premium"] == "-5.00"
    with pytest.raises(Refused, match="not a base site"):
        api.do("factory", "sites/MILL-RB", "edit", **terms)


def test_a_closed_site_takes_no_application(world, api):
    api.do("exchange", "sites/MILL-RB", "close")
    with pytest.raises(Refusal, match="closed on"):
        agree_pickup(world, world.owner, "RB", 1)
    api.do("exchange", "sites/MILL-RB", "reopen")
    assert agree_pickup(world, world.owner, "RB", 1).state == "confirmed"


def test_a_pickup_keeps_the_premium_of_its_application(world, api):
    pickup = agree_pickup(world, world.owner, "RB", 1)
    api.do("exchange", "sites/MILL-RB", "edit", name="示例", premium=40, minimum=900, notice_days=30)
    api.do("exchange", "sites/MILL-RB", "close")
    world.go_to(pickup.pickup_day, day_end=False)
    api.do("owner", pickup, "check-in")
    assert api.read("owner", pickup)["site_premium"] == "0.00"
