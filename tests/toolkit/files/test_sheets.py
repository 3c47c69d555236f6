import pytest

from rulebook.errors import Refusal
from tests.support.tables import cells, notes, read
from toolkit.files import TEXT, Column, Weight

FIRST = "商标：云岭 / 捆号|批号|净重(kg) / K1|B1|1000 / K2||2000"


@pytest.mark.parametrize(
    "more",
    [{"Sheet2": "K3||3000 / 合计||6000"}, {"续页": "捆号|批号|净重 / K3||3000"}, {"第2页": "续 / X-3||3000"}],
)
def test_a_continuation_has_the_header_unit_and_facts_of_its_sheet(more):
    table = read({"码单": FIRST} | more)
    assert cells(table, "brand", "batch", "label") == "云岭|B1|1 / 云岭|B1|2 / 云岭|B1|3"
    assert [part.name for part in table.parts] == ["码单"]


def test_a_sheet_of_its_own_has_its_own_facts_and_totals():
    table = read({"一车": FIRST, "二车": "净重(t)|捆号 / 4|K3 / 4|合计"})
    assert cells(table, "piece", "brand", "label") == "K1|云岭|1 / K2|云岭|2 / K3||4"
    assert [(part.name, part.first) for part in table.parts] == [("一车", 1), ("二车", 101)]


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("化验", "捆号|铜含量 / K1|99.99"),
        ("汇总", "编号|净重 / 1|3"),
        ("运费", "上海||300 / 无锡||280"),
        ("说明", "请勿改动表头"),
    ],
)
def test_another_sheet_is_named_as_unread(name, other):
    table = read({"码单": FIRST, name: other})
    assert cells(table, "piece") == "K1 / K2"
    assert f"Sheet “{name}” was not read. It begins: {other.split('|')[0]}" in notes(table)
    assert table.account.second_looks()
    assert not read({"码单": FIRST, name: other}, given={name: "ignore"}).account.second_looks()


def test_a_copy_is_refused_until_one_is_dismissed():
    sheets = {"草稿": FIRST, "定稿": FIRST + " / K3||3000"}
    with pytest.raises(Refusal, match="草稿, 定稿"):
        read(sheets)
    assert cells(read(sheets, given={"草稿": "ignore"}), "piece") == "K1 / K2 / K3"


def test_rows_with_no_name_are_joined_only_under_the_same_columns():
    columns = [Column("plate", (), TEXT), Column("weight", (), Weight("t"), required=True)]
    trucks = "plate|weight / A|30 / B|31"
    assert len(read({"1": trucks, "2": "plate|weight / C|32"}, columns).rows) == 3
    with pytest.raises(Refusal, match="Several sheets"):
        read({"1": trucks, "2": "weight / 61"}, columns)


@pytest.mark.parametrize("name", ["2026.8.1生产", "Φ25", "退货"])
def test_a_name_that_says_something_of_the_goods_asks_for_a_second_look(name):
    assert f"name of sheet “{name}”" in str(read({name: FIRST}).account.second_looks()[0])


def test_a_pivot_of_the_trucks_does_not_count_them_twice():
    columns = [Column("plate", (), TEXT, identifies=True), Column("weight", (), Weight("t"), required=True)]
    with pytest.raises(Refusal, match="Several sheets"):
        read({"1": "plate|weight / A|5 / A|6 / B|7 / B|8", "2": "plate|weight / A|11 / B|15"}, columns)
