import pytest

from tests.receipts.counts.test_counts import count, found
from tests.support.channels import Refused
from tests.support.outbound import at_the_scale
from tests.support.warrants import stock
from tests.support.yard import loose
from warehouses.pieces.stacks import slot_code, warrant_code


def test_loose_and_undeliverable_pieces_are_checked_like_any_other(world, api):
    first, *_ = loose(world, 3)
    loose(world, 1, series="U", standing="undeliverable")
    path = count(api, pasted=f"标签码,货位,重量\n{first.code},B-02,2.5\nL2,L-01,2.4")
    assert found(api, path, "piece") == [
        ("wrong_slot", "L1"),
        ("wrong_weight", "L2"),
        ("missing", "L3"),
        ("missing", "U1"),
    ]
    assert found(api, count(api, pasted="slot,weight\nL-01,10")) == []
    assert found(api, count(api, pasted="slot,weight\nL-01,7.5"), "booked_weight") == [("wrong_weight", "10")]


def test_labels_are_scanned_with_no_header(world, portal):
    a, b, _c = loose(world, 3)
    [namesake] = loose(world, 1, batch="2", slot="L-02")
    [zinc] = loose(world, 1, "ZN")
    scans = f"{a.code.lower()}\r\n\r\n{namesake.code} {zinc.code}\r\nL3\r\n"
    assert found(portal, count(portal, pasted=scans), "piece", "row") == [
        ("surplus", zinc.code, 3),
        ("missing", "L2", None),
    ]
    path = count(portal, pasted=f"{namesake.code}\n{b.code}", slot="L-02", partial=True)
    assert found(portal, path, "piece", "counted_slot") == [("wrong_slot", "L2", "L-02")]


def test_a_stack_card_names_the_slot_of_the_labels_after_it(world, api):
    [warrant] = stock(world, pieces=2)
    a, b = loose(world, 2, slot="东一区")
    loose(world, 1, series="X", slot="X")
    scans = [slot_code(world.depot.pk, "东一区"), a.code, warrant_code(warrant.pk), f"{warrant}-1", b.code]
    assert found(api, count(api, pasted="\n".join(scans), partial=True), "piece", "counted_slot") == [
        ("wrong_slot", "L2", "A-01"),
        ("missing", f"{warrant}-2", ""),
    ]


def test_doubtful_scans_are_refused(world, api):
    a, b = loose(world, 2)
    for inputs, message in (
        ({"pasted": f"L1\n{b.code}\n{a.code}"}, f"Row 3: Piece {a.code} was already counted in row 1"),
        ({"pasted": f"{a.code},L-01,2.5"}, "Row 1: Rows that give a slot or a weight need a header"),
        ({"pasted": a.code, "partial": True}, "Name the slot"),
        ({"pasted": slot_code(world.depot.pk, "L-01")}, "Scan the labels of its pieces"),
        ({"pasted": f"{slot_code(world.depot.pk, 'Z')} {a.code}"}, "does not stand for one slot"),
        ({"pasted": "some words"}, "No header"),
    ):
        with pytest.raises(Refused, match=message):
            count(api, **inputs)


def test_what_has_left_on_a_truck_is_not_missing(world, api):
    [warrant] = stock(world, pieces=2)
    api.do(
        "warehouse", at_the_scale(api, world, [warrant]), "load", vehicle="示例A1", pieces=[f"{warrant}-1"]
    )
    assert found(api, count(api, pasted=f"{warrant}-2")) == []

    outbound = at_the_scale(api, world, stock(world, "BU", 20, slot="T1"))
    api.do("warehouse", outbound, "load", vehicle="示例A2", weight="32.5", temperature=140)
    assert found(api, count(api, "BU", pasted="tank,weight\nT1,167.5")) == []
    assert found(api, count(api, "BU", pasted="tank,weight\nT1,170"), "booked_weight") == [
        ("wrong_weight", "167.5")
    ]
