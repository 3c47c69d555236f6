import pytest

from portal.demo import goods
from portal.demo.seal_image import seal_image
from portal.demo.stories.tariffs import publish_rates
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.particulars.contents import Contents
from receipts.warrants import journal
from tests.support.arrivals import arrived, sheet
from tests.support.channels import Refused
from tests.support.freezes import freeze, pledged
from tests.support.particulars import from_the_factory, gaps, prepare, sell, stated
from tests.support.warrants import numbers, stock
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.stocking import commit_list


def told(world, actor, words):
    return [text for text in world.notices(actor) if words in text]


def test_each_gap_is_shown_and_told_to_whoever_can_fill_it(world, portal):
    [warrant], _second = goods.take_in(world, "CU"), goods.take_in(world, "CU")
    assert gaps(portal, warrant) == {
        "seal": "keeper",
        "depositor_address": "depositor",
        "packaging": "keeper",
        "place": "exchange",
        "storage_fee": "exchange",
    }
    assert len(told(world, world.warehouse, "requires: Keeper's seal; Packaging.")) == 2
    for actor in (world.owner, world.member):
        assert len(told(world, actor, "its depositor's address")) == 1
    assert len(told(world, world.exchange, "cannot state their")) == 2

    sell(world, [warrant])
    portal.do("member", "participants/C001", "set-address", address="示例路1号")
    portal.do("exchange", "facilities/DEPOT", "edit", address="示例港8号")
    publish_rates(world, ["CU"])
    portal.do("warehouse", portal.do("warehouse", "keeper-seals", "new", image=seal_image(100)), "affix")
    portal.do("warehouse", "warrants", "complete", warrants=[warrant.number], packaging="钢带捆扎")
    assert gaps(portal, warrant) == {}
    assert stated(portal, warrant, "owner2")["depositor_address"] == "示例路1号"
    assert "storage_fee" not in stated(portal, warrant)
    assert stated(portal, warrant, column="now") == {"storage_fee": "0.5 CNY/t a day"}
    assert told(world, world.owner2, f"{warrant}: Changed Packaging: — → 钢带捆扎")


def test_nobody_sets_anothers_address(world, api):
    for user, code, status in (("owner2", "C001", 404), ("owner", "W001", 403), ("owner", "M001", 403)):
        with pytest.raises(Refused) as refused:
            api.do(user, f"participants/{code}", "set-address", address="示例")
        assert refused.value.status == status


def test_warrants_that_the_exchange_issues_for_a_silent_keeper_bear_no_seal(world, api):
    prepare(world, api)
    arrival = arrived(world, "CU", 25)
    goods.preview(world, arrival, 1)
    commit_list(world.warehouse, arrival)
    goods.clear(world, arrival)
    issue = apply_for_warrants(world.warehouse, arrival)
    steps.approve(world.exchange, issue)
    world.go_to("05-19")
    api.do("exchange", issue, "issue")
    warrant = issue.warrants.get()
    assert stated(api, warrant)["issued_by"] == "exchange (示例交易所)"
    assert {"seal", "issued_at"} <= gaps(api, warrant).keys()
    assert [one["number"] for one in api.list("warehouse", "warrants", sealed="no")] == [warrant.number]


@pytest.mark.parametrize(("last", "packaging"), [("钢带", "钢带"), ("木箱", "木箱, 钢带")])
def test_the_packing_list_gives_the_packaging(world, api, last, packaging):
    arrival = arrived(world, "CU", 25)
    rows = (f"B{n},2.5,2.5,A-1,{last if n == 9 else '钢带'}" for n in range(10))
    enter_packing_list(
        world.warehouse, arrival, file=sheet("捆号,标签重量(吨),复磅重量(吨),货位,包装", *rows)
    )
    commit_list(world.warehouse, arrival)
    goods.clear(world, arrival)
    issue = apply_for_warrants(world.warehouse, arrival)
    goods.see_through(world, issue, world.warehouse, world.owner)
    warrant = issue.warrants.get()
    assert stated(api, warrant)["packaging"] == packaging
    with pytest.raises(Refused, match="already state it"):
        api.do("warehouse", "warrants", "complete", warrants=[warrant.number], packaging="木箱")
    with pytest.raises(Refused, match="packing list states"):
        api.do("exchange", warrant, "correct-particulars", packaging="木箱", reason="示例")


def test_a_keeper_fills_blanks_of_its_own_warrants_even_under_a_claim_and_alters_nothing(world, api):
    first, second = warrants = stock(world, count=2)
    pledged(world, [first])
    freeze(world, [first])

    def complete(some, user="warehouse", **values):
        api.do(user, "warrants", "complete", warrants=numbers(some), **values)

    complete([first], piece_count=10)
    complete(warrants, piece_count=12)
    assert [api.read("owner", one)["piece_count"] for one in (first, second)] == [10, 12]
    assert told(world, world.bank, "Piece count: — → 10")
    [listed], [oil], [gone] = stock(world, pieces=2), stock(world, "FU"), stock(world)
    journal.move(world.exchange, [gone], "Cancelled", None, **journal.CANCELLED)
    for some, values, words in (
        (warrants, {"piece_count": 9}, "already state it"),
        (warrants, {}, "at least one value"),
        ([listed], {"piece_count": 3}, "counted from their list"),
        ([oil], {"packaging": "桶"}, "in bulk"),
        ([gone], {"marks": "示例"}, "cancelled"),
        (warrants, {"marks": "示例", "user": "owner"}, "Only a facility's staff"),
        (stock(world, holder=world.factory), {"marks": "示例", "user": "factory"}, "not kept by you"),
    ):
        with pytest.raises(Refused, match=words):
            complete(some, **values)


def test_a_wrong_particular_stands_until_the_exchange_corrects_it(world, portal):
    first, second = from_the_factory(portal, count=2, packaging="散装")
    [other] = from_the_factory(portal, packaging="散装")
    asked = portal.do(
        "owner", f"warrants/{first}", "correct-particulars", packaging="成捆", whole_issue=True, reason="示例"
    )
    assert stated(portal, first)["packaging"] == "散装"
    portal.do("exchange", asked, "uphold", reason="示例")
    assert [stated(portal, one)["packaging"] for one in (first, second, other)] == ["成捆", "成捆", "散装"]
    assert (
        portal.read("owner", f"warrants/{second}")["timeline"][-1]["text"] == "Changed Packaging: 散装 → 成捆"
    )
    assert told(world, world.factory, "Correct the particulars")


def test_a_list_that_gives_only_some_pieces_packaging_leaves_a_gap():
    contents = Contents(10, {"钢带", ""})
    assert (contents.packaging(""), contents.packaging("木箱")) == ("", "木箱, 钢带")
