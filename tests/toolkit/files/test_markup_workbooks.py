"""An ".xls" that is really HTML, MHTML or Excel 2003 XML. Most are read in this process, which is quicker."""

from datetime import date
from pathlib import Path

import pytest

from rulebook.errors import Refusal
from tests.toolkit.files.markup import (
    EXCEL_PAGE,
    MARKUP_FILES,
    WEB_ARCHIVE,
    XML_SHEETS,
    frameset,
    mhtml,
    xml_2003,
)
from toolkit.files import TEXT, Column, read_json, read_table
from toolkit.files.cells import Merged, Sheet, Unsaved, ZeroPadded
from toolkit.files.workbook_process import read_sheets
from toolkit.files.workbooks import is_workbook, read_workbook

SAMPLES = Path(__file__).parents[2] / "samples" / "layouts"
DAY = date(2026, 10, 3)
TABLE = "<table><tr><th>捆号</th><th>净重</th></tr><tr><td>K1</td><td>2.5</td></tr></table>"
ROWS = [["捆号", "净重"], ["K1", "2.5"]]


def sheet_of(text):
    [sheet] = read_sheets(text if isinstance(text, bytes) else text.encode())
    return sheet


def rows_of(text):
    return [cells for _, cells in sheet_of(text).lines]


def worksheet(rows):
    return xml_2003(f'<Worksheet ss:Name="a"><Table>{rows}</Table></Worksheet>')


def test_the_sample_from_an_erp_system():
    [sheet] = read_workbook((SAMPLES / "erp-xls.xls").read_bytes())
    assert len(sheet.lines) == 21
    assert sheet.lines[1] == (
        2,
        ["K001", "示例云岭铜业有限公司", "云岭", "Cu-CATH-1", "大板", "2026-10-20", "2.498"],
    )


@pytest.mark.parametrize("kind", MARKUP_FILES)
def test_none_is_taken_for_json(kind):
    assert read_json("a.xls", MARKUP_FILES[kind]) is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    "opening",
    [
        "",
        "\r\n<style>td {color: red}</style>",
        "<div>",
        "<meta charset=gb2312>",
        '<?xml version="1.0" encoding="UTF-8"?><html><meta charset="iso-8859-1"><title>导出</title>',
    ],
)
def test_any_opening_and_encoding_whatever_is_declared(opening, encoding):
    assert rows_of((opening + TABLE).encode(encoding)) == ROWS


@pytest.mark.parametrize(
    ("name", "word"), [("big5", "雲嶺銅業股份有限公司生產日期"), ("windows-1252", "Société")]
)
def test_a_declared_encoding_counts_when_no_usual_one_fits(name, word):
    assert rows_of(f"<meta charset={name}><table><tr><td>{word}</table>".encode(name)) == [[word]]


@pytest.mark.parametrize(
    "page",
    [
        "<TABLE><TR><TH>捆号<TH>净重<TR><TD>K1<TD>2.5",
        "<table><tr><td><div><b>捆号<td><font>净重<tr><td><p>K1<td>2.5</table>",
        "<tr><td>捆号</td><td>净重</td></tr><tr><td>K1</td><td>2.5</td></tr>",
        "<table><td>捆号</td><td>净重</td></tr><td>K1</td><td>2.5</td></tr></table>",
        "<table><tr><td>捆号</td><td>净重</td></tr><table><tr><td>K1</td><td>2.5</td></tr>",
        "<html><table><tr><td>捆号<td>净重</table></html><html><table><tr><td>K1<td>2.5</table></html>",
        f"<table><tr><td>&nbsp;</td><td><table><tr><td>{TABLE}</td></tr></table></td></tr></table>",
        f"<script>write('<td>x')</script><!-- <td>y -->{TABLE}<style>td {{}}</style>",
        "<table><thead><tr><th rowspan=2>捆号<th>净重<tbody><tr><td><input value=K1><td>2.5</table>",
    ],
)
def test_the_same_table_in_careless_or_nested_markup(page):
    assert rows_of(page) == ROWS


def test_text_around_tables_keeps_its_order_on_one_sheet():
    page = (
        "码单<br><h1>云岭</h1><table><tr><td colspan=99999>品牌：云岭</table><p>车号：<b>A1</b></p>"
        f"<table><tr><td>单位：吨{TABLE.replace('<tr>', '<caption>一车</caption><tr>', 1)}完</table>制表：王"
    )
    firsts = ["码单", "云岭", "品牌：云岭", "车号：A1", "单位：吨", "一车", "捆号", "K1", "完", "制表：王"]
    assert [(number, cells[0]) for number, cells in sheet_of(page).lines] == list(enumerate(firsts, start=1))


def test_spans_and_blank_rows():
    page = (
        "<table><tr><td rowspan=2 colspan=2>a<td>b<td rowspan=999999999>c<tr><td>d<tr><tr><td>e"
        "<td colspan=2>f</table><table><tr><td>g<td>h<td>i<td>j</table>"
    )
    assert sheet_of(page).lines == [
        (1, ["a", "", "b", "c"]),
        (2, [Merged("a"), "", "d", Merged("c")]),
        (4, ["e", "f", "", Merged("c")]),
        (5, ["g", "h", "i", "j"]),
    ]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("<td>&nbsp;净重<br/>(吨)\n  A&amp;B&nbsp;", "净重\n(吨) A&B"),
        ("<td>2.5<sup>1</sup>", "2.5¹"),
        ("<td><table><tr><td>H1<td>H2<tr><td>H3</table>", "H1 H2\nH3"),
        ("<td><input type=checkbox checked>", "√"),
        ("<td><select><option>否<option selected>是</select>", "是"),
        ("<td style='mso-number-format:\"\\@\"'>00101", "00101"),
        ("<td style='vnd.ms-excel.numberformat:0000'>12", ZeroPadded(12, 4)),
        ("<td x:num=101>00101", "00101"),
        ("<td x:num=2523>2,523", 2523),
        ("<td x:num=1234567890123456789>1.23E+18", "1234567890123456789"),
        ("<td sdval=0>#DIV/0!", "#DIV/0!"),
        ("<td sdval=46298 sdnum='1033;0;MM/DD/YY'>10/03/26", DAY),
    ],
)
def test_a_cell(cell, value):
    assert rows_of(f"<table><tr><td>a</td>{cell}</td><td>b</td></tr></table>") == [["a", value, "b"]]


def test_a_page_that_excel_saved():
    assert sheet_of(EXCEL_PAGE) == Sheet(
        "码单",
        [
            (1, ["捆号", "生产日期", "净重", "生产企业"]),
            (2, ["000101", DAY, 2.4984, "云岭铜业"]),
            (3, ["'007 ", "#ERROR!", Unsaved(), Merged("云岭铜业")]),
            (4, ["K3", "", "2.5", ""]),
        ],
        hidden_rows={3},
        hidden_columns={2},
        asides=[("C2", "复磅\n2.49"), ("", "已质押"), ("", "车号 A1")],
    )


def test_what_a_page_hides():
    sheet = sheet_of(
        "<style>.id, #old {DISPLAY: none} @media print {.w {display: none}}</style><table>"
        "<tr><th class=id>id<th>捆号<th class=w>净重<tr><td class=id>7<td>K1<td><i hidden>0025</i>2.5"
        "<tbody id=old><tr><td>8<td>K2<td>2.6</table>"
    )
    assert [cells for _, cells in sheet.lines][1:] == [["7", "K1", "2.5"], ["8", "K2", "2.6"]]
    assert (sheet.hidden_rows, sheet.hidden_columns, sheet.asides) == ({3}, {0}, [("C2", "0025")])


def test_a_hidden_cell_with_no_header_does_not_shift_its_row():
    sheet = sheet_of(TABLE.replace("<td>K1", "<td style='display:none'>7</td><td>K1"))
    assert [cells for _, cells in sheet.lines] == [["捆号", "净重", ""], ["K1", "2.5", "7"]]
    assert sheet.hidden_columns == {2}


@pytest.mark.parametrize("transfer", ["quoted-printable", "base64", "8bit"])
@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
def test_a_single_file_web_page(transfer, encoding):
    assert read_sheets(mhtml(WEB_ARCHIVE, transfer, encoding)) == [
        Sheet("一车", [(1, ["捆号"]), (2, [ZeroPadded(1, 4)])]),
        Sheet("旧表", hidden=True),
        Sheet("二车", [(1, ["捆号"]), (2, ["K2"])]),
    ]
    assert rows_of(mhtml({"a.htm": TABLE}, transfer, encoding)) == ROWS


@pytest.mark.parametrize(("encoding", "declared"), [("utf-8", "GBK"), ("gbk", "UTF-8"), ("utf-16", "UTF-16")])
def test_excel_2003_xml(encoding, declared):
    assert read_sheets(("\n" + xml_2003(XML_SHEETS, declared)).encode(encoding)) == [
        Sheet("旧表", hidden=True),
        Sheet(
            "码单",
            [
                (1, ["云岭码单", "", "", True]),
                (4, [ZeroPadded(101, 6), DAY, Unsaved(), ""]),
                (5, ["", Merged(DAY), 2.498, "#ERROR!"]),
                (9, ["1234567890123456789", DAY, "", ""]),
            ],
            hidden_rows={5},
            hidden_columns={2, 3},
            asides=[("A4", "已质押"), ("", "车号 A1")],
        ),
    ]


@pytest.mark.parametrize("kind", MARKUP_FILES)
def test_a_cut_off_file_never_gives_fewer_or_other_cells(kind):
    content = MARKUP_FILES[kind]
    if kind in ("html", "gbk"):
        content = content.replace(b"<table><tr><td>", b"").replace(b"</td></tr></table><", b"<")
        content = content[: content.index(b"<div style='mso-element")].removesuffix(b"\n")
    whole = [sheet.lines for sheet in read_sheets(content)]
    for end in range(content.find(b"</tr>") + 5, len(content), 3):
        try:
            sheets = read_sheets(content[:end])
        except Refusal:
            continue
        assert [sheet.lines for sheet in sheets] == whole


ONE = '<Data ss:Type="Number">1</Data>'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (frameset("一车"), "folder beside it"),
        ("<html><script>'<td>'</script>Not found</html>", "web page .* download"),
        (f"<html><title>404 Not Found</title>{TABLE}</html>", "web page .* download"),
        ("<html><table><tr><td><input type=password></table></html>", "web page .* download"),
        (TABLE[: TABLE.index(".5")], "cut off"),
        ("<table><tr><td>" * 60, "damaged"),
        ("<table><tr><td colspan=999999999>a<td>b</table>", "16,384 columns"),
        ("<table><tr><td colspan=16000><td>a" + "<tr><td>b" * 700, "10,000,000 cells"),
        ("<table><td>a" + "<tr>" * 1_050_000, "rows"),
        (worksheet(f'<Row ss:Index="999999999999"><Cell>{ONE}</Cell></Row>'), "rows"),
        (worksheet(f'<Row><Cell ss:MergeAcross="999999999"/><Cell>{ONE}</Cell></Row>'), "16,384 columns"),
        (worksheet(f'<Row ss:Index="999999"><Cell ss:Index="11">{ONE}</Cell></Row>'), "10,000,000 cells"),
        (worksheet(f'<Row><Cell>{ONE}</Cell><Cell ss:Index="1">{ONE}</Cell></Row>'), "damaged"),
    ],
    ids=range(13),
)
def test_refusals(text, cause):
    with pytest.raises(Refusal, match=cause):
        read_sheets(text.encode())


def test_huge_merges_cost_nothing():
    merged = f'<Cell ss:MergeDown="999999999" ss:MergeAcross="999999999">{ONE}</Cell>'
    assert rows_of(worksheet(f'<Column ss:Span="999999999" ss:Hidden="1"/><Row>{merged}</Row>')) == [[1]]


def test_nothing_that_a_file_refers_to_is_read(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY word "fetched">')
    (tmp_path / "a.txt").write_text("fetched")
    (tmp_path / "a.css").write_text("tr {display: none}")
    folder = tmp_path.as_uri()
    body = worksheet('<Row><Cell><Data ss:Type="String">a&word;</Data></Cell></Row>')
    for entity in (f'SYSTEM "{folder}/a.txt"', '"expanded"'):
        with pytest.raises(Refusal, match="damaged"):
            sheet_of(body.replace("<Workbook", f"<!DOCTYPE Workbook [<!ENTITY word {entity}>]><Workbook"))
    outside = body.replace("<Workbook", f'<!DOCTYPE Workbook SYSTEM "{folder}/a.dtd"><Workbook')
    assert rows_of(outside) == [["a&word;"]]
    page = f'<link rel=stylesheet href="{folder}/a.css"><iframe src="{folder}/a.txt"></iframe>{TABLE}'
    assert sheet_of(page) == sheet_of(TABLE)


@pytest.mark.parametrize(
    "text", ["捆号,备注\n1,<table><td>x\n", "<码单>\n捆号\n<td>\n", "Date: 2026-10-03\n捆号\n1\n"]
)
def test_text_that_mentions_tags_stays_text(text):
    assert not is_workbook(text.encode())


def test_a_page_without_a_table_is_a_failed_download():
    with pytest.raises(Refusal, match="web page"):
        read_table("a.xls", b"<style>p {}</style><p>Try later</p>", [Column("piece", (), TEXT)])
