from datetime import date
from decimal import Decimal

import pytest

from rulebook.errors import Refusal
from toolkit.files import DATE, MAX_BYTES, MAX_PROBLEMS, MAX_ROWS, NUMBER, TEXT, Column, Weight, read_table

COLUMNS = [
    Column("piece", ("捆号", "捆包号", "piece no"), TEXT, required=True),
    Column("brand", ("商标", "品牌"), TEXT),
    Column("made_on", ("生产日期",), DATE),
    Column("weight", ("净重", "重量", "net weight"), Weight("t"), required=True),
]
PLAIN = "捆号,商标,生产日期,净重(吨)\n000101,云岭,2026-10-20,2.523\n000102,江北,2026-10-22,2.314\n"
EXPECTED = [
    {"piece": "000101", "brand": "云岭", "made_on": date(2026, 10, 20), "weight": Decimal("2.523")},
    {"piece": "000102", "brand": "江北", "made_on": date(2026, 10, 22), "weight": Decimal("2.314")},
]
AS_SAVED = """入库码单,,,,
货主：示例贸易有限公司,,,,
,,,,
序号,净重（kg）,捆 号*,品牌,生产日期
1,2523,000101,云岭,2026年10月20日

序号,净重（kg）,捆 号*,品牌,生产日期
2,"2,314",000102,江北,2026/10/22
合计,4837,2捆,,
制表：张三,,,复核：,2026/11/1
联系电话：021-00000000,,,,
"""


def read(text, columns=COLUMNS):
    return read_table("list.xlsx", text.encode() if isinstance(text, str) else text, columns)


def values(table):
    assert table.problems == []
    return [row.values for row in table.rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("separator", [",", "\t", ";", "|", "，", "  "])
def test_encoding_and_separator_come_from_the_content(encoding, separator):
    assert values(read(PLAIN.replace(",", separator).encode(encoding))) == EXPECTED


@pytest.mark.parametrize("ending", ["\r\n", "\r", ",,\n"])
def test_line_endings(ending):
    assert values(read(PLAIN.replace("\n", ending))) == EXPECTED


def test_gbk_that_is_also_valid_utf8():
    assert read("piece,weight,brand\n1,2,铜\n".encode("gbk")).rows[0]["brand"] == "铜"


def test_titles_totals_and_signatures_are_passed_over_and_rows_keep_their_numbers():
    table = read(AS_SAVED.encode("gbk"))
    assert values(table) == EXPECTED
    assert [row.number for row in table.rows] == [5, 8]
    assert table.skipped == 4


def test_absent_columns_read_as_none():
    table = read("Net_Weight,PIECE NO.\n2.5,7")
    assert table.keys == ("piece", "weight")
    assert table.rows[0]["brand"] is None


def test_the_earlier_synonym_wins_wherever_it_stands():
    assert read("重量,捆号,净重\n9,1,2\n").rows[0]["weight"] == 2


def test_a_header_serves_only_the_column_that_ranks_it_higher():
    columns = [Column("gross", ("毛重", "重量"), NUMBER), Column("net", ("重量",), NUMBER)]
    assert values(read("重量\n2\n", columns)) == [{"net": 2}]


@pytest.mark.parametrize(
    "text",
    [
        "捆号,净重/千克\n1,2500",
        "捆号,净重公斤\n1,2500",
        "捆号,净重(单位:KG)\n1,2500",
        "piece,weight_kg\n1,2500",
        "piece,NetWeightKg\n1,2500",
        "piece,Net weight [g]\n1,2500000",
        "单位：千克\n捆号,净重\n1,2500",
        "单位：千克\n捆号,净重(t)\n1,2.5",
        "捆号,净重\n,(kg)\n1,2500",
        "捆号,净重,单位\n1,2500,kg",
    ],
)
def test_the_unit_is_found_wherever_the_file_gives_it(text):
    table = read(text)
    assert values(table) == [{"piece": "1", "weight": Decimal("2.5")}]
    assert table.assumed_units == {}


def test_a_weight_without_a_unit_is_reported_as_assumed():
    table = read("piece,weight\n1,2.5\n")
    assert (table.rows[0]["weight"], table.assumed_units) == (Decimal("2.5"), {"weight": "t"})


@pytest.mark.parametrize(
    "rows",
    ["1,2\n2,3\n小计,5\n3,4\n小计,4\n总 计：,9", "合计,9\n1,2\n2,3\n3,4", "1,2\n2,3\n3,4\nGrand total,9 t"],
)
def test_totals_that_agree(rows):
    assert [row["piece"] for row in values(read("捆号,净重\n" + rows))] == ["1", "2", "3"]


def test_a_total_may_have_summed_a_column_of_codes():
    table = read("捆号,商标,净重\n1,261020,2\n2,261022,3\nTotal,522042,5\n")
    assert [row["piece"] for row in values(table)] == ["1", "2"]


def test_a_total_that_disagrees_is_a_problem():
    [problem] = read(AS_SAVED.replace("4837", "4838")).problems
    assert (problem.row, problem.field) == (9, "weight")
    assert "add up to 4.837 t" in str(problem)


def test_data_that_resembles_a_total_or_a_note_is_kept():
    table = read("商标,捆号,净重\nTotal,B1,2\n注：新,B2,3\n")
    assert [row["brand"] for row in values(table)] == ["Total", "注：新"]


def test_every_bad_cell_is_listed_and_its_row_left_out():
    table = read(PLAIN + ",云岭,soon,heavy\n000104\n合计,,,9\n")
    found = [(problem.row, problem.field) for problem in table.problems]
    assert found == [(4, "piece"), (4, "made_on"), (4, "weight"), (5, "weight")]
    assert [row.values for row in table.rows] == EXPECTED


def test_problems_are_capped():
    problems = read("捆号,净重\n" + "1,x\n" * 3 * MAX_PROBLEMS).problems
    assert len(problems) == MAX_PROBLEMS + 1
    assert f"first {MAX_PROBLEMS}" in str(problems[-1])


@pytest.mark.parametrize(("last", "reason"), [("2,2,314,江北\n", "has 4 cells"), ("2,2.3", "cut off")])
def test_a_row_that_does_not_fit_the_header(last, reason):
    table = read("捆号,净重,商标\n1,2.5\n" + last)
    assert len(table.rows) == 1
    assert reason in str(table.problems[0])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n", "empty"),
        (b",,\n,,\n", "empty"),
        (b"\n<!DOCTYPE html><html>404</html>", "web page"),
        (b"%PDF-1.7\n", "format is not known"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "format is not known"),
        ("piece,weight,brand\n1,2,Société\n".encode("cp1252"), "UTF-8, GBK or UTF-16"),
        (PLAIN.encode("utf-16")[:-1], "cut off"),
        ("1,2\n3,4\n", "No header"),
        ("捆号,商标\n1,云岭\n", "lacks required columns: 净重 (weight)"),
        ("捆号,净重(t),净重(kg)\n1,2,2000\n", "Columns 2 and 3"),
        ("捆号,净重(磅)\n1,2\n", "t, kg or g"),
        ("捆号,净重(万吨)\n1,2\n", "t, kg or g"),
        ('捆号,净重\n1,2\n"2,3\n3,4\n', "Row 3 has a quotation mark"),
    ],
)
def test_an_unreadable_file_is_refused_by_name_and_cause(content, cause):
    with pytest.raises(Refusal, match=r"^list\.xlsx cannot be read") as refusal:
        read(content)
    assert cause in str(refusal.value)


def test_figures_in_ten_thousands_are_refused():
    with pytest.raises(Refusal, match="万元"):
        read("金额(万元)\n3\n", [Column("amount", ("金额",), NUMBER)])


def test_size_limits():
    with pytest.raises(Refusal, match="larger than 50 MB"):
        read(b"x" * (MAX_BYTES + 1))
    with pytest.raises(Refusal, match="more than 16,384 columns"):
        read("piece,weight" + ",x" * 20_000)
    with pytest.raises(Refusal, match="more than 10,000,000 cells"):
        read("piece,weight" + ",x" * 10_000 + "\n1,2" * 1000)
    most = "piece\n" + "1\n" * MAX_ROWS
    assert len(read(most, COLUMNS[:1]).rows) == MAX_ROWS
    with pytest.raises(Refusal, match="more than 250,000 rows"):
        read(most + "1\n", COLUMNS[:1])


@pytest.mark.parametrize(
    ("brand", "encoding"),
    [("Медь катодная", "cp1251"), ("УРАЛЬСКАЯМЕДЬЮ", "cp1251"), ("대한민국 전기동 제련소", "cp949")],
)
def test_other_scripts_are_not_taken_for_gbk(brand, encoding):
    with pytest.raises(Refusal, match="not in UTF-8, GBK or UTF-16"):
        read(f"piece,weight,brand\n1,2,{brand}\n".encode(encoding))


@pytest.mark.parametrize(
    "brand", ["鑫淼", "北林", "云岭铜业", "金川 贵冶 江铜 铁峰 大江", "鑫淼钼业有限公司"]
)
def test_short_and_rare_chinese_names_are_still_read(brand):
    assert read(f"piece,weight,brand\n1,2,{brand}\n".encode("gbk")).rows[0]["brand"] == brand


@pytest.mark.parametrize("ending", ["```", "```\n"])
def test_a_markdown_fence_is_no_row(ending):
    assert values(read(f"```csv\n{PLAIN}{ending}")) == EXPECTED


@pytest.mark.parametrize("row", ["-,-,YYYY-MM-DD,kg", "单位,/,年月日,(千克)", "text,text,date,kg"])
def test_a_row_of_units_may_caption_the_other_columns(row):
    table = read(f"捆号,商标,生产日期,净重\n{row}\n000101,云岭,2026-10-20,2523\n")
    assert values(table) == EXPECTED[:1]


def test_a_piece_with_only_a_unit_for_its_weight_is_a_problem():
    assert [problem.row for problem in read("捆号,净重\nAB,kg\nCD,2\n").problems] == [2]


def test_a_row_of_dashes_under_the_header_is_passed_over():
    assert values(read(PLAIN.replace("\n", "\n,,,-\n", 1))) == EXPECTED
