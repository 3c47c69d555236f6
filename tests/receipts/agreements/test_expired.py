"""R25: how expired factory warrants end, and what the exchange can impose."""

from datetime import date

import pytest

from exchange.ledger.models import Charge
from portal.demo.stories.expired_at_factory import move_in_at_factory
from receipts.storage.models import StorageLine
from tests.support.bills import tariff
from tests.support.channels import Api, Refused
from tests.support.expiring import expiring, hear, tasks
from tests.support.steps import (
    apply_for_pickup,
    confirmed_pickup,
    factory_warrants,
    key_of,
    plan_rows,
    ship,
    states_of_warrants,
    upload,
)
from toolkit import clock
from warehouses.guarantees.cover import Cover


def newest(api, slug):
    return f"{slug}/{api.list('exchange', slug)[0]['number']}"


@pytest.fixture
def lot(world):
    expiring(world)
    world.go_to("05-13")
    return newest(Api(), "expired-lots")


def negotiate(portal, day="05-15", quantity=300):
    contact = {"collector": "示例", "collector_id": "0000", "phone": "000"}
    plan = plan_rows({day: quantity})
    pickup = portal.do(
        "owner", "pickups", "negotiate", warrants=["OLD-1"], plan=plan, terms="示例", **contact
    )
    return pickup, newest(Api(), "agreements")


def test_both_sides_get_a_dated_task_and_then_the_exchange(world, api, lot):
    assert tasks(lot) == [("factory", "05-26"), ("owner", "05-26")]
    assert (api.read("owner", lot)["warrant_numbers"], api.list("owner2", "expired-lots")) == ("OLD-1", [])
    assert Cover(world.mill, clock.today()).goods["AO"] == 300
    world.go_to("05-27")
    assert tasks(lot) == [("exchange", "06-02")]
    hearing = api.do("exchange", lot, "ask-exchange", statement="示例")
    assert (tasks(lot), tasks(hearing)) == ([], [("factory", "06-01"), ("owner", "06-01")])


def test_storage_stops_as_the_warrant_expires_even_while_a_proposal_waits(world, api, lot):
    tariff(world, "storage", "1", "AO")
    negotiate(api)
    api.do("factory", "bills", "new", holder="C001", facility="MILL", through="2026-05-31")
    assert [(line.first.day, line.last.day) for line in StorageLine.objects.all()] == [(11, 12)]


def test_a_negotiated_pickup_ends_it_in_any_product(world, portal, lot):
    pickup, agreement = negotiate(portal)
    assert portal.read("owner", lot)["state"] == "closed"
    portal.do("factory", agreement, "consent")
    assert states_of_warrants(portal, pickup) == ["cancelled"]
    assert not Cover(world.mill, clock.today()).goods["AO"]


def test_a_filed_agreement_ends_it_for_money(world, portal, lot):
    terms = {"terms": "示例", "document": upload(), "termination_refund": 900000}
    agreement = portal.do("factory", lot, "file-agreement", **terms)
    portal.do("owner", agreement, "consent")
    pickup = newest(Api(), "pickups")
    assert (portal.read("owner", pickup)["state"], tasks(pickup)) == ("settled", [])
    assert states_of_warrants(portal, pickup) == ["cancelled"]
    assert world.charges(key_of(pickup)) == {"termination_refund": 900000}


def test_a_refusal_lets_the_exchange_impose_an_agreement(world, portal, lot):
    api = Api()
    pickup, agreement = negotiate(api)
    api.do("factory", agreement, "decline", reason="示例：不同意")
    with pytest.raises(Refused, match="ending: No plan was agreed"):
        api.do("exchange", pickup, "impose-agreement", terms="示例")
    inputs = {"terms": "示例", "ending": "cancel", "termination_refund": 900000}
    with pytest.raises(Refused, match="Only exchange staff"):
        api.do("owner", pickup, "impose-agreement", **inputs)
    imposed = portal.do("exchange", pickup, "impose-agreement", **inputs)
    assert [api.read(user, imposed)["state"] for user in ("owner", "factory")] == ["imposed"] * 2
    assert states_of_warrants(api, pickup) == ["cancelled"]
    refund = Charge.objects.get(subject_key=key_of(pickup))
    assert (refund.amount, refund.payer.role) == (900000, "factory")
    assert "imposed by the exchange" in str(refund.working.formula)


def test_silence_lets_the_exchange_set_a_plan_that_runs_under_the_rules(world, api, lot):
    pickup, _ = negotiate(api)
    world.go_to("05-21")
    api.do("exchange", pickup, "set-plan", plan=plan_rows({"05-25": 300}), reason="示例")
    world.go_to("05-25")
    api.do("owner", pickup, "check-in")
    ship(api, world, pickup, "05-27")
    assert (states_of_warrants(api, pickup), world.charges(key_of(pickup))) == (
        ["cancelled"],
        {"compensation": 15000},
    )


def test_a_warrant_that_expires_under_an_ignored_proposal_goes_to_the_exchange(world, api):
    warrant = move_in_at_factory(world, "OLD-1", "BR", "C001", date(2025, 6, 1))
    pickup, _ = negotiate(api, "07-02", warrant.quantity)
    with pytest.raises(Refused, match="need not negotiate"):
        api.do("owner", pickup, "ask-exchange", statement="示例")
    assert tasks(newest(api, "agreements")) == [("factory", "05-18")]
    world.go_to("07-08", day_end=False)
    api.do("exchange", pickup, "impose-agreement", terms="示例", ending="cancel", termination_refund=1)
    assert api.read("owner", pickup)["state"] == "settled"


def test_a_dismissed_hearing_leaves_the_debt_listed(world, portal, lot):
    hearing = portal.do("owner", lot, "ask-exchange", statement="示例")
    portal.do("exchange", hearing, "dismiss", reason="示例")
    world.go_to("05-14")
    assert [row["state"] for row in portal.list("owner", "expired-lots")] == ["open", "closed"]


def test_the_exchange_unlocks_a_lapsed_stainless_pickup_though_the_owner_is_silent(world, api):
    pickup = apply_for_pickup(api, factory_warrants(api, "SS", 1), {"05-18": 60}, site="MILL-SS")
    api.do("factory", pickup, "confirm")
    world.go_to("06-03", day_end=False)
    api.do("factory", pickup, "file-agreement", terms="示例", document=upload(), ending="cancel")
    ignored = newest(api, "agreements")
    api.do("factory", pickup, "ask-exchange", statement="示例")
    world.go_to("06-09", day_end=False)
    api.do("exchange", pickup, "impose-agreement", terms="示例", ending="return")
    assert (states_of_warrants(api, pickup), world.charges(key_of(pickup))) == (["live"], {"lapse_fee": 2100})
    assert (api.read("owner", ignored)["state"], tasks(ignored)) == ("lapsed", [])


@pytest.mark.parametrize(
    ("action", "inputs", "state"),
    [
        ("impose-agreement", {"terms": "示例", "ending": "return"}, "settled"),
        ("set-plan", {"reason": "示例", "plan": plan_rows({"06-22": 600})}, "confirmed"),
    ],
)
def test_the_exchange_ends_a_stalled_pickup(world, api, action, inputs, state):
    pickup = confirmed_pickup(api, "AO")
    ship(api, world, pickup, "06-01")
    world.go_to("06-17", day_end=False)
    hear(api, pickup)
    assert api.read("owner", pickup)["state"] == "stalled"
    api.do("exchange", pickup, action, **inputs)
    assert api.read("owner", pickup)["state"] == state


def test_warrants_are_cancelled_for_nothing_only_if_the_exchange_says_so(world, portal, lot):
    api = Api()
    hear(api, lot)
    pickup = newest(api, "pickups")
    with pytest.raises(Refused, match="ask it to dismiss the hearing"):
        api.do("owner", pickup, "withdraw")
    with pytest.raises(Refused, match="termination_refund: This cancels OLD-1"):
        portal.do("exchange", pickup, "impose-agreement", terms="示例", ending="cancel")
    portal.do("exchange", pickup, "impose-agreement", terms="示例", ending="cancel", termination_refund="0")
    assert (states_of_warrants(api, pickup), world.charges(key_of(pickup))) == (["cancelled"], {})
