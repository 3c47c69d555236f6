from decimal import Decimal

import pytest

from exchange.deadlines.models import Deadline
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import Charge, Entry, Purse
from exchange.ledger.reserves import pay_in, pay_out
from portal.demo.cast import party_of
from receipts.storage.services import raise_interim_bill
from rulebook.text import Phrase
from rulebook.working import Working
from tests.support.bills import tariff
from tests.support.channels import Refused
from tests.support.disputes import deadlines
from tests.support.warrants import stock
from tests.support.world import as_day

WHY = {"reason": "示例"}


def owed(world, payer, amount=1000, **terms):
    owner, working = party_of(world.owner), Working(Decimal(amount), Phrase("Amount"))
    set_charges(world.exchange, [Owed(owner, "award", party_of(payer), owner, working, **terms)])
    return Charge.objects.get(kind="award")


def paid():
    return Charge.objects.get(kind="award").paid


def money_in(world, actor, amount):
    pay_in(world.exchange, participant=party_of(actor), amount=Decimal(amount), reference="示例")
    return Entry.objects.latest("pk")


def test_a_payment_recorded_while_a_slip_awaits_agreement_stands(api, world):
    charge = owed(world, world.factory)
    api.do("owner", charge, "record-payment", amount=500)
    asked = api.do("owner", charge, "correct-payment", paid=0, **WHY)
    api.do("owner", charge, "record-payment", amount=300)
    api.do("factory", asked, "agree")
    assert paid() == 300


@pytest.mark.parametrize("meanwhile", [0, 200, 600])
def test_a_payment_that_the_payee_never_recorded_counts_once(api, world, meanwhile):
    charge = owed(world, world.factory)
    asked = api.do("factory", charge, "correct-payment", paid=600, **WHY)
    if meanwhile:
        api.do("owner", charge, "record-payment", amount=meanwhile)
    assert paid() == meanwhile
    api.do("exchange", asked, "uphold", **WHY)
    assert paid() == 600


def test_a_repayment_is_corrected_and_more_than_was_ever_owed_is_refused(api, world):
    api.do("owner", owed(world, world.factory), "record-payment", amount=1000)
    charge = owed(world, world.factory, 400)
    api.do("factory", charge, "record-repayment", amount=600)
    with pytest.raises(Refused, match=r"No more than 1,000\.00"):
        api.do("factory", charge, "correct-payment", paid="1000.01", **WHY)
    api.do("owner", api.do("factory", charge, "correct-payment", paid=1000, **WHY), "agree")
    assert api.read("factory", charge)["outstanding"] == "-600.00"


def test_a_member_cannot_mark_its_own_debt_to_its_client_paid(api, world):
    charge = owed(world, world.member)
    with pytest.raises(Refused, match="R26"):
        api.do("member", charge, "record-payment", amount=1000)
    asked = api.do("member", charge, "correct-payment", paid=1000, **WHY)
    api.do("owner", charge, "demand")
    for record, action, why in ((asked, "agree", "R26"), (charge, "drop-demand", "side that is owed")):
        with pytest.raises(Refused, match=why):
            api.do("member", record, action)
    assert paid() == 0


def test_a_demand_that_is_ignored_is_collected_from_the_reserve(portal, world):
    charge = owed(world, world.bank)
    money_in(world, world.bank, 700)
    portal.do("owner", charge, "demand")
    portal.do("owner", charge, "drop-demand")
    assert not Deadline.objects.exists()
    portal.do("owner", charge, "demand")
    assert deadlines(portal, "bank", f"charges/{charge}") == [("Pay the charge", "2026-05-18")]
    with pytest.raises(Refused, match="last day must have passed"):
        portal.do("exchange", charge, "take-from-reserve", **WHY)
    world.go_to("05-19", day_end=False)
    before = world.balance(world.owner)
    portal.do("exchange", charge, "take-from-reserve", **WHY)
    assert (paid(), world.balance(world.bank), world.balance(world.owner) - before) == (700, 0, 700)
    with pytest.raises(Refused, match=r"700\.00 CNY was paid from a reserve"):
        portal.do("exchange", charge, "correct-payment", paid=0, **WHY)
    portal.do("exchange", portal.do("bank", charge, "return-to-reserve", amount=700, **WHY), "uphold", **WHY)
    assert (paid(), world.balance(world.bank), world.balance(world.owner)) == (0, 700, before)
    portal.do("owner", charge, "record-payment", amount=1000)
    assert not Deadline.objects.exists()


def test_a_charge_with_a_last_day_is_listed_that_night(api, world):
    charge = owed(world, world.factory, due_on=as_day("05-15"))
    world.go_to("05-12")
    assert deadlines(api, "factory", f"charges/{charge}") == [("Pay the charge", "2026-05-15")]
    owed(world, world.factory, 0)
    assert not Deadline.objects.exists()


def test_a_bill_marked_paid_by_mistake_is_owed_again(portal, world):
    tariff(world, "storage", 1)
    stock(world)
    bill = raise_interim_bill(
        world.owner, holder=party_of(world.owner), facility=world.depot, through=as_day("05-20")
    )
    portal.do("warehouse", bill, "record-payment", amount=bill.charges.get().amount)
    with pytest.raises(Refused, match="No more than"):
        portal.do("warehouse", bill, "correct-payment", paid=1_000_000, **WHY)
    portal.do("owner", portal.do("warehouse", bill, "correct-payment", paid=10, **WHY), "agree")
    assert bill.charges.get().paid == 10
    assert deadlines(portal, "owner", f"bills/{bill}") == [("Pay the bill", "2026-05-20")]


def test_a_reserve_entry_is_corrected_and_its_holder_can_contest_that(portal, world):
    entry = money_in(world, world.bank, 1000)
    portal.do("exchange", entry, "correct", amount=0, **WHY)
    assert (world.balance(world.bank), world.balance(world.bank, Purse.OUTSIDE)) == (0, 0)
    assert "was corrected" in world.notices(world.bank)[-1]
    asked = portal.do("bank", entry, "correct", amount=100, **WHY)
    assert world.balance(world.bank) == 0
    portal.do("exchange", asked, "uphold", **WHY)
    assert world.balance(world.bank) == 100
    with pytest.raises(Refused, match="Correct that one"):
        portal.do("exchange", Entry.objects.latest("pk"), "correct", amount=1, **WHY)


def test_money_given_to_the_wrong_participant_and_spent_is_owed(api, world):
    entry, before = money_in(world, world.bank, 1000), world.balance(world.owner)
    pay_out(world.exchange, participant=party_of(world.bank), amount=Decimal(600), reference="示例")
    spent = Entry.objects.latest("pk")
    api.do("exchange", entry, "correct", amount=1000, participant="C001", **WHY)
    assert (world.balance(world.bank), world.balance(world.owner) - before) == (0, 1000)
    assert world.charges(entry) == {"reserve_shortfall": 600}
    with pytest.raises(Refused, match="what is recorded"):
        api.do("exchange", entry, "correct", amount=1000, participant="C001", **WHY)
    api.do("exchange", spent, "correct", amount=0, **WHY)
    world.go_to("05-19", day_end=False)
    api.do("exchange", Charge.objects.get(), "take-from-reserve", **WHY)
    assert [world.balance(world.bank, purse) for purse in Purse] == [0] * len(Purse)
