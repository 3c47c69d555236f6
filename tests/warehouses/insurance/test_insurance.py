import pytest

from exchange.deadlines.models import Deadline
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.freezes import pledged
from tests.support.supervision import insure
from tests.support.warrants import stock
from tests.support.world import as_day
from warehouses.insurance.cover import policies_of
from warehouses.insurance.services import amend, restore, strike_out

TERMS = {"facility": "DEPOT", "insurer": "示例保险", "reference": "P-1", "amount": "5000000"}


def covering(world, product, day):
    return [policy.reference for policy in policies_of(world.depot, product, as_day(day))]


def test_a_policy_covers_its_products_from_its_first_day_through_its_last(world, portal):
    days = {"starts_on": "2026-05-12", "ends_on": "2026-08-31"}
    policy = portal.do("warehouse", "insurance", "new", **TERMS, **days, products=["CU", "AL"])
    assert portal.read("exchange", policy)["insured_goods"] == "AL, CU"
    assert [covering(world, "CU", day) for day in ("05-11", "05-12", "08-31", "09-01")] == [
        [],
        ["P-1"],
        ["P-1"],
        [],
    ]
    assert covering(world, "ZN", "06-01") == []
    assert "示例江湾库 is insured through 2026-08-31." in world.notices(world.exchange)
    assert portal.list("owner", "insurance") == []


@pytest.mark.parametrize(
    ("user", "terms", "message"),
    [
        ("factory", {}, "not one of your choices"),
        ("owner", {}, "Only exchange staff"),
        ("warehouse", {"starts_on": "2026-01-01", "ends_on": "2026-05-10"}, "already passed"),
        ("warehouse", {"starts_on": "2026-09-01"}, "before the first"),
        ("warehouse", {"products": ["XX"]}, "XX"),
    ],
)
def test_a_policy_that_cannot_be_true_is_refused(world, api, user, terms, message):
    with pytest.raises(Refused, match=message):
        api.do(user, "insurance", "new", **TERMS | {"ends_on": "2026-08-31"} | terms)


def test_the_facility_is_reminded_until_it_records_a_renewal(world):
    policy = insure(world, last="06-11", products=["CU"])
    world.go_to("05-12")
    assert not Deadline.objects.filter(subject_key=policy.key).exists()
    world.go_to("05-13")
    assert Deadline.objects.get(subject_key=policy.key).due == as_day("06-11")
    assert "From 2026-06-12, 示例江湾库 has no insurance for CU." in world.notices(world.exchange)[-1]
    renewal = insure(world, "06-12")
    assert not Deadline.objects.filter(subject_key=policy.key).exists()
    strike_out(world.exchange, renewal, reason="示例")
    assert Deadline.objects.filter(subject_key=policy.key).exists()


def test_the_exchange_hears_when_a_policy_ends_with_none_to_follow(world):
    policy = insure(world, last="05-12", products=["CU", "ZN"])
    insure(world, "05-13", products=["ZN"])
    world.go_to("05-13")
    news = "The policy has ended. From 2026-05-13, 示例江湾库 has no insurance for CU."
    assert news in world.notices(world.exchange)
    with pytest.raises(Refusal, match="Only the exchange amends"):
        amend(world.warehouse, policy, ends_on=as_day("12-31"), reason="示例")
    amend(world.exchange, policy, ends_on=as_day("12-31"), reason="示例")
    assert (policy.state, covering(world, "CU", "06-01")) == ("recorded", ["05-11"])


def test_an_amendment_keeps_what_it_does_not_name(world, portal):
    policy = insure(world, products=["CU"])
    portal.do("warehouse", policy, "amend", amount="100", reason="示例")
    amended = portal.read("exchange", policy)
    assert (amended["amount"], amended["insured_goods"], amended["ends_on"]) == ("100.00", "CU", "2026-12-31")


def test_a_policy_that_was_struck_out_comes_back_only_through_the_exchange(world):
    policy = insure(world)
    strike_out(world.exchange, policy, reason="示例")
    assert covering(world, "CU", "06-01") == []
    with pytest.raises(Refusal, match="already recorded"):
        insure(world)
    restore(world.exchange, policy, reason="示例")
    assert covering(world, "CU", "06-01") == ["05-11"]


def test_only_the_exchange_takes_away_cover_that_has_begun_and_the_bank_is_told(world):
    policy = insure(world, products=["CU"])
    pledged(world, stock(world))
    world.go_to("05-14", day_end=False)
    for terms in ({"ends_on": as_day("05-13")}, {"amount": 1}, {"products": ["ZN"]}):
        with pytest.raises(Refusal, match="cover that has begun"):
            amend(world.warehouse, policy, reason="示例", **terms)
    with pytest.raises(Refusal, match="cover that has begun"):
        strike_out(world.warehouse, policy, reason="示例")
    amend(world.warehouse, policy, ends_on=as_day("05-14"), reason="示例")
    amend(world.exchange, policy, ends_on=as_day("05-11"), reason="示例")
    assert world.notices(world.bank)[-1] == "From 2026-05-12, 示例江湾库 has no insurance on record for CU."
