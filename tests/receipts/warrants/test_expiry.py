import pytest

from portal.demo.cast import party_of
from receipts.margin import services as margin
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from receipts.warrants.expiry import lock_warrants, warn_of_expiry
from receipts.warrants.models import Movement, Warrant
from rulebook.catalog import product_codes
from rulebook.errors import Refusal
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from toolkit.actors import SYSTEM
from toolkit.clock import DAY

NEVER = {"CU", "AL", "ZN", "PB", "NI", "SN", "AU", "AG", "BU"}


def told(world, actor, words):
    return [text for text in world.notices(actor) if words in text]


def test_every_product_expires_as_its_own_last_day_ends(world):
    warrants = [stock(world, product)[0] for product in product_codes()]
    assert {warrant.product for warrant in warrants if not warrant.valid_through} == NEVER
    world.go_to("2029-01-01", day_end=False)
    for warrant in warrants:
        if warrant.valid_through:
            with pytest.raises(Refusal, match="Turned to spot"):
                margin.lodge(world.owner, warrants=[warrant])
    lock_warrants(world.owner, warrants)
    assert dict(Movement.objects.filter(state="spot").values_list("warrant__product", "day")) == {
        warrant.product: warrant.valid_through for warrant in warrants if warrant.product not in NEVER
    }


def test_each_warning_is_sent_once(world):
    stock(world, "RB", 2, valid_through=as_day("06-13"))
    for day, warnings in (("05-13", 0), ("05-14", 1), ("06-05", 1), ("06-06", 2), ("06-08", 2)):
        world.go_to(day)
        warn_of_expiry(SYSTEM.at_end_of(as_day(day) - DAY))
        assert len(told(world, world.owner, "Valid only through 2026-06-13")) == warnings


def test_a_warrant_born_near_its_end_is_warned_of_at_once(world):
    stock(world, "RB", valid_through=as_day("05-15"))
    world.go_to("05-14")
    assert len(told(world, world.owner, "Valid only through")) == 1


@pytest.mark.parametrize("day_end", [True, False])
def test_an_open_transfer_lapses_with_its_first_warrant(world, day_end):
    warrants = stock(world, "RB", valid_through=as_day("05-12")) + stock(world, "RB")
    transfer = transfers.offer(world.owner, warrants=warrants, buyer=party_of(world.owner2))
    transfers.accept(world.owner2, transfer)
    transfers.approve(world.warehouse, transfer)
    world.go_to("05-14", day_end=day_end)
    with pytest.raises(Refusal, match="Lapsed"):
        transfers.release(world.owner, transfer)
    margin.lodge(world.owner, warrants=warrants[1:])
    world.go_to("05-14")
    assert standing(warrants) == [("C001", "spot", ""), ("C001", "live", "margin")]
    assert {line.day for line in warrants[0].movements.filter(sequence__gt=2)} == {as_day("05-12")}
    assert told(world, world.owner2, "Lapsed")


def test_a_pledge_and_margin_survive_on_the_goods_and_their_holders_are_told(world):
    pledged, lodged = stock(world, "RB", 2, valid_through=as_day("05-12"))
    pledge = pledges.offer(world.owner, warrants=[pledged], bank=party_of(world.bank), reference="1")
    pledges.accept(world.bank, pledge)
    margin.accept(world.exchange, margin.lodge(world.owner, warrants=[lodged]))
    world.go_to("05-14")
    assert standing([pledged, lodged]) == [("C001", "spot", "pledge"), ("C001", "spot", "margin")]
    for actor in (world.bank, world.exchange):
        assert len(told(world, actor, "stays on the goods")) == len(told(world, actor, "Valid only")) == 1
    assert list(Warrant.visible_to(world.bank)) == [pledged]
    pledges.release(world.bank, pledge)
    assert standing([pledged]) == [("C001", "spot", "")]
