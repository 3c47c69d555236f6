import pytest

from receipts.counts.models import StockCount
from tests.support.channels import Refused
from tests.support.steps import key_of, upload
from tests.support.warrants import stock
from warehouses.pieces.models import Piece


def count(portal, product="CU", user="warehouse", **inputs):
    return portal.do(user, "stock-counts", "new", facility="DEPOT", product=product, **inputs)


def found(portal, path, *fields):
    rows = portal.list("exchange", "count-differences", count=key_of(path))
    return [tuple(row[name] for name in ("kind", *fields)) for row in rows]


def test_each_kind_of_difference_goes_to_the_exchange(world, portal):
    [warrant] = stock(world, pieces=4)
    n = warrant.number
    sheet = f"件号,货位,重量(kg)\n{n}-1,A-01,6255\n{n}-2,B-02,6250\n{n}-3,A-01,6240\n007,A-01,2500\n"
    path = count(portal, file=upload("盘点.csv", sheet.encode("gbk")))
    assert found(portal, path, "piece", "warrant", "row") == [
        ("wrong_slot", f"{n}-2", n, 3),
        ("wrong_weight", f"{n}-3", n, 4),
        ("surplus", "007", None, 5),
        ("missing", f"{n}-4", n, None),
    ]
    assert "Differences in a stock count" in " ".join(world.notices(world.exchange))
    assert portal.list("owner", "stock-counts") == portal.list("owner", "count-differences") == []
    portal.do("warehouse", path, "explain", explanation="示例说明")
    portal.do("exchange", path, "send-back", reason="示例")
    portal.do("warehouse", path, "explain", explanation="示例补充说明")
    with pytest.raises(Refused):
        portal.do("warehouse", path, "close", finding="示例")
    portal.do("exchange", path, "close", finding="示例结论")
    assert portal.read("warehouse", path)["state"] == "closed"


def test_tanks_are_counted_by_quantity(world, api):
    for tank in ("T1", "T2", "T3"):
        stock(world, "BU", 2, slot=tank)
    stock(world, "BU", slot="T1", state="cancelled")
    stock(world, "BU", slot="T1", state="spot")
    path = count(api, "BU", pasted="罐号\t数量\nT1\t30\nT2\t19\nT9\t5")
    assert found(api, path, "booked_weight", "counted_weight") == [
        ("wrong_weight", "20", "19"),
        ("missing", "20", "0"),
        ("surplus", "0", "5"),
    ]
    shown = api.read("warehouse", count(api, "BU", pasted="tank,quantity\nT1,30", partial=True))
    assert (shown["state"], shown["warrant_count"]) == ("matched", 3)


def test_goods_under_no_warrant_may_be_there_or_not(world, api):
    stock(world, pieces=2)
    Piece.objects.create(facility=world.depot, product="CU", number="left", weight=2, slot="A-01")
    for weight, kinds in ((25, []), (27, []), (28, [("wrong_weight",)])):
        assert found(api, count(api, pasted=f"slot,weight\nA-01,{weight}")) == kinds


def test_a_doubtful_sheet_is_refused_whole(world, api):
    for batch in "12":
        Piece.objects.create(facility=world.depot, product="CU", number="7", batch=batch, weight=2)
    for rows, message in {
        "7,A,2,": "Row 2: Several pieces",
        "7,A,2,1\n7,A,2,1": "Row 3: Piece 7 was already counted in row 2",
        ",A,,": "Give a piece number",
        "8,A,-1,": "A weight is from 0",
        "8,A,0.0000001,": "6 decimal places",
        f"{'8' * 61},A,1,": "at most 60",
    }.items():
        with pytest.raises(Refused, match=message):
            count(api, pasted=f"piece,slot,weight,batch\n{rows}")
    with pytest.raises(Refused, match="Upload a sheet or paste"):
        count(api)
    world.stranger("warehouse")
    with pytest.raises(Refused, match="not one of your choices"):
        count(api, user="other-warehouse", pasted="slot,weight\nA,1")
    assert not StockCount.objects.exists()
