"""An order reaches its goods without the debtor, and harms nothing that it does not name."""

import pytest

from exchange.deadlines.models import Deadline
from portal.demo.stories.tariffs import publish_rates
from receipts.proofs.services import make_link
from receipts.warrants.models import Warrant
from tests.receipts.gold.test_gold import apply_for_gold, notice
from tests.support.channels import Refused
from tests.support.freezes import freeze, order, pledged, states
from tests.support.outbound import (
    at_the_scale,
    corrected,
    load,
    money,
    pass_the_gate,
    pieces_of,
    record_of,
)
from tests.support.steps import upload
from tests.support.warrants import numbers, standing, stock


def execute(api, case, recipient="C002", **inputs):
    api.do("exchange", f"freezes/{case}", "execute", recipient=recipient, **order(), **inputs)


def hand_over(api, path, warrants, **inputs):
    terms = {"received_by": "示例法官", "vehicle": "示例A00002", **order(), **inputs}
    return api.do("exchange", path, "hand-over-by-order", warrants=numbers(warrants), **terms)


def held(warrants):
    return standing(warrants, "holder__code", "claim")


def gold_under_notice(world, api, pieces):
    publish_rates(world, ["AU"])
    world.publish_price("au2605", "05-08", 800)
    warrants = stock(world, "AU", 1, pieces=pieces, weight="3021")
    path = apply_for_gold(api, warrants)
    notice(api, path)
    return warrants, path


def part_loaded(world, api, count=1):
    publish_rates(world, ["CU"])
    warrants = stock(world, "CU", count, pieces=4)
    path = at_the_scale(api, world, warrants)
    return warrants, path, load(api, path, pieces_of(warrants[0])[:3])


def test_an_order_recalls_the_shipping_notice_of_gold(world, api):
    warrants, path = gold_under_notice(world, api, 1)
    execute(api, freeze(world, warrants))
    assert held(warrants) == [("C002", "")]
    assert record_of(path).state == "refused"
    assert {amount for *_sides, amount in money(world, path).values()} <= {"0.00"}


def test_the_court_takes_the_last_bars_of_gold_that_has_begun_to_leave(world, api):
    warrants, path = gold_under_notice(world, api, 3)
    pass_the_gate(api, world, path)
    load(api, path, pieces_of(*warrants)[:1])
    case = freeze(world, warrants)
    hand_over(api, path, warrants)
    assert (*states(case), record_of(path).state) == ("executed", "released")


def test_an_order_needs_no_acceptance_of_a_factorys_issue(world, api):
    issue = api.do("factory", "issues", "new", facility="MILL", product="RB", owner="C001", count=2)
    api.do("exchange", issue, "approve")
    api.do("factory", issue, "issue")
    warrants = list(Warrant.objects.order_by("pk"))
    execute(api, freeze(world, warrants[:1]))
    assert held(warrants) == [("C002", ""), ("C001", "")]
    assert api.read("owner", issue)["state"] == "accepted"


@pytest.mark.parametrize(("user", "action"), [("warehouse", "void"), ("exchange", "strike-out")])
def test_a_false_load_does_not_shield_a_warrant(world, api, user, action):
    warrants, _path, truck = part_loaded(world, api)
    case = freeze(world, warrants)
    api.do(user, truck, action, reason="示例")
    execute(api, case)
    assert held(warrants) == [("C002", "")]


def test_a_frozen_load_can_be_lowered_but_not_raised(world, api):
    warrants, _path, truck = part_loaded(world, api)
    freeze(world, warrants)
    api.do("exchange", truck, "amend", reason="示例", remove=pieces_of(*warrants)[:1])
    assert Warrant.objects.get().loaded == 12.5
    with pytest.raises(Refused, match="frozen under"):
        api.do("exchange", truck, "amend", reason="示例", add=pieces_of(*warrants)[:1])


def test_the_rest_of_a_part_loaded_warrant_goes_to_the_court(world, portal):
    warrants, path, _truck = part_loaded(world, portal, 2)
    first, queued = freeze(world, warrants[:1]), freeze(world, warrants)
    with pytest.raises(Refused, match="Hand the rest over by order"):
        execute(portal, first, warrants=numbers(warrants[:1]))
    truck = hand_over(portal, path, warrants[:1])
    assert standing(warrants, "state", "overlying_freeze") == [("cancelled", ""), ("live", queued.number)]
    assert states(first, queued) == ["executed", "active"]

    portal.do("exchange", truck, "strike-out", reason="示例")
    portal.do("exchange", f"freezes/{first}", "reinstate", reason="示例")
    assert standing(warrants[:1], "state", "overlying_freeze") == [("live", first.number)]


def test_the_rest_of_a_tank_warrant_goes_to_the_court(world, api):
    publish_rates(world, ["BU"])
    world.publish_price("bu2605", "05-08", 3500)
    warrants = stock(world, "BU", 10)
    path = at_the_scale(api, world, warrants)
    load(api, path, weight=35, temperature=140)
    case = freeze(world, warrants[3:])
    with pytest.raises(Refused, match="Stop the outbound first"):
        hand_over(api, path, warrants[3:4], weight=5)
    execute(api, case, warrants=numbers(warrants[4:]))
    hand_over(api, path, warrants[3:4], weight=5)
    assert (*states(case), record_of(path).weight) == ("executed", 40)


def test_the_exchange_decides_on_a_load_that_left_before_the_freeze(world, portal):
    publish_rates(world, ["CU"])
    warrants = stock(world, "CU", 2, pieces=4)
    path = at_the_scale(portal, world, warrants)
    world.go_to("05-12")
    case = freeze(world, warrants)
    world.go_to("05-13")
    truck = {"vehicle": "示例A00001", "pieces": pieces_of(*warrants)[:5]}
    with pytest.raises(Refused, match="when the freeze began"):
        corrected(portal, path, "log-late", "warehouse", None, day="2026-05-13", **truck)
    asked = corrected(portal, path, "log-late", "warehouse", None, day="2026-05-11", **truck)
    with pytest.raises(Refused, match="still awaits a decision"):
        execute(portal, case)
    portal.do("exchange", asked, "uphold", reason="示例")
    assert standing(warrants, "state", "overlying_freeze", "loaded") == [
        ("cancelled", "", 0),
        ("live", case.number, 6.25),
    ]
    assert states(case) == ["active"]


def test_a_paid_transfer_goes_on_with_the_warrants_that_the_order_leaves(world, api):
    warrants = stock(world, count=3)
    sale = api.do("owner", "transfers", "new", warrants=numbers(warrants), buyer="C002")
    api.do("owner2", sale, "accept")
    api.do("warehouse", sale, "approve")
    api.do("owner2", sale, "say-paid", paid_on="2026-05-11", document=upload())
    execute(api, freeze(world, warrants[:1]), "M001")
    assert held(warrants) == [("M001", ""), ("C001", "transfer"), ("C001", "transfer")]
    api.do("owner", sale, "release")
    assert held(warrants[1:]) == [("C002", "")] * 2
    assert api.read("owner2", sale)["count"] == 2


def test_the_unfrozen_warrants_of_a_pledge_can_be_enforced(world, api):
    warrants = stock(world, count=2)
    pledge = pledged(world, warrants)
    freeze(world, warrants[:1])
    terms = {"warrants": numbers(warrants[1:]), "recipient": "C002", "reason": "示例"}
    api.do("bank", f"pledges/{pledge}", "enforce", document=upload(), **terms)
    assert Deadline.objects.filter(subject_key=pledge.number, party__role="exchange").count() == 1
    api.do("exchange", f"pledges/{pledge}", "approve-enforcement")
    assert held(warrants) == [("C001", "pledge"), ("C002", "")]


def test_only_the_unfrozen_warrants_of_margin_can_be_disposed_of(world, api):
    warrants = stock(world, count=2)
    margin = api.do("owner", "lodgements", "new", warrants=numbers(warrants))
    api.do("exchange", margin, "accept")
    freeze(world, warrants[:1])
    with pytest.raises(Refused, match="frozen under"):
        api.do("exchange", margin, "dispose", recipient="C002", reason="示例")
    api.do("exchange", margin, "dispose", recipient="C002", reason="示例", warrants=numbers(warrants[1:]))
    assert held(warrants) == [("C001", "margin"), ("C002", "")]


def test_only_the_exchange_undoes_a_disposal_and_a_mere_offer_is_no_bar(world, api):
    warrants = stock(world)
    margin = api.do("owner", "lodgements", "new", warrants=numbers(warrants))
    api.do("exchange", margin, "accept")
    api.do("exchange", margin, "dispose", recipient="C002", reason="示例")
    offer = api.do("owner2", "pledges", "new", warrants=numbers(warrants), bank="B001", reference="1")
    asked = api.do("owner", margin, "hand-back", reason="示例")
    assert [api.read("exchange", path)["state"] for path in (asked, offer)] == ["referred", "offered"]
    assert any("asks the exchange to take back" in text for text in world.notices(world.owner2))
    api.do("exchange", asked, "uphold", reason="示例")
    assert held(warrants) == [("C001", "margin")]
    assert [api.read("owner2", path)["state"] for path in (asked, offer)] == ["made", "declined"]


def test_the_lenders_page_does_not_call_a_courts_day_provisional(world, client):
    [warrant] = stock(world)
    link = make_link(world.owner, warrant=warrant).path
    freeze(world, [warrant], "2031-03-01")
    assert "2031-03-01</p>" in client.get(link).content.decode()
