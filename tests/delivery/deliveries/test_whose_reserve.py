"""Whose money a correction moves, who must agree to that, and by when it is to be paid."""

from decimal import Decimal

import pytest

from exchange.ledger.models import Charge, Purse
from portal.demo.cast import party_of
from tests.delivery.deliveries.test_deliveries import finish, fund, opened
from tests.delivery.deliveries.test_repricing import WHY, sold
from tests.delivery.invoices.test_invoices import owed
from tests.support.channels import Refused, path_of
from tests.support.disputes import deadlines
from tests.support.efp import approved, completed
from tests.support.parties import change
from tests.support.warrants import stock
from tests.support.world import as_day
from tests.warehouses.over_short.test_over_short_charges import settle
from warehouses.tariffs.services import set_premium


def buyers_member(world):
    member = world.stranger("member")
    fund(world, member, 7_000_000)
    change(world, "C002", member=party_of(member))
    return member


def defaulted(api, world, price=80000, **positions):
    delivery = opened(world, price=price, day="05-19", **positions)
    api.do("exchange", api.do("exchange", delivery, "propose"), "commit")
    return delivery, Charge.objects.get()


@pytest.mark.parametrize(
    ("stage", "route", "user", "price"),
    [
        (completed, "exchange", "owner2", 900000),
        (completed, "exchange", "owner", 1),
        (approved, "direct", "owner", 1),
    ],
)
def test_no_side_changes_the_price_of_an_efp_alone(api, world, stage, route, user, price):
    buyers_member(world)
    efp = stage(api, stock(world), route=route)
    asked = api.do(user, efp, "correct-price", price=price, **WHY)
    assert (api.read(user, asked)["state"], api.read(user, efp)["price"]) == ("referred", "20000.00")
    assert not Charge.objects.exists()


def test_a_difference_on_a_direct_efp_never_reaches_a_members_reserve(api, world):
    member, efp = buyers_member(world), approved(api, stock(world), route="direct")
    api.do("owner", efp, "release")
    api.do("owner2", efp, "correct-price", price=900000, **WHY)
    world.go_to("05-19", day_end=False)
    with pytest.raises(Refused, match="reserve is empty"):
        api.do("exchange", Charge.objects.get(), "take-from-reserve", **WHY)
    assert world.balance(member) == 7_000_000


def test_a_client_cannot_raise_the_default_that_its_member_pays(api, world):
    sold(world, funds=9_000_000, due=4)
    charge = Charge.objects.get()
    api.do("exchange", charge, "correct-default", count=0, **WHY)
    assert (
        api.read("owner", api.do("owner", charge, "correct-default", count=2, **WHY))["state"] == "referred"
    )


@pytest.mark.parametrize("lots", [10, -10])
def test_a_default_between_a_member_and_its_client_moves_money(api, world, lots):
    _delivery, charge = defaulted(api, world, C001=lots, M001=-lots)
    fund(world, world.owner, 900_000)
    world.go_to("05-21")
    api.do("exchange", charge, "take-from-reserve", **WHY)
    assert (world.balance(world.owner), world.balance(world.member)) == (
        900_000 + 80_000 * lots,
        50_000_000 - 80_000 * lots,
    )


def test_so_does_a_price_difference(api, world):
    warrants, delivery = stock(world, count=2), opened(world, price=None, day="05-19", C001=-10, M001=10)
    world.publish_price("cu2605", "05-15", 80000)
    finish(world, delivery, warrants)
    for price, gained in ((81000, 50_000), (80000, 0), (79000, 0)):
        world.publish_price("cu2605", "05-15", price)
        assert (world.balance(world.owner), world.balance(world.member)) == (gained, 50_000_000 - gained)
    assert Charge.objects.get(state="unpaid").outstanding == 50_000


@pytest.mark.parametrize("settled_at", [20000, 200000])
def test_a_refund_goes_to_the_member_that_paid(api, world, settled_at):
    member = buyers_member(world)
    efp = completed(api, stock(world), price=settled_at)
    if settled_at == 20000:
        api.do("exchange", efp, "correct-price", price=200000, **WHY)
    change(world, "C002", member=party_of(world.member))
    asked = api.do("exchange", efp, "correct-price", price=20000, **WHY)
    assert (world.balance(member), world.balance(world.member)) == (6_500_000, 50_500_000)
    assert any("changed by +4,500,000.00" in notice for notice in world.notices(member))
    assert api.read("other-member", asked)["state"] == "made"


def test_a_default_goes_back_to_the_reserve_it_was_taken_from(api, world):
    member = buyers_member(world)
    _delivery, charge = defaulted(api, world, C001=10, C002=-10)
    world.go_to("05-21")
    api.do("exchange", charge, "take-from-reserve", **WHY)
    assert world.balance(member) == 6_200_000
    change(world, "C002", member=party_of(world.member))
    for _half in range(2):
        api.do("exchange", charge, "return-to-reserve", amount=400_000, **WHY)
    assert (world.balance(member), world.balance(world.member)) == (7_000_000, 50_000_000)


def test_a_default_raised_by_a_correction_gets_a_new_last_day(api, world):
    buyers_member(world)
    delivery, charge = defaulted(api, world, 8000, C001=-10, C002=10)
    api.do("owner2", charge, "record-payment", amount=80_000)
    world.go_to("05-25", day_end=False)
    for price, day in ((80000, "05-26"), (70000, "05-27")):
        api.do("exchange", delivery, "correct-price", price=price, **WHY)
        world.go_to(day)
        assert deadlines(api, "owner", path_of(charge)) == [("Pay the charge", "2026-06-01")]
    with pytest.raises(Refused, match="last day must have passed"):
        api.do("exchange", charge, "take-from-reserve", **WHY)


def test_so_does_a_difference_that_was_already_demanded(api, world):
    sold(world, funds=4_000_000)
    world.publish_price("cu2605", "05-15", 81000)
    world.go_to("05-28", day_end=False)
    for price, due in ((80500, "2026-05-26"), (82000, "2026-06-04")):
        world.publish_price("cu2605", "05-15", price)
        assert deadlines(api, "other-member", path_of(Charge.objects.get())) == [("Pay the charge", due)]


def test_so_does_over_short_and_it_keeps_that_day(api, world):
    world.publish_price("fu2606", "05-08", 3000)
    settle(world, "FU", "in", 1000, 1010)
    world.go_to("05-25", day_end=False)
    set_premium(
        world.exchange,
        product="FU",
        facility=world.depot,
        amount=Decimal(500),
        effective_from=as_day("05-01"),
    )
    assert Charge.objects.get(kind="over_short").due_on == as_day("06-01")
    api.do("exchange", "closures", "new", day="2026-05-27", **WHY)
    assert Charge.objects.get(kind="over_short").due_on == as_day("06-02")


def test_every_party_sees_a_correction_of_the_delivery_price(api, world):
    delivery, buyer, _warrants = sold(world)
    asked = api.do("owner", delivery, "correct-price", price=81000, **WHY)
    api.do("exchange", asked, "uphold", **WHY)
    assert api.read("other-member", asked)["state"] == "made"
    assert any("was corrected (Correct the price)" in notice for notice in world.notices(buyer))


def test_the_member_that_bears_an_invoice_answers_for_it_after_its_client_has_left(api, world):
    member, invoice = buyers_member(world), owed(api, world)
    api.do("owner2", invoice, "confirm")
    change(world, "C001", member=party_of(member))
    world.go_to("05-25", day_end=False)
    asked = api.do("other-member", invoice, "undo-confirmation", **WHY)
    for user in ("other-member", "owner"):
        with pytest.raises(Refused):
            api.do(user, asked, "agree")
    assert not Charge.objects.exists()
    api.do("member", asked, "agree")
    assert Charge.objects.get().payer.code == "M001"
    with pytest.raises(Refused, match="R26"):
        api.do("other-member", invoice, "send", reference="1")
    api.do("owner2", api.do("member", invoice, "correct-receipt", received_on="2026-05-11", **WHY), "agree")
    assert (Charge.objects.get().state, world.balance(world.member, Purse.HELD)) == ("void", 0)


def test_a_correction_shows_the_delivery_price_as_recorded(api, world):
    delivery, _buyer, _warrants = sold(world)
    asked = api.do("owner", delivery, "correct-price", price=81000, **WHY)
    assert api.read("owner", asked)["changes"][0]["recorded"].replace(",", "").startswith("80000")
