"""A freeze over a pledge, a sale or another freeze."""

import pytest

from portal.demo.cast import party_of
from receipts.freezes.execution import execute
from receipts.margin import services as margin
from receipts.pledges import services as pledges
from receipts.proofs.services import make_link
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from rulebook.errors import Refusal
from tests.support.channels import Refused, text_of
from tests.support.claims import CLAIMS
from tests.support.disputes import deadlines
from tests.support.freezes import freeze, order, pledged, states, unfreeze
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day

LAYERS = ("claim", "claim_key", "overlying_freeze")


def test_the_freeze_remains_when_the_bank_releases(portal, world):
    warrants = stock(world)
    pledge = pledged(world, warrants)
    path = portal.do(
        "warehouse", "freezes", "new", warrants=numbers(warrants), authority="示例法院", **order()
    )
    number = portal.read("owner", path)["number"]
    seen = portal.read("bank", warrants[0])
    assert (seen["claim"], seen["claim_key"], seen["frozen"]) == ("pledge", pledge.number, True)
    assert [row["freeze"] for row in seen["freezes"]] == [number]
    assert world.notices(world.bank)[-1] == f"Frozen under {number}: {warrants[0]}"
    portal.do("bank", pledge, "release")
    assert standing(warrants, *LAYERS) == [("freeze", number, "")]
    with pytest.raises(Refused, match="Frozen"):
        portal.do("owner", "transfers", "new", warrants=numbers(warrants), buyer="C002")


def test_every_claim_survives_beneath_a_freeze_and_nothing_passes_or_leaves(world):
    buyer = party_of(world.owner2)
    for name, take in CLAIMS.items():
        warrants = stock(world, "AO", facility=world.mill)
        case, above = take(world, warrants), freeze(world, warrants)
        locked = lock_warrants(world.exchange, warrants)
        assert (locked[0].claim, locked[0].claim_key, locked[0].frozen) == (name, case.number, True)
        for changes in ({"holder": buyer}, journal.CANCELLED, journal.GONE):
            with pytest.raises(Refusal, match="frozen under"):
                journal.move(world.exchange, locked, "", case, **changes)
        with pytest.raises(Refusal, match="frozen under"):
            journal.pass_title(world.exchange, [(case, buyer.pk, locked)], "")
        with pytest.raises(Refusal, match="frozen under"):
            journal.note_loading(world.exchange, locked, "", case)
        unfreeze(world, above)
        assert standing(warrants, *LAYERS) == [(name, case.number, "")]


@pytest.mark.parametrize("day_end", [True, False])
def test_orders_take_their_turns_with_no_day_between(world, day_end):
    warrants = stock(world)
    pledge = pledged(world, warrants)
    queue = [freeze(world, warrants, through) for through in ("05-13", "05-12", "05-15", "05-20")]
    assert states(*queue) == ["active", "queued", "queued", "queued"]
    world.go_to("05-17", day_end=day_end)
    pledges.release(world.bank, pledge)
    assert standing(warrants, *LAYERS) == [("freeze", queue[3].number, "")]
    lines = warrants[0].movements.filter(sequence__gt=3).order_by("sequence")
    turns = {line.overlying_freeze: line.day for line in lines.exclude(claim="freeze").reverse()}
    assert turns == dict(
        zip(numbers([queue[0], *queue[2:]]), map(as_day, ("05-11", "05-13", "05-15")), strict=True)
    )
    world.go_to("05-21")
    assert (states(*queue), standing(warrants, "claim")) == (["ended"] * 4, [("",)])


def test_an_order_is_in_force_on_some_warrants_and_queued_for_others(api, world):
    one, other = stock(world, count=2)
    first, second = freeze(world, [one]), freeze(world, [one, other])
    seen = api.read("owner", second)
    assert (seen["state"], seen["still_held"], seen["still_queued"]) == ("active", 1, 1)
    again = {"authority": second.authority, "reference": second.reference}
    with pytest.raises(Refused, match=f"already recorded, as {second}"):
        api.do("warehouse", "freezes", "new", warrants=numbers([one]), **order() | again)
    unfreeze(world, second, warrants=[other])
    assert states(second) == ["queued"]
    unfreeze(world, second)
    unfreeze(world, first)
    assert standing([one, other], "claim") == [("",), ("",)]


def test_a_transfer_waits_and_nobody_is_overdue(api, world):
    warrants = stock(world)
    sale = api.do("owner", "transfers", "new", warrants=numbers(warrants), buyer="C002")
    freeze(world, warrants, "06-01")
    assert deadlines(api, "owner2", sale) == []
    with pytest.raises(Refused, match="frozen under"):
        api.do("owner2", sale, "accept")
    world.go_to("06-02")
    assert deadlines(api, "owner2", sale) == [("Answer the offer of warrants", "2026-06-04")]
    api.do("owner2", sale, "accept")
    api.do("warehouse", sale, "approve")
    second = freeze(world, warrants)
    api.do("owner2", sale, "decline", reason="示例")
    assert standing(warrants, *LAYERS) == [("freeze", second.number, "")]


def test_on_expiry_an_offer_lapses_and_the_freezes_stay_on_the_goods(world):
    offered, secured = stock(world, "RB", 2, valid_through=as_day("05-12"))
    sale, pledge = CLAIMS["transfer"](world, [offered]), pledged(world, [secured])
    above = freeze(world, [offered, secured])
    world.go_to("05-13")
    assert states(sale, pledge, above) == ["lapsed", "active", "active"]
    assert standing([offered, secured]) == [("C001", "spot", "freeze"), ("C001", "spot", "pledge")]
    assert any(f"{pledge}, {above} stays on the goods" in text for text in world.notices(world.exchange))


def test_execution_calls_off_business_and_ends_security_only_if_the_order_says_so(world):
    warrants = offered, secured, lodged, kept = stock(world, count=4)
    sale, pledge = CLAIMS["transfer"](world, [offered]), pledged(world, [secured, kept])
    lodgement = margin.lodge(world.owner, warrants=[lodged])
    margin.accept(world.exchange, lodgement)
    first, later = freeze(world, warrants[:3]), freeze(world, [secured])
    terms = {"recipient": party_of(world.owner2), **order()}
    with pytest.raises(Refusal, match="Say whether the order ends it"):
        execute(world.exchange, first, **terms)
    assert states(sale) == ["offered"]
    execute(world.exchange, first, ends_security=True, **terms)
    assert standing(warrants) == [("C002", "live", "")] * 3 + [("C001", "live", "pledge")]
    assert states(sale, pledge, lodgement, first, later) == [
        "rejected",
        "active",
        "released",
        "executed",
        "overtaken",
    ]
    assert world.notices(world.bank)[-1] == f"Transferred by order: {secured}"


def test_a_lender_a_reader_of_lists_and_a_report_all_see_the_freeze(api, pages, client, world):
    warrant, free = stock(world, count=2)
    pledged(world, [warrant, free])
    link = make_link(world.owner, warrant=warrant).path
    assert "Frozen by order" not in text_of(client.get(link))
    world.go_to("05-12")
    first, second = freeze(world, [warrant], "06-01"), freeze(world, [warrant])
    public = text_of(client.get(link))
    assert "Frozen by order of a court or another authority · through 2026-06-01" in public
    assert "A further freeze is queued · with no end set" in public
    assert "示例法院" not in public
    for page in (warrant, f"warrants/{warrant}/print"):
        assert all(one.number in pages.text("owner", page) for one in (first, second))
    assert [row["number"] for row in api.list("bank", "warrants", frozen="true")] == [warrant.number]
    for day, expected in (("2026-05-11", [False, False]), ("2026-05-12", [True, False])):
        report = api.list("owner", "reports/holdings", day=day, by="warrant")
        assert [row["frozen"] for row in report] == expected
