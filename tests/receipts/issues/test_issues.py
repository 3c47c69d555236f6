import pytest

from portal.demo import goods
from tests.support.arrivals import arrived, sheet
from tests.support.channels import Refused
from tests.support.steps import apply_for_pickup, declare, make_ready, see_issue_through


@pytest.fixture
def arrival(world, api):
    declaration = declare(api, quantity="100")
    api.do("exchange", declaration, "approve")
    return make_ready(world, api.do("warehouse", declaration, "log-arrival", quantity="100"))


def test_the_count_must_fit_the_goods(api, arrival):
    with pytest.raises(Refused, match=r"count: 11 warrants hold 110 ± 3.3 t.*art\. 16"):
        api.do("warehouse", arrival, "apply-for-warrants", count=11)


def test_goods_make_warrants_only_once(api, arrival):
    api.do("warehouse", arrival, "apply-for-warrants")
    with pytest.raises(Refused) as refusal:
        api.do("warehouse", arrival, "apply-for-warrants")
    assert refusal.value.status == 409


def test_declined_warrants_are_cancelled_and_the_goods_can_be_issued_again(api, arrival):
    issue = api.do("warehouse", arrival, "apply-for-warrants")
    api.do("exchange", issue, "approve")
    api.do("warehouse", issue, "issue")
    api.do("owner", issue, "decline", reason="wrong tank")
    assert {warrant["state"] for warrant in api.list("owner", "warrants")} == {"cancelled"}
    assert api.do("warehouse", arrival, "apply-for-warrants") != issue


def test_no_warrant_is_issued_without_approval_or_used_before_acceptance(api):
    issue = api.do("factory", "issues", "new", facility="MILL", product="AO", owner="c001", count=1)
    with pytest.raises(Refused, match="Awaiting approval"):
        api.do("factory", issue, "issue")
    api.do("exchange", issue, "approve")
    api.do("factory", issue, "issue")
    [warrant] = api.list("owner", "warrants")
    assert warrant["valid_through"] == "2026-11-07"
    with pytest.raises(Refused, match="Awaiting acceptance"):
        apply_for_pickup(api, [warrant["number"]], {"06-01": 300})


def test_declined_warrants_free_their_pieces_for_the_next_issue(world, api):
    arrival = arrived(world)
    goods.preview(world, arrival, 1)
    api.do("warehouse", arrival, "commit-list")
    goods.clear(world, arrival)
    issue = api.do("warehouse", arrival, "apply-for-warrants")
    api.do("exchange", issue, "approve")
    api.do("warehouse", issue, "issue")
    api.do("owner", issue, "decline", reason="not yet")
    [again] = see_issue_through(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    assert [piece["warrant"] for piece in api.list("owner", "pieces")] == [again] * 10


def test_each_warrant_expires_by_its_own_goods(world, api):
    arrival = arrived(world, "HC", 600)
    coils = (f"C{n},25,S-{n // 12},2026-04-0{1 + n // 12}" for n in range(24))
    api.do("warehouse", arrival, "packing-list", file=sheet("卷号,实重(吨),货位,生产日期", *coils))
    api.do("warehouse", arrival, "commit-list")
    goods.clear(world, arrival)
    see_issue_through(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    assert [one["valid_through"] for one in api.list("owner", "warrants", sort="number")] == [
        "2027-03-27",
        "2027-03-28",
    ]
