from decimal import Decimal

import pytest

from exchange.corrections.models import Correction, readable_by
from exchange.corrections.wording import effects_in_words
from exchange.deadlines.models import Deadline
from exchange.ledger.charges import Owed, record_payment, set_charges
from exchange.ledger.models import Charge, Purse
from exchange.ledger.posting import Transfer
from portal.demo.cast import party_of
from receipts.freezes.services import extend, freeze_warrants
from rulebook.text import Phrase
from rulebook.working import Working
from tests.support.channels import Refused
from tests.support.steps import upload
from tests.support.warrants import stock
from tests.support.world import as_day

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


def test_neither_side_blocks_the_other_and_a_rival_goes_to_the_exchange(api, charge):
    api.do("exchange", charge, "correct-payment", paid="1000000", reason="示例")
    decoy = api.do("factory", charge, "correct-payment", paid="1000000.01", reason="示例")
    asked = api.do("owner", charge, "correct-payment", paid="100000", reason="点错了")
    api.do("exchange", asked, "uphold", reason="示例")
    assert (paid(charge), api.read("owner", decoy)["state"]) == (100000, "referred")
    with pytest.raises(Refused):
        api.do("owner", decoy, "agree")


def test_what_was_left_alone_does_not_undo_what_happened_meanwhile(world, api, pages):
    order = {"authority": "示例法院", "reference": "示例", "ends_on": as_day("05-13")}
    freeze = freeze_warrants(world.exchange, warrants=stock(world), document=upload(), **order)
    asked = api.do("owner", freeze, "correct", authority="示例中级法院", reason="示例")
    extend(world.exchange, freeze, ends_on=as_day("12-31"), reference="示例续", document=upload())
    world.go_to("05-15")
    assert "2026-05-13" not in pages.text("exchange", f"{asked}/uphold")
    api.do("exchange", asked, "uphold", reason="示例")
    freeze.refresh_from_db()
    assert (freeze.state, freeze.authority, freeze.ends_on) == ("active", "示例中级法院", as_day("12-31"))


def test_the_form_to_agree_shows_the_reason_and_todays_record(pages, api, charge):
    asked = api.do("owner", charge, "correct-payment", paid="1000", reason="点错了")
    shown = pages.text("factory", f"{asked}/agree")
    assert all(part in shown for part in ("点错了", "1,244,100.00 1,000.00", "1,243,100.00 CNY more"))


def test_a_reserve_that_would_pay_is_shown_beforehand_only_to_its_holder(world):
    owner, factory = party_of(world.owner), party_of(world.factory)
    moved = [Transfer((factory, Purse.RESERVE), (owner, Purse.RESERVE), Decimal(7), "示例")]
    before, after = (effects_in_words(moved, foreseen=foreseen) for foreseen in (True, False))
    readers = (world.factory, world.exchange, world.owner, world.member, world.owner2)
    assert [len(readable_by(one, before)) for one in readers] == [1, 1, 0, 0, 0]
    assert [len(readable_by(one, after)) for one in readers] == [1, 1, 1, 1, 0]


def test_a_member_cannot_settle_between_two_of_its_clients(world, api):
    charge = marked_paid(world, world.owner2)
    asked = api.do("member", charge, "correct-payment", paid="0", reason="示例")
    assert (api.read("owner2", asked)["state"], paid(charge)) == ("referred", REFUND)
