import pytest

from tests.support.tables import COLUMNS, cells, notes, read
from toolkit.files import TEXT, Carry, Column, read_table

REGISTER = (
    Column("number", (), TEXT, required=True, identifies=True),
    Column("holder", (), TEXT, required=True, carry=Carry.ALWAYS),
    Column("brand", (), TEXT, carry=Carry.WITH_OTHERS),
    Column("bank", (), TEXT),
)


def column(values, key="brand", header="商标"):
    rows = " / ".join(f"K{number}|{value}|1" for number, value in enumerate(values.split(",")))
    table = read(f"捆号|{header}|净重 / {rows}")
    return cells(table, key).replace(" / ", ","), notes(table)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("甲,,,乙,", "甲,甲,甲,乙,乙"),
        ("甲,同上,〃,乙,”", "甲,甲,甲,乙,乙"),
        ("甲,同上,,", "甲,甲,甲,甲"),
        ("甲,,-,", "甲,甲,,"),
        ("甲,甲,甲,,甲", "甲,甲,甲,,甲"),
        ("甲,甲,甲,,,,", "甲,甲,甲,,,,"),
        ("甲,乙,丙,,丁", "甲,乙,丙,,丁"),
        (",甲,,", ",甲,,"),
        ("无,/,—,N/A", ",,,"),
    ],
)
def test_blanks_are_filled_only_in_a_column_that_is_written_that_way(written, expected):
    assert column(written)[0] == expected


def test_filled_blanks_are_reported():
    assert "“商标” is blank in rows 3–4, 6" in column("甲,,,乙,")[1]


def test_a_claim_is_never_carried_but_may_be_dittoed():
    assert column("法院,,", "frozen_by", "冻结机关")[0] == "法院,,"
    assert column("法院,同上,-", "frozen_by", "冻结机关")[0] == "法院,法院,"


@pytest.mark.parametrize("rows", ["K1|同上", "K1|法院 / K2| / K3|同上"])
def test_a_ditto_under_nothing_is_a_problem(rows):
    [problem] = read(f"捆号|冻结机关 / {rows}").problems
    assert "the cell above, which is blank" in str(problem)


def test_a_bad_date_is_not_skipped_for_the_one_before_it():
    table = read("捆号|生产日期|净重 / K1|2026-10-20|1 / K2||1 / K3|2026-13-01|1 / K4||1")
    assert [row.number for row in table.rows] == [2, 3]


def test_one_blank_in_a_required_column_names_both_readings():
    [problem] = read("number|holder / 1|C001 / 2|", REGISTER).problems
    assert "forgotten, or be “C001” as above" in str(problem)


def test_an_optional_column_is_carried_only_with_the_others():
    table = read("number|holder|brand|bank / 1|A|甲|B1 / 2||| / 3||| / 4|B|| / 5|||", REGISTER)
    assert cells(table, "holder", "brand", "bank") == "A|甲|B1 / A|甲| / A|甲| / B|| / B||"
    assert "“brand” is blank in rows 5" in notes(table)


@pytest.mark.parametrize(
    "title",
    [
        "商标：云岭  生产日期：2026-06-01",
        "商 标:云岭；生产日期:2026年6月1日",
        "商标：云岭生产日期：2026.6.1",
        "商标：|云岭|生产日期：|2026-06-01",
        "商标||云岭||生产日期|2026/6/1 08:30",
        "商标|生产日期 / 云岭|2026-06-01",
        "商标 云岭 生产日期 2026-06-01",
        "品牌 Brand: 云岭 / Production date: 2026-06-01",
        "入库码单（商标：云岭） / 备注：本批生产日期为2026年6月1日。",
        "单号：7 品牌：云岭 日期：2026-11-02 / 生产日期：2026-06-01 00:00:00 制表：某",
    ],
)
def test_facts_above_the_table(title):
    table = read(f"{title} / 捆号|净重 / K1|1")
    assert cells(table, "brand", "made_on") == "云岭|2026-06-01"
    assert {fact.key for fact in table.account.facts} == {"brand", "made_on"}


@pytest.mark.parametrize(
    "title",
    ["日期：2026-11-02", "生产日期：见标签", "生产日期：  年  月  日", "商标：见下表", "商标：/", "商标："],
)
def test_what_states_no_fact(title):
    table = read(f"{title} / 捆号|净重 / K1|1")
    assert cells(table, "brand", "made_on") == "|"
    assert "A1 was not read" in notes(table)


@pytest.mark.parametrize("title", ["生产日期：2026.6.1-2026.6.5", "生产日期：2026年6月", "商标：云岭、江北"])
def test_a_fact_that_cannot_be_read_is_a_problem_unless_a_column_gives_it(title):
    [problem] = read(f"{title} / 捆号|净重 / K1|1").problems
    assert (problem.row, "(A1)" in str(problem)) == (1, True)
    assert read(f"{title} / 捆号|商标|生产日期 / K1|云岭|2026-06-02").problems == []


def test_a_row_wins_over_the_title_and_both_are_named():
    table = read("商标：云岭 / 捆号|商标 / K1|江北")
    assert cells(table, "brand") == "江北"
    assert "“商标: 云岭”, but the rows say “江北”" in str(table.account.second_looks()[0])


def test_a_required_column_may_stand_in_the_title():
    assert cells(read("holder: C001 / number / 1 / 2", REGISTER), "holder") == "C001 / C001"


@pytest.mark.parametrize(
    "layout",
    [
        "车号：甲 / 捆号|净重 / K1|1 / K2|2 / 合计|3 / 车号：乙 / 捆号|净重 / K3|3",
        "捆号|净重 / 车号：甲 / K1|1 / K2|2 / 车号：乙 / K3|3",
        "捆号|净重 / K1|1 / K2|2 / 车号：甲 / K3|3 / 车号|乙",
    ],
)
def test_facts_between_the_rows_hold_for_their_section(layout):
    assert cells(read(layout), "vehicle") == "甲 / 甲 / 乙"


def test_a_fact_in_the_middle_could_hold_either_way():
    [problem] = read("捆号|净重 / K1|1 / 生产日期：2026-06-01 / K2|2").problems
    assert "rows above it or for those below" in str(problem)


@pytest.mark.parametrize(
    "rows",
    [
        "|B1|2026-06-01| / K1|||1 / K2|||1 / 小计|||2 / |B2|2026-07-01| / K3|||1",
        "K1|B1|2026-06-01|1 / K2|||1 / 第二批|B2|| / ||2026-07-01| / K3|||1",
    ],
)
def test_a_batch_may_have_a_line_of_its_own(rows):
    table = read(f"捆号|批号|生产日期|净重 / {rows}")
    assert cells(table, "batch", "made_on") == "B1|2026-06-01 / B1|2026-06-01 / B2|2026-07-01"


def test_each_block_may_have_its_own_title():
    table = read("商标：云岭||商标：江北 / 车号：甲 / 捆号|净重|捆号|净重 / K1|1|K2|2")
    assert cells(table, "brand", "vehicle") == "云岭|甲 / 江北|甲"


def test_two_values_for_the_same_rows_name_both_cells():
    [problem] = read("商标：云岭 / 商标：江北 / 捆号 / K1").problems
    assert str(problem) == "Row 1: 商标 (A1) is “云岭”. But A2 gives “江北” for the same rows."


def test_a_production_date_in_the_title_wins_over_a_column_that_only_says_date():
    table = read("生产日期：2026-06-01 / 捆号|日期 / K1|2026-11-01")
    assert (cells(table, "made_on"), "日期 (2026-11-01)" in notes(table)) == ("2026-06-01", True)
    assert cells(read("生产日期：见下表 / 捆号|日期 / K1|2026-11-01"), "made_on") == "2026-11-01"


@pytest.mark.parametrize("layout", ["生产日期（B1）：2026-06-01 / 捆号 / K1", "捆号|备注 / K1|作废"])
def test_what_was_not_understood_but_plainly_matters_asks_for_a_second_look(layout):
    assert read(layout).account.second_looks()


def test_a_pasted_ditto_mark_opens_no_quotation():
    pasted = '捆号\t商标\t净重\nK1\t云岭\t1\nK2\t"\t2\nK3\t"\t3\n'
    assert cells(read_table("list", pasted.encode(), COLUMNS), "brand") == "云岭 / 云岭 / 云岭"
    quoted = '捆号,商标,净重\nK1,",",1\n'
    assert cells(read_table("list", quoted.encode(), COLUMNS), "brand") == ","


def test_a_date_is_not_carried_into_a_batch_that_has_its_own_further_down():
    rows = "K1|A|2026-12-15 / K2|A| / K3|A| / K4|B| / K5|B|2026-08-01 / K6|B|"
    [problem] = read(f"捆号|批号|生产日期 / {rows}").problems
    assert problem.row == 5
    assert "2026-12-15, as above it, or 2026-08-01, as below it" in str(problem)
