"""Bundles whose numbers start again in each batch, from the packing list to the gate."""

from decimal import Decimal

import pytest
from django.core.management import call_command

from portal.demo import goods
from receipts.counts.models import Difference
from receipts.warrants.models import Warrant
from tests.support.arrivals import approved, listed, sheet
from tests.support.channels import Refused
from tests.support.outbound import at_the_scale, load
from tests.support.steps import upload
from tests.support.trucks import clear, cut, truck
from tests.support.yard import check_collector, remove
from toolkit.actions.hooks import IMPORTERS
from warehouses.pieces.models import Piece

HEADER = "捆号,批号,标签重量(吨),货位"


def batches(count, *names, weight="2.5"):
    return [f"{number},{name},{weight},A-1" for name in names for number in range(1, count + 1)]


def arrive(world, portal, declaration, rows, **inputs):
    return truck(portal, declaration, sheet(HEADER, *rows), **goods.register(world, "CU") | inputs)


def warrants_of(world, portal, rows):
    declaration = approved(world, "CU", Decimal("2.5") * len(rows))
    arrive(world, portal, declaration, rows, last=True)
    clear(portal, declaration)
    return [Warrant.objects.get(number=one["number"]) for one in cut(portal, declaration)]


def bundle(number, batch):
    return Piece.objects.get(number=number, batch=batch)


def gone():
    return set(Piece.objects.filter(in_stock=False).values_list("number", "batch"))


def count(portal, rows):
    pasted = "\n".join(["件号,批号,重量(吨),货位", *rows])
    portal.do("warehouse", "stock-counts", "new", facility="DEPOT", product="CU", pasted=pasted)


def test_namesakes_in_one_warrant(world, portal, pages):
    [warrant] = warrants_of(world, portal, batches(5, "B1", "B2"))
    under = portal.list("owner", "pieces", warrant=warrant.number)
    assert [one["batch"] for one in under if one["number"] == "1"] == ["B1", "B2"]
    first, second = bundle("1", "B1"), bundle("1", "B2")
    labels = pages.text("warehouse", f"warrants/{warrant.key}/labels")
    assert all(words in labels for words in ("Batch B1", "Batch B2", first.code, second.code))

    outbound = at_the_scale(portal, world, [warrant])
    with pytest.raises(Refused, match="More than one piece is numbered 1") as refused:
        load(portal, outbound, ["1"])
    assert f"1 (B2) has the code {second.code}" in str(refused.value)
    pair = [bundle("2", batch).code for batch in ("B1", "B2")]
    with pytest.raises(Refused, match="More than one piece is numbered 2"):
        load(portal, outbound, pair, weights=[{"number": "2", "weight": "2.5"}])
    load(portal, outbound, pair, weights=[{"number": code, "weight": "2.5"} for code in pair])

    truckload = load(portal, outbound, [second.code], vehicle="示例A00002")
    assert "B2" in pages.text("warehouse", f"{truckload}/gate-pass")
    assert gone() == {("2", "B1"), ("2", "B2"), ("1", "B2")}
    with pytest.raises(Refused, match=r"1 \(B2\) left on"):
        load(portal, outbound, [second.code])
    load(portal, outbound, ["1"], vehicle="示例A00003")
    assert ("1", "B1") in gone()
    load(portal, outbound, [warrant.number], vehicle="示例A00004")
    assert (len(gone()), portal.read("owner", warrant)["state"]) == (10, "cancelled")


def test_namesakes_in_two_warrants(world, api, tmp_path):
    rows = batches(10, "B1", "B2")
    warrants = warrants_of(world, api, rows)
    assert [{one["batch"] for one in api.list("owner", "pieces", warrant=w.number)} for w in warrants] in (
        [{"B1"}, {"B2"}],
        [{"B2"}, {"B1"}],
    )

    with pytest.raises(Refused, match="Several pieces here are numbered 1"):
        count(api, ["1,,2.5,A-1"])
    count(api, [row.lower().replace("a-1", "A-1") for row in rows if row != "3,B2,2.5,A-1"])
    missing = Difference.objects.get()
    assert (missing.kind, missing.piece) == ("missing", "3 (B2)")

    call_command("export", "warrants", output=tmp_path / "warrants.csv")
    exported = (tmp_path / "warrants.csv").read_bytes()
    assert IMPORTERS["warrants"](world.exchange, files=[upload("w.csv", exported)]).data["unchanged"] == 2

    outbound = at_the_scale(api, world, [missing.warrant])
    with pytest.raises(Refused, match="Not among these goods"):
        load(api, outbound, [bundle("1", "B1").code])
    load(api, outbound, [str(number) for number in range(1, 11)])
    assert {batch for _number, batch in gone()} == {"B2"}


def test_an_export_of_namesakes_moves_into_another_register(world, api, tmp_path):
    [warrant] = warrants_of(world, api, batches(5, "B1", "B2"))
    call_command("export", "warrants", output=tmp_path / "warrants.csv")
    moved = (tmp_path / "warrants.csv").read_bytes().replace(warrant.number.encode(), b"MOVED1")
    with pytest.raises(Refused, match="already in stock"):
        api.do("exchange", "warrants", "import", files=[upload("w.csv", moved)])
    load(api, at_the_scale(api, world, [warrant]), [warrant.number])
    api.do("exchange", "warrants", "import", files=[upload("w.csv", moved)])
    pieces = api.list("owner", "pieces", warrant="MOVED1")
    assert sorted((one["batch"], int(one["number"])) for one in pieces) == [
        (batch, number) for batch in ("B1", "B2") for number in range(1, 6)
    ]


def test_a_preview_edits_and_groups_namesakes_by_their_rows(world, api):
    declaration = approved(world, "CU", 50)
    arrival = arrive(world, api, declaration, batches(10, "B1", "B2"), commit=False)

    def rows(**wanted):
        found = listed(api, arrival, "listed-pieces")
        return [one["row"] for one in found if wanted.items() <= one.items()]

    with pytest.raises(Refused, match="Name the row instead") as refused:
        api.do("warehouse", arrival, "move-pieces", pieces="1")
    assert "1 (B2) is in row 12." in str(refused.value)
    [ours], [theirs] = (
        {one["position"] for one in listed(api, arrival, "listed-pieces") if one["row"] == row}
        for row in (2, 13)
    )
    api.do("warehouse", arrival, "move-pieces", rows="12", to=ours)
    api.do("warehouse", arrival, "move-pieces", rows="3", to=theirs)

    api.do("warehouse", arrival, "add-row", number="1", label_weight="2.5")
    assert sorted(rows(faulty=True)) == [2, 12, 22]
    api.do("warehouse", arrival, "correct-row", row=22, batch="B3", label_weight="4.5")
    assert rows(faulty=True) == [22]
    api.do("warehouse", arrival, "commit-list", keep_undeliverable=True)
    assert (Piece.objects.count(), bundle("1", "B3").standing) == (21, "undeliverable")


def test_a_later_truck_and_loose_goods(world, api):
    declaration = approved(world, "CU", 50)
    arrive(world, api, declaration, batches(2, "B1", "B2"))
    again = arrive(world, api, declaration, ["1,B3,2.5,A-1", "02,b1,2.5,A-1", "1,B2,2.4,A-1"], commit=False)
    assert {one["row"]: one["faulty"] for one in listed(api, again, "listed-pieces")} == {
        2: False,
        3: True,
        4: True,
    }

    move = {"facility": "DEPOT", "slot": "L-9"}
    with pytest.raises(Refused, match="More than one piece is numbered 1"):
        api.do("warehouse", "pieces", "move-loose", pieces=["1"], **move)
    api.do("warehouse", "pieces", "move-loose", pieces=[bundle("1", "B2").code], **move)
    assert [bundle("1", batch).slot for batch in ("B1", "B2")] == ["A-1", "L-9"]

    api.do("warehouse", declaration, "mark-undeliverable", pieces=[bundle("2", "B2").code], reason="Wet")
    assert "undeliverable: 2 (B2)" in str(api.list("owner", "notices"))

    with pytest.raises(Refused, match="More than one piece is numbered 1"):
        remove(api, take="named", pieces=["1"])
    removal = remove(api, take="named", pieces=[bundle("1", "B1").code])
    check_collector(api, world, removal)
    api.do("warehouse", removal, "load", vehicle="示例A00001", pieces=["1"])
    assert gone() == {("1", "B1")}
