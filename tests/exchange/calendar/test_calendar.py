import pytest

from tests.delivery.deliveries.test_deliveries import opened
from tests.support.channels import Refused
from tests.support.steps import declare, factory_warrants


def calc(api, name, **inputs):
    return api.post("owner", "calc", name, inputs).json()


def test_a_closure_moves_open_deadlines_and_lifting_it_moves_them_back(world, portal):
    declare(portal)

    def due():
        return [row["due"] for row in portal.list("exchange", "deadlines")]

    assert due() == ["2026-05-14"]
    closure = portal.do("exchange", "closures", "new", day="2026-05-13", reason="typhoon")
    assert due() == ["2026-05-15"]
    assert "The last day is now 2026-05-15" in world.notices(world.exchange)[-1]
    portal.do("exchange", closure, "lift", reason="it passed by")
    assert due() == ["2026-05-14"]


def test_a_closure_moves_a_validity_that_ends_on_a_working_day(api):
    [number] = factory_warrants(api, "BU", 1)
    assert api.read("owner", f"warrants/{number}")["valid_through"] == "2026-10-30"
    api.do("exchange", "closures", "new", day="2026-10-30", reason="works")
    assert api.read("owner", f"warrants/{number}")["valid_through"] == "2026-10-29"


def test_a_changed_setting_is_noticed_by_the_next_day_end(world, api, settings):
    declaration = declare(api)
    api.do("exchange", declaration, "approve")
    settings.COUNT_FIRST_DAY = True
    world.go_to("05-12")
    assert [row["due"] for row in api.list("owner", "deadlines")] == ["2026-05-25"]


def test_moving_a_last_trading_day_moves_the_delivery_days(portal):
    contract = portal.do("exchange", "contracts", "move", contract="CU2607", day="2026-07-10", notice="n")
    assert portal.read("owner", contract)["last_delivery_day"] == "2026-07-14"
    assert calc(portal, "contract", contract="cu2607")["delivery_days"] == ["2026-07-13", "2026-07-14"]


@pytest.mark.parametrize(
    ("day", "message"), [("2026-07-11", "not a trading day"), ("2027-07-15", "more than 20 days")]
)
def test_a_last_trading_day_is_not_moved_to_an_unlikely_day(api, day, message):
    with pytest.raises(Refused, match=message):
        api.do("exchange", "contracts", "move", contract="cu2607", day=day, notice="n")


def test_dates_are_provisional_until_their_year_is_confirmed(pages):
    [number] = factory_warrants(pages, "SS", 1)
    warrant = f"warrants/{number}"
    assert "2027-05-06 provisional" in pages.text("owner", warrant)
    assert "valid_through" in pages.read("owner", warrant)["provisional"]
    pages.do("exchange", "years/2027", "confirm")
    assert "provisional" not in pages.text("owner", warrant)
    assert pages.read("owner", warrant)["provisional"] == []


def test_the_calc_endpoint_refuses_bad_input_by_name(api):
    assert "contract" in calc(api, "contract", contract="ru2612")["error"]
    assert api.post("owner", "calc", "nothing", {}).status_code == 404


def test_a_day_gone_by_is_neither_closed_nor_opened(world, api):
    closure = api.do("exchange", "closures", "new", day="2026-05-11", reason="typhoon")
    world.go_to("05-13", day_end=False)
    world.publish_price("cu2607", "05-13", 80000)
    for day in ("2026-05-12", "2026-05-13"):
        with pytest.raises(Refused, match="already counted as a trading day"):
            api.do("exchange", "closures", "new", day=day, reason="typhoon")
    with pytest.raises(Refused, match="stays closed"):
        api.do("exchange", closure, "lift", reason="slip")


def test_a_last_trading_day_in_the_past_moves_only_to_match_the_prices(world, api):
    world.go_to("05-18", day_end=False)
    world.publish_price("cu2605", "05-13", 80000)
    for day, message in (("12", "still traded on"), ("14", "do not end on it"), ("20", "stopped trading")):
        with pytest.raises(Refused, match=message):
            api.do("exchange", "contracts", "move", contract="cu2605", day=f"2026-05-{day}", notice="n")
    contract = api.do("exchange", "contracts", "move", contract="cu2605", day="2026-05-13", notice="n")
    assert api.read("owner", contract)["moved_to"] == "2026-05-13"


def test_the_days_of_a_delivery_are_not_moved(world, api):
    opened(world, day="05-15")
    with pytest.raises(Refused, match="rests on"):
        api.do("exchange", "closures", "new", day="2026-05-15", reason="typhoon")
    with pytest.raises(Refused, match="rests on"):
        api.do("exchange", "contracts", "move", contract="cu2605", day="2026-05-18", notice="n")
    api.do("exchange", "closures", "new", day="2026-05-18", reason="typhoon")
    assert api.list("exchange", "deliveries")[0]["state"] == "open"
    assert calc(api, "contract", contract="cu2605")["delivery_days"] == ["2026-05-19", "2026-05-20"]
