import pytest

from rulebook.errors import Refusal
from tests.support.tables import cells, notes, read
from toolkit.files import TEXT, Column
from toolkit.files import vocabulary as words


@pytest.mark.parametrize(
    "header",
    [
        "捆号 Bundle No.|净重(kg) Net Weight",
        "捆号/Bundle No.|净重/Net Weight(kg)",
        "Bundle No. 捆号|Net Weight (kg) 净重",
        "捆号(Bundle No.)|净重（Net Weight）（KG）",
        "箱号 Package No|净重 N.W. kg",
        "捆号|净重 / Bundle No.|Net Weight (kg)",
        "Bundle No.|Net Weight / 捆号|净重 / |(kg)",
        "捆号|重量(kg) / |净重",
        "捆号|净重 / |kg",
        "码单 / 捆号|净重(kg)",
        "仓单 / 捆号|净重(kg)",
        "商标|云岭 / 捆号|净重(kg)",
        "编号|MD|商标|云岭|日期|今天|重量|五吨 / 捆号|净重(kg)",
        "编号|生产日期|商标|重量 / MD-1|2026-10-20|云岭|5 / 捆号|净重(kg)",
    ],
)
def test_headers_in_two_languages_or_rows_and_under_titles(header):
    assert cells(read(f"{header} / K1|2000 / K2|3000"), "piece", "label") == "K1|2 / K2|3"


@pytest.mark.parametrize(
    "header",
    [
        "捆号|标签||复磅| / |毛重|净重|毛重|净重",
        "|标签||复磅| / 捆号|毛重|净重|毛重|净重",
        "捆号|毛重|净重|毛重(复磅)|净重(复磅)",
        "捆号|重量(毛重)|重量(标签)|过磅毛重|重量(过磅)",
        "捆号|重量(吨)||| / |标签||复磅| / |毛重|净重|毛重|净重",
        "捆号|毛重|标重|复磅毛重|复磅",
        "捆号|厂方||仓库复磅| / |毛重|净重|毛重|净重",
    ],
)
def test_the_upper_row_or_the_bracket_says_which_weight_it_is(header):
    assert cells(read(f"{header} / K1|9|2|8|3"), "label", "scale") == "2|3"


def test_a_first_row_of_known_words_is_no_second_header():
    columns = [Column(key, (), TEXT, required=True) for key in ("code", "name", "role")]
    assert cells(read("code|name|role / BANK|Owner|bank", columns), "code") == "BANK"


@pytest.mark.parametrize(
    "layout",
    [
        "捆号|净重|捆号|净重 / K1|1|K3|3 / K2|2||",
        "序号|捆号|净重||序号|捆号|净重 / 1|K1|1||3|K3|3 / 2|K2|2||4||",
        "捆号1|重量1(吨)|捆号2|重量2(吨)|捆号3|重量3(吨) / K1|1|K2|2|K3|3",
        "捆号|净重(kg)|捆号.1|净重.1 / K1|1000|K3|3000 / K2|2000||",
        "捆号|净重|捆号(2)|重量(2) / K1|1|K3|3 / K2|2|合计|6",
        "捆号|净重|捆号|净重 / K1|1|K3|3 / K2|2|| / 小计|3||3 / 合计|6|3捆|",
    ],
)
def test_blocks_side_by_side(layout):
    assert cells(read(layout), "piece", "label") == "K1|1 / K2|2 / K3|3"


def test_blocks_share_a_description_outside_them_but_no_figure():
    table = read("批号|捆号|净重|捆号|净重|复磅重量|商标 / B1|K1|1|K2|2|5|云岭")
    assert cells(table, "batch", "piece", "scale", "brand") == "B1|K1||云岭 / B1|K2|5|云岭"


def test_a_fault_in_a_later_block_names_its_cell():
    [problem] = read("捆号|净重|捆号|净重 / K1|1|K2|2x").problems
    assert str(problem).startswith("Row 102 (C2): 净重 is “2x”")


def test_a_second_table_under_another_header_is_read_by_that_header():
    table = read("捆号|净重|商标 / K1|1|云岭 / 合计|1| / 商标|捆号|净重(kg) / 江北|K2|2000")
    assert cells(table, "piece", "label", "brand") == "K1|1|云岭 / K2|2|江北"


def test_a_repeated_header_of_two_rows_is_passed_over():
    header = "捆号|重量| / |毛重|净重"
    assert cells(read(f"{header} / K1|9|1 / {header} / K2|9|2"), "piece", "label") == "K1|1 / K2|2"


def test_a_second_synonym_is_named_as_unread():
    assert "重量 (9)" in notes(read("捆号|重量|净重 / K1|9|2"))


@pytest.mark.parametrize(
    ("layout", "given", "expected"),
    [
        ("捆号|二次称 / K1|2", {"二次称": "label"}, "K1|2"),
        ("甲|乙(kg) / K1|2000", {"甲": "piece", "乙（KG）": "label"}, "K1|2"),
        ("捆号|净重|重量 / K1|9|2", {"净重": "ignore"}, "K1|2"),
        ("捆号|净重|重量 / K1|9|2", {"重量": "label"}, "K1|2"),
        ("捆号|净重|净重 / K1|9|2", {"净重 [B]": "ignore"}, "K1|2"),
        ("捆号| / K1|2", {"[B]": "label"}, "K1|2"),
        ("号|称|号|称 / K1|2|K2|3", {"号": "piece", "称": "label"}, "K1|2 / K2|3"),
    ],
)
def test_a_user_assigns_and_dismisses_columns(layout, given, expected):
    assert cells(read(layout, given=given), "piece", "label") == expected


def test_an_unknown_key_is_refused_with_those_that_there_are():
    with pytest.raises(Refusal, match=r"“乙” cannot be read as “wieght”.*piece, brand"):
        read("捆号|乙 / K1|2", given={"乙": "wieght"})


def test_every_word_of_a_list_finds_its_column():
    for word in words.MEASURED_WEIGHT:
        assert cells(read(f"捆号|净重|{word} / K1|1|2"), "label", "scale") == "1|2", word


def test_a_section_of_one_row_is_no_title():
    table = read("捆号|净重 / K1|1 / 捆号|净重|批号 / K2|2|B2")
    assert cells(table, "piece", "batch") == "K1| / K2|B2"
    table = read("捆号|净重|批号 / K1|1|B1 / 捆号|净重 / K2|2")
    assert cells(table, "piece", "batch") == "K1|B1 / K2|"


def test_an_empty_column_gives_way_to_its_filled_synonym():
    assert cells(read("捆号|生产日期|日期 / K1||2026-08-01"), "made_on") == "2026-08-01"


def test_traditional_characters():
    assert cells(read("捆號|生產日期|淨重 / K1|2026-08-01|2"), "made_on", "label") == "2026-08-01|2"
