import pytest

from tests.support.channels import Refused
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day
from warehouses.pieces.models import Piece


def change(portal, warrants, **values):
    return portal.do("warehouse", "changes", "new", warrants=numbers(warrants), reason="示例", **values)


def last_line(warrant):
    return str(warrant.movements.latest("sequence").text)


def test_a_new_slot_takes_effect_at_once_and_moves_the_pieces(portal, world):
    warrants = stock(world, pieces=2) + stock(world, slot="A-02")
    assert portal.read("owner", change(portal, warrants, slot="B-07"))["state"] == "made"
    assert standing(warrants, "slot", "claim") == [("B-07", "")] * 2
    assert {piece.slot for piece in Piece.objects.all()} == {"B-07"}
    assert [last_line(one) for one in warrants] == [
        f"Changed slot or tank: {old} → B-07" for old in ("A-01", "A-02")
    ]


def test_a_new_goods_date_needs_approval_and_moves_the_validity(portal, world):
    warrants = stock(world, "RB")
    applied = change(portal, warrants, goods_date="2026-05-01")
    assert standing(warrants, "valid_through", "claim") == [(as_day("08-09"), "change")]
    with pytest.raises(Refused):
        portal.do("warehouse", applied, "approve")
    portal.do("exchange", applied, "approve")
    assert standing(warrants, "valid_through", "claim") == [(as_day("07-30"), "")]
    assert "valid through: 2026-08-09 → 2026-07-30" in last_line(warrants[0])


def test_goods_found_too_old_turn_to_spot(api, world):
    warrants = stock(world, "RB")
    api.do("exchange", change(api, warrants, goods_date="2026-01-01"), "approve")
    assert standing(warrants) == [("C001", "spot", "")]


def test_bad_and_abandoned_changes_change_nothing(api, world):
    warrants = stock(world)
    for values, why in (
        ({}, "differs"),
        ({"slot": "A-01"}, "differs"),
        ({"goods_date": "2026-05-12"}, "day of issue"),
        ({"brand": "无名"}, "list"),
    ):
        with pytest.raises(Refused, match=why):
            change(api, warrants, **values)
    api.do("exchange", change(api, warrants, grade="X"), "reject", reason="no evidence")
    api.do("warehouse", change(api, warrants, grade="X"), "withdraw")
    assert standing(warrants, "grade", "claim") == [("", "")]


def test_the_new_slot_must_suit_the_product(api, world):
    stock(world, "RB", slot="B")
    stock(world, "BR", 9, slot="B", pieces=1)
    stock(world, "BU", slot="B", producer="示例另一石化")
    for product, count, why in (("RB", 1, "stack"), ("BR", 2, "at most 100"), ("BU", 1, "示例另一石化")):
        with pytest.raises(Refused, match=why):
            change(api, stock(world, product, count), slot="B")
    assert change(api, stock(world, "BR"), slot="B")
