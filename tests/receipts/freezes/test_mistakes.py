import pytest

from portal.demo.cast import party_of
from receipts.freezes import corrections
from receipts.freezes.execution import execute
from receipts.storage.holdings import holdings
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.disputes import deadlines
from tests.support.freezes import freeze, order, pledged, states, unfreeze
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day

WHOLE = ("holder", "claim", "claim_key", "claimant", "overlying_freeze")


def test_the_holder_contests_a_freeze_and_the_exchange_decides(portal, world):
    warrants = stock(world)
    case = freeze(world, warrants, by=world.warehouse)
    asked = portal.do("owner", case, "void", reason="示例")
    assert (portal.read("owner", asked)["state"], states(case)) == ("referred", ["active"])
    portal.do("exchange", asked, "uphold", reason="示例")
    assert (states(case), standing(warrants, "claim")) == (["void"], [("",)])


def test_a_freeze_lifted_by_mistake_regains_its_place(portal, world):
    warrants = stock(world)
    pledged(world, warrants)
    first, second = freeze(world, warrants), freeze(world, warrants)
    before = standing(warrants, *WHOLE)
    unfreeze(world, first)
    assert states(first, second) == ["lifted", "active"]
    portal.do("exchange", first, "reinstate", reason="示例")
    assert (states(first, second), standing(warrants, *WHOLE)) == (["active", "queued"], before)


def test_what_was_sold_meanwhile_is_not_frozen_again(api, world):
    sold, kept = stock(world, count=2)
    case = freeze(world, [sold, kept])
    unfreeze(world, case)
    sale = CLAIMS["transfer"](world, [sold])
    for user, step in (("owner2", "accept"), ("warehouse", "approve"), ("owner", "release")):
        api.do(user, sale, step)
    with pytest.raises(Refused, match=f"{sold}: passed on"):
        api.do("exchange", case, "reinstate", reason="示例")
    api.do("exchange", case, "reinstate", reason="示例", warrants=numbers([kept]))
    assert standing([sold, kept]) == [("C002", "live", ""), ("C001", "live", "freeze")]


def test_a_wrong_last_day_is_corrected_either_way(portal, world):
    warrants = stock(world)
    case = freeze(world, warrants, "05-12")
    world.go_to("05-14")
    with pytest.raises(Refused, match="Correct that day first"):
        portal.do("exchange", case, "reinstate", reason="示例")
    portal.do("exchange", case, "correct", ends_on="2026-12-05", reason="示例")
    portal.do("exchange", case, "reinstate", reason="示例")
    assert standing(warrants, "claim") == [("freeze",)]
    portal.do("exchange", case, "correct", ends_on="2026-05-13", reason="示例")
    assert (states(case), standing(warrants, "claim")) == (["ended"], [("",)])


def test_an_order_with_no_end_is_checked_each_year(portal, world):
    case = freeze(world, stock(world))
    path, task = f"freezes/{case}", "Ask the authority whether its freeze still stands"
    assert deadlines(portal, "exchange", path) == [(task, "2027-05-11")]
    world.go_to("05-13")
    portal.do("exchange", case, "confirm", reason="示例")
    assert deadlines(portal, "exchange", path) == [(task, "2027-05-13")]


def test_an_execution_undone_leaves_all_as_it_was(portal, world):
    warrants = stock(world, count=2)
    pledge = pledged(world, warrants[:1])
    first, second = freeze(world, warrants), freeze(world, warrants)
    before = standing(warrants, *WHOLE)
    execute(world.exchange, first, recipient=party_of(world.owner2), ends_security=True, **order())
    world.go_to("05-14")
    asked = portal.do("owner", first, "hand-back", reason="示例")
    portal.do("exchange", asked, "uphold", reason="示例")
    assert (standing(warrants, *WHOLE), states(pledge, first, second)) == (
        before,
        ["active", "active", "queued"],
    )
    billed = holdings(Warrant.objects.all(), as_day("05-11"), as_day("05-20"))
    assert {one.payer_id for one in billed} == {world.owner.party_id}


def test_warrants_that_the_recipient_has_dealt_in_cannot_be_handed_back(api, world):
    warrants = stock(world)
    case = freeze(world, warrants)
    execute(world.exchange, case, recipient=party_of(world.owner2), **order())
    api.do("exchange", api.do("owner2", "lodgements", "new", warrants=numbers(warrants)), "accept")
    with pytest.raises(Refusal, match="already under a claim"):
        corrections.hand_back(world.exchange, case, reason="示例")
