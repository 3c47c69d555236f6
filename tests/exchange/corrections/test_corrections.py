from decimal import Decimal

import pytest

from exchange.corrections.models import Correction
from exchange.deadlines.models import Deadline
from exchange.ledger.charges import Owed, record_payment, set_charges
from exchange.ledger.models import Charge
from portal.demo.cast import party_of
from rulebook.text import Phrase
from rulebook.working import Working
from tests.support.channels import Refused

REFUND = Decimal("1244100.00")


def marked_paid(world, payer):
    owner = party_of(world.owner)
    owed = Owed(owner, "termination_refund", party_of(payer), owner, Working(REFUND, Phrase("Refund")))
    [charge] = set_charges(world.exchange, [owed])
    charge = Charge.objects.get(number=charge.number)
    record_payment(world.owner, charge, amount=REFUND)
    return charge


@pytest.fixture
def charge(world):
    return marked_paid(world, world.factory)


def paid(charge):
    return Charge.objects.get(pk=charge.pk).paid


def test_the_party_that_it_costs_sees_the_effect_and_agrees(portal, world, charge):
    asked = portal.do("owner", charge, "correct-payment", paid="0", reason="点错了")
    assert paid(charge) == REFUND
    assert "1,244,100.00 CNY more" in str(portal.read("factory", asked)["effects"])
    assert "Agree to the correction" in world.notices(world.factory)[-1]
    with pytest.raises(Refused):
        portal.do("owner", asked, "agree")
    portal.do("factory", asked, "agree")
    assert (paid(charge), portal.read("owner", charge)["state"]) == (0, "unpaid")
    assert charge.entries.count() == 3


@pytest.mark.parametrize(("decision", "left_paid"), [("uphold", 0), ("reject", REFUND)])
def test_the_exchange_decides_what_is_contested(portal, charge, decision, left_paid):
    asked = portal.do("owner", charge, "correct-payment", paid="0", reason="点错了")
    portal.do("factory", asked, "contest", reason="已付")
    portal.do("exchange", asked, decision, reason="看过银行回单")
    assert paid(charge) == left_paid


def test_silence_sends_it_to_the_exchange(api, world, charge):
    asked = api.do("owner", charge, "correct-payment", paid="0", reason="点错了")
    world.go_to("05-14")
    assert api.read("owner", asked)["state"] == "proposed"
    world.go_to("05-15")
    assert api.read("owner", asked)["state"] == "referred"
    task = Deadline.objects.get(subject_type="exchange.correction")
    assert (task.party_id, str(task.due)) == (world.exchange.party_id, "2026-05-21")
    assert paid(charge) == REFUND


@pytest.mark.parametrize("by", ["factory", "exchange"])
def test_it_is_made_at_once_by_the_exchange_or_the_party_that_it_costs(api, world, charge, by):
    api.do(by, charge, "correct-payment", paid="100", reason="只付了一百")
    assert paid(charge) == 100
    assert "was corrected" in world.notices(world.owner)[-1]


def test_one_that_changes_nothing_or_repeats_an_open_one_is_refused(api, charge):
    with pytest.raises(Refused, match="what is recorded"):
        api.do("factory", charge, "correct-payment", paid=REFUND, reason="示例")
    api.do("owner", charge, "correct-payment", paid="0", reason="点错了")
    with pytest.raises(Refused, match="still awaits"):
        api.do("owner", charge, "correct-payment", paid="1", reason="点错了")
    assert Correction.objects.count() == 1


def test_a_stranger_does_not_see_it(api, charge):
    api.do("owner", charge, "correct-payment", paid="0", reason="点错了")
    assert api.list("owner2", "corrections") == []
