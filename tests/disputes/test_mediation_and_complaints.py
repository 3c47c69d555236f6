from decimal import Decimal

import pytest

from exchange.participants.conflicts import to_be_done_by
from receipts.warrants import journal
from tests.exchange.participants.test_conflicts import tasks
from tests.support.channels import Refused
from tests.support.disputes import approve
from tests.support.outbound import apply
from tests.support.steps import key_of
from tests.support.warrants import numbers, standing, stock


def mediate(portal, user="owner", **inputs):
    usual = {"claimant": "C001", "product": "FU", "facility": "DEPOT", "arose_on": "2026-05-01"}
    return portal.do(
        user, "objections", "mediate", statement="示例", **usual | {"talks_failed": True} | inputs
    )


def test_mediation_locks_the_warrants_until_it_is_settled(world, portal):
    warrants = stock(world, "FU", 2)
    case = mediate(portal, warrants=numbers(warrants))
    with pytest.raises(Refused, match="In dispute"):
        apply(portal, warrants)
    portal.do("exchange", case, "settle", reason="示例条款", amount="500")
    assert standing(warrants, "claim") == [("dispute",)] * 2
    approve(portal, case)
    assert standing(warrants, "claim") == [("",)] * 2
    assert (portal.read("warehouse", case)["state"], world.charges(key_of(case))) == (
        "settled",
        {"award": Decimal(500)},
    )


def test_mediation_has_conditions_and_no_ruling(world, api):
    for inputs, refusal in (
        ({"arose_on": "2026-04-30"}, r"was 2026-05-10.*art\. 40"),
        ({"arose_on": "2026-05-12"}, "up to today"),
        ({"talks_failed": False}, "talks first"),
        ({"product": "CU"}, "no objection of this kind"),
        ({"warrants": numbers(stock(world, "CU"))}, "not the claimant's FU"),
        ({"claimant": "C002"}, "not one of your choices"),
    ):
        with pytest.raises(Refused, match=refusal):
            mediate(api, **inputs)
    case = mediate(api, "member")
    with pytest.raises(Refused, match="not possible"):
        api.do("exchange", case, "uphold", reason="示例")
    api.do("exchange", case, "end-mediation", reason="示例")
    assert api.read("owner", case)["state"] == "unsettled"


def test_a_complaint_is_passed_on_without_a_lock_or_a_ruling(world, portal):
    warrants = stock(world, "SS", holder=world.owner2)
    journal.move(world.exchange, warrants, "Sold", None, holder_id=world.owner.party_id)
    case = portal.do(
        "owner", "objections", "complain", goods=numbers(warrants), ground="surface", statement="示例"
    )
    assert standing(warrants, "claim") == [("",)]
    assert portal.read("exchange", case)["actions"] == []
    assert "help to put right" in world.notices(world.owner2)[-1]
    portal.do("owner2", case, "add-evidence", statement="示例：同意更换")
    portal.do("warehouse", case, "answer", statement="示例：已联系钢厂")
    portal.do("owner", case, "resolve", reason="示例：已更换")
    assert portal.read("owner2", case)["state"] == "settled"


@pytest.mark.parametrize(("product", "ground"), [("AO", "surface"), ("CU", "packaging")])
def test_a_complaint_needs_its_rule(world, api, product, ground):
    with pytest.raises(Refused, match="no complaint of this kind"):
        api.do(
            "owner",
            "objections",
            "complain",
            goods=numbers(stock(world, product)),
            ground=ground,
            statement="示例",
        )


def test_a_side_is_told_why_it_cannot_end_a_mediation(world, api):
    case = mediate(api)
    with pytest.raises(Refused, match="only once the last day"):
        api.do("warehouse", case, "end-mediation", reason="示例")
    api.do("exchange", case, "settle", reason="示例", amount="500")
    approve(api, case)
    api.do("warehouse", api.do("owner", case, "reopen", reason="示例"), "agree")
    world.go_to("06-01")
    with pytest.raises(Refused, match="earlier award still stands"):
        api.do("warehouse", case, "end-mediation", reason="示例")


def test_a_member_that_must_help_with_a_complaint_does_not_get_the_clients_task(world, api):
    warrants = stock(world, "SS", holder=world.member)
    journal.move(world.exchange, warrants, "Sold", None, holder_id=world.owner.party_id)
    case = api.do(
        "owner", "objections", "complain", goods=numbers(warrants), ground="surface", statement="示例"
    )
    api.do("warehouse", case, "answer", statement="示例")
    assert [tasks(to_be_done_by(one), case).count("C001") for one in (world.owner, world.member)] == [1, 0]
