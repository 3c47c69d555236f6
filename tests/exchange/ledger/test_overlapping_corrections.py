"""Corrections that follow one another, or that something overtakes."""

import pytest

from exchange.ledger.models import Charge, Entry
from portal.demo.stories.factory import agree_pickup
from tests.disputes.waterfall.test_waterfall import guarantee_of, owe
from tests.exchange.ledger.test_payment_corrections import WHY, money_in, owed, paid
from tests.support.bills import tariff
from tests.support.channels import Refused, path_of
from tests.support.disputes import deadlines
from tests.support.steps import key_of
from tests.support.warrants import stock
from tests.support.world import as_day


def form_page(pages, user, record, action):
    return pages.text(user, f"{path_of(record)}/{action}")


def billed(api, world):
    tariff(world, "storage", 4)
    stock(world)
    bill = api.do("warehouse", "bills", "new", holder="C001", facility="DEPOT", through="2026-05-20")
    return bill, Charge.objects.get()


def test_a_second_correction_of_an_entry_replaces_the_first(api, world):
    entry = money_in(world, world.owner, 1000)
    for amount, code, balances in (
        (100, "C002", [0, 100]),
        (1000, "C002", [0, 1000]),
        (1000, "C001", [1000, 0]),
    ):
        api.do("exchange", entry, "correct", amount=amount, participant=code, **WHY)
        assert [world.balance(one) for one in (world.owner, world.owner2)] == balances
    assert "by -1,000.00 CNY" in world.notices(world.owner2)[-1]


def test_whoever_an_entry_was_moved_to_can_have_it_corrected(api, world):
    entry = money_in(world, world.owner, 1000)
    api.do("exchange", entry, "correct", amount=1000, participant="C002", **WHY)
    moved = Entry.objects.latest("pk")
    api.do("exchange", api.do("owner2", moved, "correct", amount=1200, **WHY), "uphold", **WHY)
    assert (world.balance(world.owner), world.balance(world.owner2)) == (0, 1200)
    api.do("exchange", moved, "correct", amount=1000, participant="C001", **WHY)
    assert (world.balance(world.owner), world.balance(world.owner2)) == (1000, 0)
    with pytest.raises(Refused, match="what is recorded"):
        api.do("exchange", entry, "correct", amount=1000, **WHY)


def test_money_out_that_was_moved_to_an_empty_reserve_and_back_leaves_no_debt(api, world):
    money_in(world, world.owner, 1000)
    api.do("exchange", "accounts", "pay-out", participant="C001", amount=400, reference="示例")
    entry = Entry.objects.latest("pk")
    api.do("exchange", entry, "correct", amount=400, participant="C002", **WHY)
    assert (world.balance(world.owner), Charge.objects.get().outstanding) == (1000, 400)
    api.do("exchange", entry, "correct", amount=400, **WHY)
    assert (world.balance(world.owner), Charge.objects.get().state) == (600, "void")


def test_a_corrected_entry_shows_its_present_amount(api, pages, world):
    entry = money_in(world, world.owner, 1000)
    assert api.read("owner", entry)["corrected_amount"] is None
    api.do("exchange", entry, "correct", amount=123, **WHY)
    assert api.read("owner", entry)["corrected_amount"] == "123.00"
    form = pages.browser("owner").get(f"/{path_of(entry)}/correct/").content.decode()
    assert 'value="123' in form
    asked = api.do("owner", entry, "correct", amount=500, **WHY)
    assert api.read("owner", asked)["changes"][0]["recorded"] == "123.00"


def test_a_collection_does_not_count_as_the_payment_said_to_be_missing(api, pages, world):
    charge = owed(world, world.bank, due_on=as_day("05-11"))
    money_in(world, world.bank, 2000)
    world.go_to("05-12")
    asked = api.do("bank", charge, "correct-payment", paid=1000, **WHY)
    assert key_of(asked) in form_page(pages, "exchange", charge, "take-from-reserve")
    api.do("exchange", charge, "take-from-reserve", **WHY)
    api.do("owner", asked, "agree")
    assert paid() == 2000
    api.do("exchange", charge, "return-to-reserve", amount=1000, **WHY)
    assert (paid(), world.balance(world.bank)) == (1000, 2000)


def claimed(api, world):
    charge = owe(world, agree_pickup(world, world.owner, "AO", 1), 1000)
    claim = api.do("owner", charge, "claim")
    api.do("exchange", claim, "find-unpaid", **WHY)
    return charge, claim


def test_a_draw_or_an_advance_does_not_count_as_it_either(api, pages, world):
    charge, claim = claimed(api, world)
    asked = api.do("factory", charge, "correct-payment", paid=1000, **WHY)
    assert key_of(asked) in pages.text("exchange", claim)
    for action, inputs in (("draw", {"guarantee": guarantee_of(500).key}), ("advance", {})):
        assert key_of(asked) in form_page(pages, "exchange", claim, action)
        api.do("exchange", claim, action, amount=500, **inputs)
    api.do("exchange", asked, "uphold", **WHY)
    assert [api.read("owner", claim)[fact] for fact in ("state", "outstanding")] == ["return", "-1000.00"]


def test_a_bill_paid_at_the_bank_and_from_the_reserve_is_overpaid(api, world):
    bill, charge = billed(api, world)
    money_in(world, world.owner, 1000)
    api.do("warehouse", charge, "demand")
    world.go_to("05-21", day_end=False)
    asked = api.do("owner", bill, "correct-payment", paid=1000, **WHY)
    api.do("exchange", charge, "take-from-reserve", **WHY)
    api.do("warehouse", asked, "agree")
    assert api.read("owner", charge)["outstanding"] == "-1000.00"


@pytest.mark.parametrize("meanwhile", [0, 300])
def test_one_slip_corrected_on_a_bill_and_on_its_charge_is_taken_off_once(api, world, meanwhile):
    bill, charge = billed(api, world)
    api.do("warehouse", bill, "record-payment", amount=600)
    both = [api.do("warehouse", one, "correct-payment", paid=400, **WHY) for one in (bill, charge)]
    if meanwhile:
        api.do("warehouse", bill, "record-payment", amount=meanwhile)
    for asked in both:
        api.do("owner", asked, "agree")
    assert Charge.objects.get().paid == 400 + meanwhile


def test_a_demand_outlasts_a_payment_recorded_by_mistake(api, world):
    charge = owed(world, world.factory)
    api.do("owner", charge, "demand")
    api.do("owner", charge, "record-payment", amount=1000)
    world.go_to("05-12")
    assert deadlines(api, "factory", path_of(charge)) == []
    api.do("factory", api.do("owner", charge, "correct-payment", paid=0, **WHY), "agree")
    assert deadlines(api, "factory", path_of(charge)) == [("Pay the charge", "2026-05-19")]
