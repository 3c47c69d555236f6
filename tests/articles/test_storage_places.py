"""Stacks, slots and sheds, and the paper that says goods have left them."""

from decimal import Decimal

import pytest

from portal.demo import goods, trucks
from portal.demo.outbound import take_out
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_on_declaration
from receipts.storage.outdoors import warn_of_goods_outdoors
from rulebook.errors import Refusal
from tests.support.arrivals import approved, arrived
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.warrants import numbers, standing, stock
from tests.support.world import START
from toolkit.actors import SYSTEM
from warehouses.intake.grouping import place
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece
from warehouses.tariffs.areas import set_area

INDOORS = ("PB 22", "NI 22", "SN 22", "AD 22")


def move(api, warrants, slot):
    api.do("warehouse", "changes", "new", warrants=numbers(warrants), slot=slot, reason="示例")


def describe(world, slots, area="yard"):
    set_area(world.warehouse, facility=world.depot, slots=slots, area=area, effective_from=START)


@shows("RB 25", "WR 25", "HC 26", "SS 27", "AO 28")
def test_each_warrant_is_a_stack_of_its_own(world, api, product):
    stock(world, product, slot="B-01")
    warrants = stock(world, product)
    with pytest.raises(Refused, match="slot: Each warrant needs a stack of its own"):
        move(api, warrants, "B-01")
    move(api, warrants, "B-02")
    assert standing(warrants, "slot") == [("B-02",)]


@shows_each("others", {"BR 26": 90, "SP 25": 480, "OP 25": 80})
def test_a_slot_takes_one_more_warrant_only_up_to_its_limit(world, api, product, others):
    stock(world, product, slot="B-01", weight=others + Decimal("0.001"))
    stock(world, product, slot="B-02", weight=others)
    warrants = stock(world, product)
    with pytest.raises(Refused, match=r"slot: .* A slot takes at most"):
        move(api, warrants, "B-01")
    move(api, warrants, "B-02")
    assert standing(warrants, "slot") == [("B-02",)]


@shows(*INDOORS)
def test_neither_a_warrant_nor_one_of_its_pieces_moves_into_the_yard(world, api, product):
    warrants = stock(world, product, pieces=2)
    move(api, warrants, "Y-01")
    describe(world, "")
    describe(world, "SHED-", "indoors")
    move(api, warrants, "SHED-01")
    with pytest.raises(Refused, match=r"slot: .*indoors.*open yard: Y-02.*art\. 22"):
        move(api, warrants, "Y-02")
    with pytest.raises(Refused, match=r"slot: .*open yard"):
        api.do("warehouse", Piece.objects.first(), "correct", slot="Y-02", reason="示例")
    assert standing(warrants, "slot") == [("SHED-01",)]


@shows(*INDOORS)
def test_goods_are_not_taken_into_the_yard_or_moved_there_loose(world, api, product):
    describe(world, "Y-")
    arrival = arrived(world, product, goods.weight_of(product, 1))
    goods.preview(world, arrival, 1)
    place(world.warehouse, arrival, slot="y-01")
    with pytest.raises(Refusal, match="open yard: y-01"):
        commit_list(world.warehouse, arrival)
    place(world.warehouse, arrival, slot="A-01")
    commit_list(world.warehouse, arrival)
    with pytest.raises(Refused, match=r"slot: .*open yard: Y-01"):
        api.do("warehouse", "pieces", "move-loose", facility="DEPOT", from_slot="A-01", slot="Y-01")


@shows("SN 22")
def test_no_warrant_is_made_of_goods_in_the_yard(world, product):
    describe(world, "Y-")
    declaration = approved(world, product, 4)
    trucks.truck_in(world, declaration, range(1, 3))
    trucks.clear(world, declaration)
    with pytest.raises(Refusal, match="open yard: Y-01"):
        apply_on_declaration(world.warehouse, declaration, slot="Y-01")
    issue = apply_on_declaration(world.warehouse, declaration, slot="A-01").subject
    describe(world, "A-")
    with pytest.raises(Refusal, match="open yard: A-01"):
        steps.approve(world.exchange, issue)


@shows("PB 22")
def test_goods_that_turn_out_to_be_in_the_yard_are_reported_once(world, api, product):
    stock(world, product, pieces=2)
    stock(world, product, slot="A-02", holder=world.owner2)
    move(api, stock(world, "CU"), "A-03")
    describe(world, "A-")
    for _night in range(2):
        warn_of_goods_outdoors(SYSTEM.at_end_of(START))
    told = [
        sum("open yard. It must be moved indoors" in text for text in world.notices(actor))
        for actor in (world.warehouse, world.exchange, world.owner, world.owner2)
    ]
    assert told == [2, 2, 1, 1]


def test_other_goods_and_spot_goods_may_lie_in_the_yard(world, api):
    describe(world, "Y-")
    for warrants in (stock(world, "CU"), stock(world, "AD", state="spot")):
        move(api, warrants, "Y-01")
        assert standing(warrants, "slot") == [("Y-01",)]


@shows_each("article", {"AU 31": 31, "FU 34": 34, "BU 32": 32})
def test_the_outbound_confirmation_is_printed_for_both_sides(world, pages, product, article):
    outbound = take_out(world, stock(world, product, pieces=int(product == "AU")), world.owner)
    printed = pages.text("warehouse", f"outbounds/{outbound.key}/confirmation")
    assert "Owner's copy" in printed
    assert "Warehouse's copy" in printed
    assert f"art. {article}" in printed
