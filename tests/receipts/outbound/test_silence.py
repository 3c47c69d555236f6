"""Neither side can hold an outbound up for ever, or gain by it."""

import pytest

from portal.demo.stories.tariffs import publish_rates
from tests.support.channels import Refused
from tests.support.outbound import (
    ID,
    apply,
    at_the_scale,
    corrected,
    last_days,
    load,
    money,
    new_password,
    pieces_of,
    record_of,
)
from tests.support.warrants import standing, stock


def test_the_exchange_sees_it_through_for_a_silent_warehouse_which_earns_no_storage(world, portal, api):
    publish_rates(world, ["CU"])
    warrants = stock(world, "CU", 2, pieces=1)
    path = apply(api, warrants)
    gate = {"password": new_password(world, path), "collector_id": ID}
    for last_day, next_day, action, inputs in (
        ("05-14", "05-15", "approve", {}),
        ("05-29", "05-30", "check-collector", gate),
        ("06-12", "06-13", "release", {"weight": 50}),
    ):
        assert last_day in {day for (role, _task), day in last_days(path).items() if role == "warehouse"}
        world.go_to(last_day, day_end=False)
        with pytest.raises(Refused, match="once the last day has passed"):
            api.do("exchange", path, action, **inputs)
        world.go_to(next_day, day_end=False)
        api.do("exchange", path, action, **inputs)
    assert standing(warrants, "state") == [("cancelled",)] * 2

    with pytest.raises(Refused, match="from 2026-05-11 to today"):
        corrected(api, path, "refund-storage", first="2026-05-01", last="2026-06-13")
    corrected(portal, path, "refund-storage", agreed_by="exchange", first="2026-05-15", last="2026-06-13")
    assert money(world, path)["storage_for_delay"] == ("warehouse", "owner", "750.00")
    corrected(api, path, "refund-storage", "warehouse", "owner")
    assert "storage_for_delay" not in money(world, path)


def test_a_refusal_is_overruled_and_cannot_be_repeated(world, portal, api):
    warrants = stock(world, "CU")
    path = apply(api, warrants)
    api.do("warehouse", path, "refuse", reason="示例")
    corrected(portal, path, "restore", agreed_by="exchange")
    assert (record_of(path).state, standing(warrants, "claim")) == ("approved", [("outbound",)])
    with pytest.raises(Refused, match="was restored"):
        api.do("warehouse", path, "refuse", reason="示例")
    world.go_to("05-15")
    api.do("warehouse", path, "refuse", reason="示例")
    apply(api, warrants)
    with pytest.raises(Refused, match="already under a claim"):
        corrected(api, path, "restore")


def test_an_owner_who_never_comes_gets_its_warrants_back(world, api):
    warrants = stock(world, "CU")
    path = apply(api, warrants, planned_on="2026-06-02")
    api.do("warehouse", path, "approve")
    assert last_days(path)["owner", "Send the collector"] == "06-02"
    world.go_to("06-03", day_end=False)
    with pytest.raises(Refused, match="refuse the outbound instead"):
        api.do("exchange", path, "reset-password")
    api.do("exchange", path, "refuse", reason="示例")
    assert standing(warrants) == [("C001", "live", "")]


def test_a_part_loaded_warrant_leaves_though_the_owner_neither_resets_nor_signs(world, portal, api):
    [warrant] = stock(world, "CU", pieces=2)
    path = at_the_scale(api, world, [warrant])
    load(api, path, pieces_of(warrant)[:1])
    api.do("owner", path, "change-collector", collector_id=ID)
    for _try in range(5):
        api.post("warehouse", path, "check-collector", {"password": "wrong", "collector_id": ID})
    assert last_days(path) == {("owner", "Reset the locked pickup password"): "05-14"}
    world.go_to("05-15")
    password = api.post("exchange", path, "reset-password", {}).json()["secret"]
    assert "in the owner's place" in " ".join(world.notices(world.owner))
    api.do("warehouse", path, "check-collector", password=password, collector_id=ID)
    api.do("warehouse", path, "release")
    with pytest.raises(Refused):
        api.do("exchange", path, "close-unsigned", reason="示例")
    world.go_to("05-23")
    portal.do("exchange", path, "close-unsigned", reason="示例")
    assert (record_of(path).state, record_of(path).signed_by, last_days(path)) == ("completed", "", {})


def test_the_owner_takes_back_its_request_to_stop(world, portal, api):
    path = at_the_scale(api, world, stock(world, "CU"))
    api.do("owner", path, "ask-to-stop", reason="示例")
    portal.do("owner", path, "carry-on")
    assert last_days(path) == {("warehouse", "Load the trucks, or release everything"): "05-25"}
