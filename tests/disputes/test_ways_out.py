"""Disputes that somebody lets lie, and those that ended by a slip."""

from decimal import Decimal

import pytest

from exchange.ledger.models import Charge
from tests.disputes.test_mediation_and_complaints import mediate
from tests.disputes.test_objections import leave
from tests.support.channels import Refused, text_of
from tests.support.disputes import approve, case_of, deadlines, object_to, shipped_rebar
from tests.support.efp import delivered
from tests.support.parties import change
from tests.support.steps import key_of
from tests.support.warrants import numbers, standing, stock


def complain(channel, world):
    goods = numbers(stock(world, "SS"))
    return channel.do("owner", "objections", "complain", goods=goods, ground="surface", statement="示例")


def before_the_warehouse(channel, world):
    return object_to(channel, leave(world, "BU", 2, inspected=True))


def awarded(api, world, amount):
    case = object_to(api, shipped_rebar(api, world))
    api.do("exchange", case, "uphold", reason="示例", amount=amount)
    approve(api, case)
    return case


def test_a_warehouse_that_never_rules_loses_the_case_to_the_exchange(world, portal):
    case = before_the_warehouse(portal, world)
    assert deadlines(portal, "warehouse", case) == [("Rule on the dispute", "2026-05-27")]
    world.go_to("05-27")
    portal.do("warehouse", case, "uphold", reason="示例", amount="1")
    portal.do("exchange", case, "send-back", ruling=case_of(case).rulings.get().number, reason="示例")
    with pytest.raises(Refused, match="not missed a last day"):
        portal.do("owner", case, "refer", reason="示例")
    world.go_to("05-28")
    portal.do("owner", case, "refer", reason="示例")
    with pytest.raises(Refused, match="Only the staff who handle"):
        portal.do("warehouse", case, "dismiss", reason="示例")
    portal.do("exchange", case, "uphold", reason="示例", amount="500")
    approve(portal, case)
    assert world.charges(key_of(case)) == {"award": Decimal(500)}


def test_a_warehouse_has_not_the_last_word_in_its_own_cause(world, api):
    case = before_the_warehouse(api, world)
    api.do("warehouse", case, "dismiss", reason="示例")
    asked = api.do("owner", case, "reopen", reason="示例")
    api.do("warehouse", asked, "contest", reason="示例")
    api.do("exchange", asked, "uphold", reason="示例")
    api.do("exchange", case, "uphold", reason="示例")
    assert case_of(case).state == "upheld"


def test_an_ignored_complaint_goes_to_mediation(world, api, pages):
    case = complain(api, world)
    with pytest.raises(Refused, match="Only a side"):
        api.do("exchange", case, "refer", reason="示例")
    world.go_to("05-19")
    assert "Reply overdue" in text_of(pages.browser("exchange").get("/admin/"))
    api.do("exchange", case, "refer", reason="示例")
    api.do("exchange", case, "settle", reason="示例", amount="10")
    api.do("exchange2", case, "send-back", ruling=case_of(case).rulings.get().number, reason="示例")
    assert case_of(case).state == "mediating"


def test_an_answer_that_puts_nothing_right_does_not_end_a_complaint(world, api):
    case = complain(api, world)
    api.do("warehouse", case, "answer", statement="示例")
    with pytest.raises(Refused, match="not missed a last day"):
        api.do("warehouse", case, "refer", reason="示例")
    api.do("owner", case, "resolve", reason="示例")
    api.do("warehouse", api.do("owner", case, "reopen", reason="示例"), "agree")
    api.do("owner", case, "refer", reason="示例")
    assert case_of(case).state == "mediating"


def test_either_side_can_leave_a_mediation_that_has_run_past_its_day(world, api):
    warrants = stock(world, "FU")
    case = mediate(api, warrants=numbers(warrants))
    world.go_to("05-25")
    with pytest.raises(Refused, match="once the last day to mediate has passed"):
        api.do("warehouse", case, "end-mediation", reason="示例")
    world.go_to("05-26")
    api.do("warehouse", case, "end-mediation", reason="示例")
    assert (case_of(case).state, standing(warrants, "claim")) == ("unsettled", [("",)])


def test_the_exchange_asks_for_mediation_only_for_an_owner_who_cannot(world, api):
    with pytest.raises(Refused, match="not one of your choices"):
        mediate(api, "exchange")
    change(world, "C001", active=False)
    with pytest.raises(Refused, match="C001 is switched off"):
        mediate(api, "member")
    assert case_of(mediate(api, "exchange")).claimant.code == "C001"


def test_an_objection_withdrawn_by_mistake_is_reopened_after_its_window(world, portal):
    warrants = stock(world)
    settlement = delivered(world, warrants)
    case = object_to(portal, settlement, "owner2")
    portal.do("owner2", case, "withdraw")
    world.go_to("06-16")
    with pytest.raises(Refused, match="last day to object"):
        object_to(portal, settlement, "owner2")
    asked = portal.do("owner2", case, "reopen", reason="示例：误点")
    assert standing(warrants, "claim") == [("",)]
    portal.do("owner", asked, "agree")
    assert (case_of(case).state, standing(warrants, "claim")) == ("filed", [("dispute",)])


def test_goods_are_not_in_two_disputes_through_a_reopening(world, api):
    pickup = shipped_rebar(api, world)
    first = object_to(api, pickup)
    api.do("owner", first, "withdraw")
    second = object_to(api, pickup)
    with pytest.raises(Refused, match=f"already in dispute under {key_of(second)}"):
        api.do("exchange", first, "reopen", reason="示例")


def test_a_mistyped_award_stands_until_two_people_replace_it(world, api):
    case = awarded(api, world, "90000")
    api.do("exchange", case, "reopen", reason="示例：多打一个零")
    api.do("exchange", case, "uphold", reason="示例", amount="9000")
    assert world.charges(key_of(case)) == {"award": Decimal(90000)}
    approve(api, case)
    assert Charge.objects.get(subject_key=key_of(case)).amount == 9000
    assert sorted(one["state"] for one in api.list("factory", "rulings")) == ["approved", "reopened"]


@pytest.mark.parametrize("ending", ["dismiss", "uphold"])
def test_taking_an_award_back_needs_the_second_person_too(world, api, ending):
    case = awarded(api, world, "90000")
    api.do("exchange", case, "reopen", reason="示例")
    api.do("exchange", case, ending, reason="示例")
    assert world.charges(key_of(case)) == {"award": Decimal(90000)}
    approve(api, case)
    assert world.charges(key_of(case)) == {}


def test_a_claimant_cannot_keep_a_reopened_award_by_withdrawing(world, api):
    case = awarded(api, world, "90000")
    api.do("exchange", case, "reopen", reason="示例")
    api.do("owner", case, "withdraw")
    assert world.charges(key_of(case)) == {}
