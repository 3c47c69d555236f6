"""Freezes that a facility records, and could gain by."""

import pytest

from receipts.freezes import corrections, services
from rulebook.errors import Refusal
from tests.support.disputes import deadlines
from tests.support.freezes import freeze, order, states, unfreeze
from tests.support.outbound import at_the_scale
from tests.support.pickups import last_day_of, tasks
from tests.support.steps import upload
from tests.support.warrants import stock
from tests.support.world import as_day


def checks(api, case):
    return [due for label, due in deadlines(api, "exchange", f"freezes/{case}") if label.startswith("Check")]


def record(actor, warrants, reference):
    terms = {"authority": "示例法院", "reference": reference, "document": upload()}
    return services.freeze_warrants(actor, warrants=warrants, **terms)


def test_a_factorys_freeze_is_checked_even_once_lifted(portal, world):
    case = freeze(world, stock(world, "AO", facility=world.mill), by=world.factory)
    services.unfreeze(world.factory, case, **order())
    assert checks(portal, case) == ["2026-05-14"]
    assert last_day_of(world.owner, case, "struck out") == as_day("05-18")
    assert any("on its own word" in text for text in world.notices(world.owner))
    portal.do("exchange", case, "confirm", reason="示例")
    assert (checks(portal, case), tasks(world.owner, case)) == ([], {})


def test_a_warehouses_freeze_is_checked_only_over_its_own_business(api, world):
    free, leaving = stock(world), stock(world)
    at_the_scale(api, world, leaving)
    cases = [freeze(world, warrants, by=world.warehouse) for warrants in (free, leaving)]
    assert [checks(api, case) for case in cases] == [[], ["2026-05-14"]]
    world.go_to("05-19")
    assert (checks(api, cases[1]), tasks(world.owner, cases[1])) == (["2026-05-14"], {})


def test_an_order_that_was_struck_out_needs_the_exchange_and_is_never_doubled(world):
    warrants = stock(world)
    case = record(world.warehouse, warrants, "A1")
    corrections.void(world.exchange, case, reason="示例")
    with pytest.raises(Refusal, match="was struck out"):
        record(world.warehouse, warrants, "ａ 1")
    assert corrections.reinstate(world.warehouse, case, reason="示例").subject.state == "referred"
    record(world.exchange, warrants, "Ａ1")
    with pytest.raises(Refusal, match="already recorded"):
        corrections.reinstate(world.exchange, case, reason="示例")


def test_a_facility_puts_its_own_freeze_back_at_once(api, world):
    case = freeze(world, stock(world), by=world.warehouse)
    assert corrections.reinstate.obstacle(world.warehouse, case)
    assert corrections.hand_back.obstacle(world.exchange, case)
    unfreeze(world, case)
    corrections.reinstate(world.warehouse, case, reason="示例")
    assert (states(case), checks(api, case)) == (["active"], ["2026-05-14"])
