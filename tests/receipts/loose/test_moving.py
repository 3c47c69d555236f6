from decimal import Decimal

import pytest

from rulebook.catalog import rulebook_for
from tests.support.channels import Refused
from tests.support.steps import key_of
from tests.support.warrants import stock
from tests.support.yard import loose, remove
from toolkit import clock
from warehouses.pieces.models import Piece
from warehouses.pieces.stacks import slot_code


def move(portal, user="warehouse", **inputs):
    portal.do(user, "pieces", "move-loose", facility="DEPOT", **inputs)


def slots():
    return list(Piece.objects.order_by("pk").values_list("slot", flat=True))


def test_named_pieces_or_a_whole_slot_move(world, portal):
    first, *_ = loose(world, 4)
    move(portal, pieces=[first.code, "L2"], slot="L-02")
    assert slots() == ["L-02", "L-02", "L-01", "L-01"]
    assert [entry["text"] for entry in portal.read("owner", first)["timeline"]] == ["Moved from L-01 to L-02"]
    remove(portal, pieces=["L4"])
    move(portal, from_slot="L-01", slot="L-03")
    assert slots() == ["L-02", "L-02", "L-03", "L-01"]
    loose(world, 1, series="M")
    move(portal, pieces=[slot_code(world.depot.pk, "L-01")], slot="L-04")
    assert slots()[-2:] == ["L-01", "L-04"]


def test_only_free_loose_goods_move(world, api):
    loose(world, 2)
    [warrant] = stock(world, pieces=1)
    removal = key_of(remove(api, pieces=["L2"]))
    world.stranger("warehouse")
    for inputs, message in (
        ({"pieces": ["L1", f"{warrant}-1"]}, "Under a warrant"),
        ({"pieces": ["L1", "L2"]}, f"Set aside for {removal}: L2"),
        ({"pieces": ["L1", "L9"]}, "Not among these goods: L9"),
        ({"pieces": ["L1"], "slot": "L-01"}, "in L-01 already"),
        ({"pieces": ["L1"], "from_slot": "L-01"}, "not both"),
        ({}, "Name pieces"),
        ({"from_slot": "A-01"}, "holds no free loose goods"),
        ({"pieces": ["L1"], "user": "owner"}, "Only warehouse staff"),
        ({"pieces": ["L1"], "user": "other-warehouse"}, "not one of your choices"),
    ):
        with pytest.raises(Refused, match=message):
            move(api, **{"slot": "X"} | inputs)
    assert slots() == ["L-01", "L-01", "A-01"]


def test_a_move_keeps_to_the_rules_on_slots(world, api):
    stock(world, "RB", pieces=2)
    loose(world, 1, "RB")
    with pytest.raises(Refused, match="stack of its own"):
        move(api, pieces=["L1"], slot="A-01")

    limit = rulebook_for("BR", clock.today()).warehouse.slot.maximum
    loose(world, 1, "BR", "F", slot="B-01", weight=limit - Decimal(3))
    loose(world, 2, "BR", "R", slot="B-02")
    with pytest.raises(Refused, match="A slot takes at most"):
        move(api, from_slot="B-02", slot="B-01")
    move(api, pieces=["R1"], slot="B-01")
    assert slots()[-2:] == ["B-01", "B-02"]


def test_each_party_sees_its_own_loose_goods(world, pages):
    loose(world, 3)
    loose(world, 1, series="U", standing="undeliverable")
    loose(world, 2, "ZN", owner=world.owner2)
    stock(world, pieces=2)
    removal = key_of(remove(pages, pieces=["L1"]))
    [own] = pages.list("owner", "loose-goods")
    assert (own["pieces"], own["weight"], own["free_pieces"], own["free_weight"]) == (4, "10.0", 3, "7.5")
    assert [(line["standing"], line["set_aside_for"], line["pieces"]) for line in own["lines"]] == [
        ("loose", None, 2),
        ("loose", removal, 1),
        ("undeliverable", None, 1),
    ]
    assert [row["owner"] for row in pages.list("warehouse", "loose-goods")] == ["C001", "C002"]
    assert [row["owner"] for row in pages.list("member", "loose-goods", product="zn")] == ["C002"]
    assert pages.list("bank", "loose-goods") == []
    assert "Take loose goods away" in pages.text("owner", "loose-goods")
    assert "Take loose goods away" not in pages.text("warehouse", "loose-goods")
