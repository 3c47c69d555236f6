import pytest

from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.disputes import deadlines
from tests.support.steps import upload
from tests.support.warrants import numbers, standing, stock


def paid(portal, world, warrants):
    sale = CLAIMS["transfer"](world, warrants)
    portal.do("owner2", sale, "accept")
    portal.do("owner2", sale, "say-paid", paid_on="2026-05-11", document=upload())
    return f"transfers/{sale}"


def test_a_paid_buyer_gets_its_warrants_though_facility_and_seller_are_silent(portal, world):
    sale = paid(portal, world, warrants := stock(world))
    for user, action, inputs in (("owner", "withdraw", {}), ("warehouse", "reject", {"reason": "示例"})):
        with pytest.raises(Refused, match="says that it has paid"):
            portal.do(user, sale, action, **inputs)
    steps = ("05-14", "05-15", "approve", {}), ("05-20", "05-21", "order-release", {"reason": "示例"})
    for last_day, next_day, action, inputs in steps:
        world.go_to(last_day)
        with pytest.raises(Refused):
            portal.do("exchange", sale, action, **inputs)
        world.go_to(next_day)
        portal.do("exchange", sale, action, **inputs)
    assert standing(warrants) == [("C002", "live", "")]


def test_a_buyers_word_is_not_enough(portal, world):
    sale = paid(portal, world, warrants := stock(world))
    portal.do("warehouse", sale, "approve")
    portal.do("owner", sale, "deny-payment", reason="示例")
    assert deadlines(portal, "exchange", sale) == [("Decide whether the buyer has paid", "2026-05-18")]
    portal.do("owner2", sale, "take-back-payment")
    world.go_to("05-25")
    with pytest.raises(Refused):
        portal.do("exchange", sale, "order-release", reason="示例")
    portal.do("owner", sale, "withdraw")
    assert standing(warrants) == [("C001", "live", "")]


def test_a_payment_is_not_dated_before_the_offer(api, world):
    api.do("owner2", sale := CLAIMS["transfer"](world, stock(world)), "accept")
    with pytest.raises(Refused, match="offer was made on 2026-05-11"):
        api.do("owner2", sale, "say-paid", paid_on="2020-01-01", document=upload())


def test_a_member_does_not_sell_its_clients_warrants_to_itself(api, world):
    warrants, member = numbers(stock(world)), world.member.user.participant.code
    with pytest.raises(Refused, match="itself the other side"):
        api.do("member", "transfers", "new", warrants=warrants, buyer=member)
    sale = api.do("owner", "transfers", "new", warrants=warrants, buyer=member)
    api.do("member", sale, "accept")
    api.do("warehouse", sale, "approve")
    with pytest.raises(Refused, match="itself the other side"):
        api.do("member", sale, "release")
