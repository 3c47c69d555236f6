import pytest

from tests.support.tables import cells, notes, read

HEAD = "序号|捆号|商标|净重(吨) / 1|K1|云岭|1.5 / 2|K2|云岭|2.5"


@pytest.mark.parametrize(
    "ending",
    [
        "3||| / 4|||",
        "3||云岭|0 / 4||云岭|0.000",
        "3|#N/A|#N/A|#VALUE! / 4|0||0",
        "合计：2捆，净重4吨",
        "合计|2|捆|4",
        "|共2件||4000kg",
        "|||4",
        "|件数|2| / |总重量||4",
        "Total: 2 bundles, net weight 4,000 kg",
        "合计（2捆）|||4 / 大写：肆吨整",
        "|示例铜业有限公司|| / |2026年10月30日||",
        "||示例铜业有限公司| / |||2026-10-30",
        "注： / 1、本单一式两份。 / |2.涂改无效，请核对。|| / （3）以磅单为准。",
        "制表 某甲||审核 某乙|",
        "|毛重||4.1 / |皮重||0.1",
        "以下空白",
        "合计(公斤)|||4000",
        "总毛重|||4.1 / |车辆毛重||40.2",
        "云岭 计数|2|| / P1批小计|||4",
        "|过次页||4 / |承前页||4",
        "|本批重||4",
        "|2捆||4",
        "合计|||4 / 合计（大写）|||肆吨整",
        "合|计||4",
        "|合计 贰捆||4 / 净重合计：4吨",
        "|平均||2 / |联系电话||13800000000",
        "合计 2捆 880块|||4",
    ],
)
def test_what_stands_under_the_rows_is_no_row(ending):
    assert cells(read(f"{HEAD} / {ending}"), "piece") == "K1 / K2"


@pytest.mark.parametrize(
    ("ending", "words"),
    [
        ("合计（3捆）", "“3捆”, but 2 rows"),
        ("净重合计：5吨", "add up to 4 t"),
        ("合计|3||4", "“3”, but 2 rows"),
        ("合计：2捆，净重4.1吨", "add up to 4 t"),
        ("|总件数：3||", "but 2 rows"),
        ("3||云岭|2", "捆号 is blank"),
        ("3||云岭|2.x", "捆号 is blank"),
        ("3||江北| / 4|K4|云岭|1", "捆号 is blank"),
    ],
)
def test_what_is_wrong_under_the_rows_is_a_problem(ending, words):
    assert words in str(read(f"{HEAD} / {ending}").problems[0])


def test_a_piece_with_no_weight_is_still_a_row():
    assert cells(read(f"{HEAD} / 3|K3||"), "piece") == "K1 / K2 / K3"


def test_numbers_printed_ready_on_a_form_are_no_pieces():
    table = read("编号|净重 / 1|2 / 2|2 / 3| / 4|0 / 合计 2件|4")
    assert cells(table, "piece") == "1 / 2"
    assert "Rows 4–5 hold only numbering" in notes(table)


NESTED = (
    "K1|1 / B1 小计|1 / K2|2 / B2 小计|2 / 甲车 汇总|3 / "
    "K3|4 / B3 Total|4 / K4|8 / 小计|8 / 乙车合计|{} / 总计|15"
)


def test_subtotals_may_nest():
    assert cells(read("捆号|净重 / " + NESTED.format(12)), "label") == "1 / 2 / 4 / 8"
    assert [problem.row for problem in read("捆号|净重 / " + NESTED.format(13)).problems] == [11]


def test_subtotals_may_stand_above_their_rows():
    assert cells(read("捆号|净重 / 甲 汇总|3 / K1|1 / K2|2 / 乙 汇总|4 / K3|4"), "label") == "1 / 2 / 4"


def test_a_count_is_checked_against_the_column_that_has_it():
    rows = "捆号|车号|块数|净重 / K1|甲|40|1 / K2|甲|44|1 / 合计 1车 2捆 {}块"
    assert read(rows.format(84)).problems == []
    assert "85块" in str(read(rows.format(85)).problems[0])


def test_a_title_may_give_the_totals():
    assert notes(read(f"件数：2  总重量：4吨 / {HEAD}", given={"序号": "ignore"})) == ""
    assert "but 2 rows" in str(read(f"件数：3 / {HEAD}").problems[0])
    assert "add up to 4 t" in str(read(f"总重量：4.2吨 / {HEAD}").account.second_looks()[0])


def test_a_subtotals_own_words_are_reported_unless_its_rows_have_them():
    assert notes(read("车号|捆号|净重 / 甲车|K1|1 / 甲车 小计||1")) == ""
    assert "已质押 小计" in str(read("捆号|净重 / K1|1 / 已质押 小计|1").account.undecided()[0])
