from decimal import Decimal

import pytest

from receipts.counts.sheets import read_count
from rulebook.errors import Refusal
from toolkit.files import vocabulary
from toolkit.files.choices import Choices, choosing


def read(text, **columns):
    with choosing(Choices(columns)):
        return read_count("count.csv", text.encode(), "t", field="file")


def weight(headers, cells, **columns):
    [row] = read(f"捆号,货位,{headers}\nP1,A-01,{cells}\n", **columns)
    return row.weight


def test_every_scale_weight_goes_before_a_plain_or_booked_one():
    for header in (*vocabulary.MEASURED_WEIGHT, "实盘重量"):
        assert (header, weight(f"账面重量,重量,净重,{header}", "2.5,2.5,2.5,1.1")) == (header, Decimal("1.1"))
    assert weight("实盘数量,复磅重量(kg)", "1,1100") == Decimal("1.1")


@pytest.mark.parametrize(
    ("headers", "cells", "name"),
    [
        ("账面重量", "2.5", "账面重量"),
        ("账面净重", "2.5", "账面净重"),
        ("重量,二次称量(吨)", "2.5,1.1", "二次称量(吨)"),
        ("净重,实盘", "2.5,1.1", "实盘"),
    ],
)
def test_an_unread_weight_refuses_the_count_until_it_is_decided(headers, cells, name):
    with pytest.raises(Refusal, match="was not read, but may give a weight"):
        weight(headers, cells)
    assert weight(headers, cells, **{name: "weight"}) == Decimal(cells[-3:])
    assert weight(headers, cells, **{name: "ignore"}) != Decimal(cells[-3:])


def test_slots_given_once_and_a_count_in_the_total():
    text = "货位,捆号,实测重量\nA-01,P1,2.5\n,P2,2.4\nB-02,P3,2.3\n,P4,2.2\n合计,4捆,9.4\n"
    assert [row.slot for row in read(text)] == ["A-01", "A-01", "B-02", "B-02"]
    with pytest.raises(Refusal, match="5捆"):
        read(text.replace("4捆", "5捆"))


def test_a_slot_in_the_title_and_a_batch_with_no_piece():
    with choosing(Choices()) as choices:
        rows = read_count("count.csv", "罐号：T1\n批号,重量\nL1,30\n".encode(), "t", field="file")
    assert [(row.slot, row.weight) for row in rows] == [("T1", 30)]
    assert "batch and producer were not used" in str(choices.accounts[0].notes()[-1])


def test_a_row_whose_only_weight_is_in_a_second_column():
    assert weight("实盘重量,过磅重量", ",1.1") == Decimal("1.1")
    with pytest.raises(Refusal, match="“复磅重量” was not read"):
        read("件号,货位,实盘重量,复磅重量\nP1,A-01,2.5,\nP2,A-01,,1.1\n")


def test_a_piece_marked_as_not_found_does_not_pass_as_present():
    with pytest.raises(Refusal, match="未找到"):
        weight("重量,备注", "2.5,未找到")


def test_a_number_of_bundles_is_no_weight():
    with pytest.raises(Refusal, match="It counts 捆"):
        weight("实盘数量,单位,重量", "1,捆,1.002")
    assert weight("实盘数量,单位,重量", "1,捆,1.002", 实盘数量="ignore") == Decimal("1.002")


def test_a_second_slot_must_be_decided():
    with pytest.raises(Refusal, match="“现货位” was not read, but may give the slot"):
        weight("现货位,重量", "A-09,1")
