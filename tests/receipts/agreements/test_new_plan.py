import pytest

from tests.support.channels import Api, Refused
from tests.support.steps import (
    apply_for_pickup,
    confirmed_pickup,
    factory_warrants,
    key_of,
    plan_rows,
    upload,
)


def propose(portal, pickup, plan):
    return portal.do("owner", pickup, "propose-plan", plan=plan_rows(plan), terms="示例")


def test_a_new_plan_has_a_new_pickup_day_and_what_accrued_stands(world, portal):
    pickup = confirmed_pickup(Api())
    world.go_to("06-02")
    agreement = propose(portal, pickup, {"06-10": 900})
    world.go_to("06-04")
    portal.do("factory", agreement, "consent")
    world.go_to("06-10")
    assert portal.read("owner", pickup)["pickup_day"] == "2026-06-10"
    assert world.charges(key_of(pickup)) == {"late_fee": 1800}
    world.go_to("06-11")
    filed = portal.do("owner", pickup, "file-agreement", terms="示例", document=upload(), late_fee=500)
    portal.do("factory", filed, "consent")
    assert world.charges(key_of(pickup)) == {"late_fee": 500}


def test_capacity_is_checked_again_on_consent(api):
    pickup = confirmed_pickup(api, "AO")
    agreement = propose(api, pickup, {"06-10": 900})
    api.do("factory", apply_for_pickup(api, factory_warrants(api, "AO", 8), {"06-10": 2400}), "confirm")
    with pytest.raises(Refused, match="600 t free"):
        api.do("factory", agreement, "consent")
    assert api.read("owner", pickup)["pickup_day"] == "2026-06-01"


def test_a_proposal_lapses_with_its_first_day_though_the_day_end_has_not_run(world, api):
    pickup = confirmed_pickup(api)
    stale = propose(api, pickup, {"05-20": 900})
    world.go_to("05-21", day_end=False)
    with pytest.raises(Refused, match="Lapsed"):
        api.do("factory", stale, "consent")
    assert api.read("factory", propose(api, pickup, {"05-25": 900}))["state"] == "proposed"
