"""What a freeze does to goods on their way out, and to a delivery."""

from decimal import Decimal

import pytest

from delivery.deliveries.tendering import tender
from portal.demo.cast import party_of
from portal.demo.stories.deliveries import open_from
from receipts.agreements.models import Agreement
from receipts.freezes.corrections import void
from receipts.freezes.execution import execute
from receipts.warrants.models import Warrant
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from tests.support import efp
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.disputes import deadlines
from tests.support.freezes import freeze, order, states, unfreeze
from tests.support.outbound import at_the_scale, load, pieces_of
from tests.support.steps import confirmed_pickup, key_of, log_shipment, plan_rows, ship
from tests.support.warrants import standing, stock


def warrants_of(path):
    return list(Warrant.objects.filter(claim_key=key_of(path)).order_by("pk"))


def take(world, case):
    execute(world.exchange, case, recipient=party_of(world.owner2), **order())


def test_a_part_loaded_warrant_stops_leaving_and_goes_on_afterwards(api, world):
    warrants = begun, untouched = stock(world, count=2, pieces=2)
    path, pieces = at_the_scale(api, world, warrants), pieces_of(begun)
    load(api, path, pieces[:1])
    case = freeze(world, warrants)
    with pytest.raises(Refused, match="frozen under"):
        load(api, path, pieces[1:])
    assert deadlines(api, "warehouse", path) == []
    with pytest.raises(Refusal, match="Hand the rest over by order"):
        take(world, case)
    api.do("warehouse", path, "stop", reason="示例")
    assert standing(warrants, "claim") == [("outbound",), ("freeze",)]
    unfreeze(world, case, warrants=[begun])
    load(api, path, pieces[1:], vehicle="示例A00002")
    assert standing([begun, untouched], "state", "claim") == [("cancelled", ""), ("live", "freeze")]


def test_an_order_calls_off_what_has_not_begun(api, world):
    lots = [stock(world), stock(world), *(stock(world, "AO", facility=world.mill) for _ in range(2))]
    paths = [at_the_scale(api, world, lots[0]), efp.approved(api, lots[1])]
    paths += [CLAIMS["change"](world, lots[2]), CLAIMS["pickup"](world, lots[3])]
    for warrants in lots:
        take(world, freeze(world, warrants))
        assert standing(warrants) == [("C002", "live", "")]
    ends = [api.read("exchange", path)["state"] for path in paths]
    assert ends == ["refused", "rejected", "rejected", "withdrawn"]


def test_an_approved_efp_outlasts_the_freeze(api, world):
    warrants = stock(world)
    path = efp.approved(api, warrants)
    freeze(world, warrants, "05-20")
    with pytest.raises(Refused, match="frozen under"):
        api.do("member", path, "pay")
    world.go_to("05-21")
    api.do("member", path, "pay")
    assert standing(warrants) == [("C002", "live", "")]


def test_a_tender_is_taken_back(world):
    warrants = stock(world, count=2)
    world.go_to("05-18")
    delivery = open_from(world.exchange, Contract.parse("CU2605"), {"C001": -10, "C002": 10})
    seller = delivery.statements.get(party__code="C001")
    tender(world.owner, seller, warrants=warrants)
    freeze(world, warrants[:1])
    seller.refresh_from_db()
    assert (standing(warrants, "claim"), seller.tendered) == ([("freeze",), ("delivery",)], 1)
    assert any("must tender others" in text for text in world.notices(world.owner))


@pytest.mark.parametrize("day_end", [True, False])
def test_a_running_pickup_stops_and_a_new_plan_follows(api, world, day_end):
    pickup = confirmed_pickup(api, "AO")
    world.go_to("06-03")
    log_shipment(api, pickup, "06-03")
    freeze(world, warrants_of(pickup)[:1], "09-15")
    with pytest.raises(Refused, match="frozen under"):
        log_shipment(api, pickup, "06-03", vehicle="示例A00002")
    world.go_to("06-04")
    accrued = world.charges(key_of(pickup))
    world.go_to("09-17", day_end=day_end)
    api.do("owner", pickup, "propose-plan", plan=plan_rows({"11-20": 600}), terms="示例")
    seen = api.read("owner", pickup)
    assert (seen["state"], world.charges(key_of(pickup))) == ("confirmed", accrued)
    assert accrued["late_fee"] > 0
    # The factory never answers the proposal, and the plan that followed the freeze binds it.
    first_day = seen["pickup_day"][5:]
    assert "09-19" < first_day < "10-20"
    ship(api, world, pickup, first_day, 600)
    assert (api.read("owner", pickup)["state"], world.charges(key_of(pickup))) == ("completed", accrued)


def test_a_plan_stands_if_the_freeze_ends_before_it_begins(api, world):
    early, late = confirmed_pickup(api, "AO"), confirmed_pickup(api, "AO")
    freeze(world, warrants_of(early), "05-31")
    freeze(world, warrants_of(late), "06-01")
    world.go_to("06-02")
    assert api.read("owner", early)["pickup_day"] == "2026-06-01"
    assert api.read("owner", late)["pickup_day"] > "2026-06-04"
    assert world.charges(key_of(late)) == {}


def test_a_factory_gains_nothing_by_a_freeze_that_it_made_up(api, world):
    pickup = confirmed_pickup(api, "AO")
    world.go_to("06-01")
    api.do("owner", pickup, "check-in")
    world.go_to("06-10")
    api.do("owner", pickup, "terminate")
    case = freeze(world, warrants_of(pickup), by=world.factory)
    world.go_to("06-25")
    assert api.read("owner", pickup)["state"] == "confirmed"
    void(world.exchange, case, reason="示例")
    assert (states(case), api.read("owner", pickup)["state"]) == (["void"], "terminated")


def test_a_late_owner_whose_plan_cannot_be_replaced_gets_the_frozen_days_back(api, world):
    pickup = confirmed_pickup(api, "AO")
    world.go_to("06-01")
    api.do("owner", pickup, "check-in")
    api.do("factory", pickup, "not-our-fault", day="2026-06-01", reason="示例")
    api.do("owner", pickup, "terminate")
    world.go_to("06-20")
    before = world.charges(key_of(pickup))["late_fee"]
    freeze(world, warrants_of(pickup), "06-24")
    world.go_to("06-25")
    assert world.charges(key_of(pickup))["late_fee"] == before > Decimal(0)


def test_the_exchange_can_clear_a_running_pickup_for_an_order_though_both_sides_are_silent(api, world):
    pickup = confirmed_pickup(api, "AO")
    world.go_to("06-01")
    case = freeze(world, warrants := warrants_of(pickup))
    with pytest.raises(Refusal, match="must give them up first"):
        take(world, case)
    api.do("exchange", pickup, "ask-exchange", statement="示例")
    world.go_to("06-17")
    api.do("exchange", pickup, "impose-agreement", terms="示例", ending=Agreement.Ending.RETURN)
    take(world, case)
    assert (standing(warrants), world.charges(key_of(pickup))) == ([("C002", "live", "")] * 3, {})
