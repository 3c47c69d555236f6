import pytest
from django.db import connection

from receipts.pickups.models import Pickup
from tests.support.channels import Refused
from tests.support.steps import (
    apply_for_pickup,
    confirmed_pickup,
    factory_warrants,
    key_of,
    log_shipment,
    ship,
    states_of_warrants,
)


@pytest.mark.parametrize(
    ("plan", "site", "message"),
    [
        ({"06-01": 600}, "MILL-RB", r"plan: .*600 t.*900 t.*art\. 32"),
        ({"05-13": 900}, "MILL-RB", r"plan: .*applied for by 2026-05-10.*art\. 32"),
        ({"06-01": 900}, None, r"site: .*art\. 28"),
        ({"06-01": 900}, "MILL-HC", "site: "),
        ({"06-01": 900, "06-02": "lots"}, "MILL-RB", "plan: Row 2"),
    ],
)
def test_a_bad_application_is_refused(portal, plan, site, message):
    with pytest.raises(Refused, match=message):
        apply_for_pickup(portal, factory_warrants(portal), plan, site=site)
    assert not Pickup.objects.exists()


def test_a_warrant_is_in_one_pickup_at_a_time(api):
    first, *_, last = factory_warrants(api, "AO")
    pickup = apply_for_pickup(api, [f"{first}~{last}"], {"06-01": 900})
    with pytest.raises(Refused, match=key_of(pickup)):
        apply_for_pickup(api, [first], {"06-01": 300})
    api.do("owner", pickup, "withdraw")
    assert api.read("owner", apply_for_pickup(api, [first], {"06-01": 300}))["quantity"] == "300"


@pytest.mark.parametrize(("user", "message"), [("owner2", "Not found"), ("factory", "Only the holder")])
def test_nobody_picks_up_anothers_goods(api, user, message):
    with pytest.raises(Refused, match=message):
        apply_for_pickup(api, factory_warrants(api, "AO"), {"06-01": 900}, user)


def test_a_member_acts_for_its_client(api):
    pickup = apply_for_pickup(api, factory_warrants(api, "AO"), {"06-01": 900}, "member")
    assert api.read("owner", pickup)["owner"] == "C001"


def test_an_expired_warrant_is_refused_though_the_day_end_has_not_run(world, api):
    warrants = factory_warrants(api, "AO")
    world.go_to("11-08", day_end=False)
    with pytest.raises(Refused, match=r"Turned to spot.*art\. 31"):
        apply_for_pickup(api, warrants, {"12-01": 900})


def test_a_pickup_runs_on_when_its_warrants_expire(world, api):
    pickup = apply_for_pickup(api, factory_warrants(api, "AO"), {"11-10": 900})
    api.do("factory", pickup, "confirm")
    world.go_to("11-09")
    assert states_of_warrants(api, pickup) == ["spot"] * 3
    ship(api, world, pickup, "11-10", 900)
    assert (api.read("owner", pickup)["state"], world.charges(key_of(pickup))) == ("completed", {})


def test_over_short_is_never_a_shortfall(world, api):
    pickup = confirmed_pickup(api)
    ship(api, world, pickup, "06-01", 291)
    ship(api, world, pickup, "06-02", 300)
    with pytest.raises(Refused, match=r"quantity: .*309 t.*art\. 18"):
        ship(api, world, pickup, "06-03", "309.001")
    ship(api, world, pickup, "06-03", 309)
    assert (api.read("owner", pickup)["state"], world.charges(key_of(pickup))) == ("completed", {})


def test_a_short_weight_is_spread_over_the_warrants_named(world, api):
    pickup = confirmed_pickup(api)
    warrants = [row["number"] for row in api.list("factory", "warrants")]
    ship(api, world, pickup, "06-01", 880, warrants=warrants)
    assert states_of_warrants(api, pickup) == ["cancelled"] * 3


def test_a_shipment_logged_late_takes_back_the_fee_by_a_new_entry(world, api):
    pickup = confirmed_pickup(api)
    world.go_to("06-05")
    assert world.charges(key_of(pickup)) == {"late_fee": 3600}
    log_shipment(api, pickup, "06-01", 900)
    assert world.charges(key_of(pickup)) == {}
    amounts = [entry["amount"] for entry in api.list("owner", "entries", subject_key=key_of(pickup))]
    assert amounts == ["3600.00", "1800.00", "1200.00", "600.00"]


def test_a_late_owners_termination_covers_nothing(world, api):
    pickup = confirmed_pickup(api)
    with pytest.raises(Refused, match=r"from the pickup day.*art\. 38"):
        api.do("owner", pickup, "terminate")
    world.go_to("06-02")
    api.do("owner", pickup, "check-in")
    api.do("owner", pickup, "terminate")
    world.go_to("06-17")
    assert (api.read("owner", pickup)["state"], list(world.charges(key_of(pickup)))) == (
        "confirmed",
        ["late_fee"],
    )


def test_after_the_window_the_rest_is_left_to_the_two_sides(world, api):
    pickup = confirmed_pickup(api)
    ship(api, world, pickup, "06-01")
    world.go_to("06-17")
    with pytest.raises(Refused, match=r"2026-06-16.*art\. 38"):
        api.do("owner", pickup, "terminate")
    assert api.read("owner", pickup)["state"] == "stalled"
    ship(api, world, pickup, "06-20", 600)
    assert (api.read("owner", pickup)["state"], world.charges(key_of(pickup))) == ("completed", {})


def test_check_in_after_a_lapse_is_refused_though_the_day_end_has_not_run(world, api):
    pickup = confirmed_pickup(api)
    world.go_to("06-17", day_end=False)
    with pytest.raises(Refused, match="Lapsed"):
        api.do("owner", pickup, "check-in")


def test_a_lapsed_stainless_pickup_keeps_its_warrants_locked(world, api):
    pickup = apply_for_pickup(api, factory_warrants(api, "SS", 1), {"06-01": 60}, site="MILL-SS")
    api.do("factory", pickup, "confirm")
    world.go_to("06-17")
    [warrant] = api.list("owner", "warrants")
    assert (warrant["state"], warrant["claim"]) == ("live", "pickup")
    assert world.charges(key_of(pickup)) == {"lapse_fee": 2100}


def test_the_collectors_id_number_is_stored_only_in_encrypted_form(api):
    pickup = confirmed_pickup(api)
    assert Pickup.objects.get().collector_id == "000000000000005678"
    assert "000000000000005678" not in str(api.read("factory", pickup))
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {table}")
            assert "000000000000005678" not in str(cursor.fetchall()), table
