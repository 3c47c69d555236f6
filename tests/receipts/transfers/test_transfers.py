from decimal import Decimal

import pytest

from exchange.ledger.models import Charge
from exchange.participants.services import add_participant
from tests.support.channels import Pages, Refused
from tests.support.steps import key_of
from tests.support.warrants import numbers, standing, stock


def offer(portal, warrants, seller="owner", **inputs):
    return portal.do(seller, "transfers", "new", warrants=numbers(warrants), **{"buyer": "C002"} | inputs)


def test_title_passes_only_at_the_last_of_four_steps(portal, world):
    portal.do(
        "exchange", "tariffs", "new", kind="transfer", product="CU", rate="3", effective_from="2026-05-11"
    )
    warrants = stock(world, count=3)
    transfer = offer(portal, warrants, price="78000")
    for user, action in (("owner2", "accept"), ("warehouse", "approve"), ("owner", "release")):
        assert standing(warrants) == [("C001", "live", "transfer")] * 3
        portal.do(user, transfer, action)
    assert standing(warrants) == [("C002", "live", "")] * 3
    assert world.charges(key_of(transfer)) == {"transfer_fee": Decimal(225)}
    assert Charge.objects.get().payer.code == "C002"
    assert portal.list("owner", "warrants") == []
    assert portal.read("owner", transfer)["warrant_numbers"] == f"{warrants[0]}~{warrants[2]}"


def test_nobody_takes_anothers_step_or_skips_one(api, world):
    warrants = stock(world, "RB", facility=world.mill)
    transfer = offer(api, warrants)
    steps = {"accept": "owner2", "approve": "factory", "release": "owner"}
    for action, actor in steps.items():
        wrong = [
            (user, action)
            for user in ("owner", "owner2", "factory", "warehouse", "exchange")
            if user != actor
        ]
        for user, step in wrong + [(user, step) for step, user in steps.items() if step != action]:
            with pytest.raises(Refused):
                api.do(user, transfer, step)
        api.do(actor, transfer, action)
    assert standing(warrants) == [("C002", "live", "")]


def test_calling_off_frees_the_warrants(portal, world):
    warrants = stock(world)
    for user, action, inputs, state in (
        ("owner2", "decline", {"reason": "too dear"}, "declined"),
        ("warehouse", "reject", {"reason": "unpaid"}, "rejected"),
        ("member", "withdraw", {}, "withdrawn"),
    ):
        transfer = offer(portal, warrants)
        portal.do(user, transfer, action, **inputs)
        assert portal.read("owner2", transfer)["state"] == state
        assert standing(warrants) == [("C001", "live", "")]
    assert "Transfer declined: too dear" in world.notices(world.owner)


def test_the_buyer_must_be_able_to_hold_the_goods(api, world):
    add_participant(world.exchange, code="P1", name="示例个人", role="owner", natural_person=True)
    gold = stock(world, "AU")
    for buyer, why in (("P1", "natural person.*23"), ("C001", "already holds"), ("W001", "No participant")):
        with pytest.raises(Refused, match=why):
            offer(api, gold, buyer=buyer)
    assert offer(api, stock(world), buyer="P1")


@pytest.mark.standalone
def test_the_page_says_when_the_next_step_is_anothers(api, world):
    page, pages = f"/{offer(api, stock(world))}/", Pages()
    assert "by another party" in pages.browser("owner").get(page).text
    assert "by another party" not in pages.browser("owner2").get(page).text
