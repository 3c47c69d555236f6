import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.errors import Refusal
from tests.support.tables import COLUMNS, as_csv, as_xlsx, grid, notes, read
from toolkit.files import read_table
from toolkit.files.choices import Choices, choosing

LAYOUTS = [
    "捆号|商标|净重 / K1|云岭|1 / K2||2 / K3||3",
    "码单 / 商标：云岭|车号|甲 /  / 序号|捆号|净重(kg)|备注 / 1|K1|1000|新 / "
    "2|K2|2000| / 3||| / 合计|2捆|3000| / 制表：某",
    "捆号|重量(kg)|| / |毛重|皮重|净重 / K1|9|4|5 / K2|9|4|5 / 甲车 汇总|||10 / 1、注意事项如下。",
    "序号|捆号|净重|序号|捆号|净重 / 1|K1|1|3|K3|3 / 2|K2|2|4|| / 合计||3|||3",
    "捆号|净重 / |kg / K1|1 / 车号：甲 / 捆号|净重 / K2|2 / 合计：2捆，净重3千克",
]
PLANTS = ["ZQ77", "孔雀石", "77.125", "孔雀石：ZQ77", "2031-07-09"]


def planted(layout, line, position, cell):
    """None where the place is taken."""
    rows = grid(layout)
    rows += [[] for _ in range(line + 1 - len(rows))]
    rows[line] += [""] * (position + 1 - len(rows[line]))
    if rows[line][position]:
        return None
    rows[line][position] = cell
    return rows


def everything_said(content):
    with choosing(Choices()) as choices:
        try:
            table = read_table("list", content, COLUMNS)
        except Refusal as refusal:
            result = [refusal]
        else:
            # A weight may have been turned into tonnes.
            values = [
                str(value).replace("0.077125", "77.125")
                for row in (*table.rows, *table.rejected)
                for value in row.values.values()
            ]
            result = [*values, *table.problems, *(total.figure for total in table.totals)]
    return " ".join(map(str, result)) + json.dumps(choices.accounts[0].explain(), ensure_ascii=False)


def is_found(cell, said):
    return all(part in said for part in cell.split("："))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_cell_planted_anywhere_is_in_the_result_or_the_report(layout):
    lost = [
        (line + 1, position + 1, cell)
        for line in range(len(grid(layout)) + 2)
        for position in range(8)
        for cell in PLANTS
        if (rows := planted(layout, line, position, cell))
        and not is_found(cell, everything_said(as_csv(rows)))
    ]
    assert lost == []


@settings(max_examples=12, deadline=None)
@given(
    st.sampled_from(LAYOUTS), st.booleans(), st.integers(0, 12), st.integers(0, 8), st.sampled_from(PLANTS)
)
def test_the_same_holds_on_any_sheet_of_a_workbook(layout, on_its_own, line, position, cell):
    rows = planted("" if on_its_own else layout, line, position, cell) or [[cell]]
    assert is_found(
        cell, everything_said(as_xlsx({"码单": grid(layout), "其他": rows} if on_its_own else {"码单": rows}))
    )


WORDS = [
    *{cell for layout in LAYOUTS for row in grid(layout) for cell in row},
    *PLANTS,
    "同上",
    "-",
    "0",
    "：",
    "()",
    "小计",
    "件数",
    "共 99999999999999999999 捆",
    "²",
    "捆号2",
]


@settings(max_examples=300, deadline=None)
@given(
    st.lists(st.lists(st.sampled_from(sorted(WORDS)), min_size=1, max_size=7), max_size=8),
    st.sampled_from(LAYOUTS),
    st.integers(0, 9),
)
def test_any_jumble_of_such_cells_is_read_or_refused(lines, layout, at):
    rows = grid(layout)
    assert '"file": "list"' in everything_said(as_csv([*rows[:at], *lines, *rows[at:]]))


def test_a_clean_file_has_no_note_and_says_what_each_column_was_read_as():
    table = read("件号|实重|单位 / K1|1|kg")
    assert notes(table) == ""
    assert [(one["name"], one["read_as"]) for one in table.account.explain()["columns"]] == [
        ("件号", "piece"),
        ("实重", "scale"),
        ("单位", "unit"),
    ]


@pytest.mark.parametrize(
    ("header", "value", "suggests"),
    [
        ("是否抵押", "否", "claim"),
        ("备注", "此单" + "很" * 60 + "已查封", "claim"),
        ("Lien_holder", "B1", "claim"),
        ("出质", "是", "claim"),
        ("备注", "質 押", "claim"),
        ("备注", "工行融资监管", "claim"),
        ("有效期至", "2020/1/1", "standing"),
        ("溢短", "-0.4", "weight"),
        ("资格", "A", "standing"),
        ("备注", "已注销", "standing"),
        ("二次称重", "2", "weight"),
        ("其他", "24.612", "weight"),
        ("开户银行", "示例银行", None),
        ("地址", "重庆法院路1号", None),
        ("银行账号", "1001", None),
        ("升贴水(元/吨)", "20", None),
        ("完税状态", "完税", None),
        ("备注", "无质押、冻结", None),
        ("备注", "未冻结，已质押", "claim"),
        ("未质押", "否", "claim"),
        ("备注", "涉诉", "claim"),
        ("质押银行", "-", None),
    ],
)
def test_an_unread_column_that_may_decide_title(header, value, suggests):
    layout = f"捆号|{header} / K1|{value}"
    account = read(layout).account
    assert account.explain()["columns"][1]["suggests"] == suggests
    assert bool(account.undecided()) == bool(suggests)
    assert read(layout, given={header: "ignore"}).account.undecided() == []


def test_a_footnote_that_may_decide_title_is_dismissed_by_its_cell():
    layout = "捆号|净重 / K1|1 / 注：K1已质押"
    assert "dismiss “A3”" in str(read(layout).account.undecided()[0])
    assert read(layout, given={"A3": "ignore"}).account.undecided() == []


def test_the_odd_value_is_among_the_samples():
    rows = " / ".join(f"K{number}|{'另放' if number == 70 else number}" for number in range(100))
    assert "另放" in notes(read(f"捆号|序号 / {rows}"))


def test_a_long_run_of_notes_is_counted_and_hides_no_claim():
    account = read("捆号|净重 / K1|1 / " + "注：小心 / " * 300 + "注：已冻结").account
    assert "200 more lines" in str(account.second_looks()[0])
    assert "已冻结" in str(account.undecided()[0])


def test_words_beside_a_headers_name_are_not_lost():
    assert "已质押" in str(read("捆号(已质押)|净重 / K1|1").account.undecided()[0])
    assert "2026年6月1日生产" in notes(read("捆号|净重(2026年6月1日生产) / K1|1"))
    assert notes(read("捆号|冻结机关(未冻结的不填) / K1|")) == ""


def test_a_weight_under_an_unknown_word_asks_for_a_second_look():
    table = read("捆号|厂方||第三方| / |毛重|净重|毛重|净重 / K1|3|2.5|3|2")
    assert "第三方 净重" in str(table.account.second_looks()[-1])
