"""What a real .xlsx or .xls holds besides its values. Most are read in this process, which is quicker."""

import io
import re
import zipfile
from pathlib import Path
from struct import pack

import pytest
import xlsxwriter
import xlwt

from tests.support.tables import COLUMNS
from toolkit.files import read_table
from toolkit.files.cells import Sheet, Unsaved, ZeroPadded
from toolkit.files.workbook_process import read_sheets
from toolkit.files.workbooks import read_workbook

SAMPLES = Path(__file__).parents[2] / "samples" / "layouts"
SHEET = "xl/worksheets/sheet1.xml"
DETAILED = [
    Sheet(
        "码单",
        [
            (1, ["捆号", "净重", "皮重"]),
            (2, [ZeroPadded(101, 6), 2.5, ""]),
            (3, [102, "", "#ERROR!"]),
            (4, [103, "", ""]),
        ],
        hidden_rows={2, 4},
        hidden_columns={1, 2},
        asides=[("B2", "复磅\n2.49"), ("", "已质押"), ("", "车号 A&B"), ("", "云岭")],
    ),
    Sheet("旧表", hidden=True),
]
HEADING = '&L车号 A&&B&C第 &P 页，共 &N 页&R&"Arial,Bold"&12云岭'


def xlsx(fill):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as workbook:
        fill(workbook, workbook.add_worksheet("码单"))
    return target.getvalue()


def repacked(content, edit=lambda name, xml: xml, rename=str):
    target = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            archive.writestr(rename(name), edit(name, source.read(name).decode()))
    return target.getvalue()


def with_details(workbook, sheet):
    sheet.write_row("A1", ["捆号", "净重", "皮重"])
    sheet.write("A2", 101, workbook.add_format({"num_format": "000000"}))
    sheet.write_column("A3", [102, 103])
    sheet.write("B2", 2.5)
    sheet.write_formula("C3", "=1/0", None, "#DIV/0!")
    sheet.set_row(1, None, None, {"hidden": True})
    sheet.set_row(3, 9)
    sheet.set_column("B:XFD", None, None, {"hidden": True})
    sheet.write_comment("B2", "复磅\n2.49")
    sheet.insert_textbox("A9", "已质押")
    sheet.set_header(HEADING)
    hidden = workbook.add_worksheet("旧表")
    hidden.write("XFD1048576", "too far away to open")
    hidden.hide()


def detailed_xlsx():
    return repacked(xlsx(with_details), lambda name, xml: xml.replace(' ht="9"', ' ht="0"'))


def test_xlsx_details():
    assert read_workbook(detailed_xlsx()) == DETAILED


@pytest.mark.parametrize(
    "rename", [lambda name: name.replace("/", "\\"), "/{}".format, "./{}".format, str.upper, str.title]
)
def test_member_paths_written_another_way(rename):
    assert read_sheets(repacked(detailed_xlsx(), rename=rename)) == DETAILED


@pytest.mark.parametrize(
    "edit",
    [
        lambda name, xml: re.sub('Target="[^"]*', lambda target: target[0].replace("/", "\\"), xml),
        lambda name, xml: re.sub(r'(<row|<c(?= r="A| r="[BC]1| r="B2)) r="\w+"', r"\1", xml),
        lambda name, xml: (
            re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=") if name == SHEET else xml
        ),
    ],
    ids=["backslashes in links", "no references", "prefixed tags"],
)
def test_xml_written_another_way(edit):
    assert read_sheets(repacked(detailed_xlsx(), edit)) == DETAILED


def test_text_that_looks_like_an_attribute_hides_nothing():
    cell = '<c r="A1" t="inlineStr"><is><t>a hidden="1" t="e"</t></is></c>'
    assert read_sheets(with_cells(cell)) == [Sheet("码单", [(1, ['a hidden="1" t="e"'])])]


def test_a_thread_of_comments_is_given_once():
    def link(name, xml):
        thread = '<Relationship Id="t" Type="a/threadedComment" Target="../thread.xml"/>'
        return xml.replace("</Rel", thread + "</Rel") if name.endswith("sheet1.xml.rels") else xml

    target = io.BytesIO(
        repacked(xlsx(lambda _, sheet: sheet.write_comment("B3", "[Threaded comment]")), link)
    )
    with zipfile.ZipFile(target, "a") as archive:
        archive.writestr(
            "xl/thread.xml", '<a><threadedComment ref="B3"><text>已质押</text></threadedComment></a>'
        )
    assert read_sheets(target.getvalue()) == [Sheet("码单", asides=[("B3", "已质押")])]


def test_the_samples():
    def sample(name):
        return read_sheets((SAMPLES / f"{name}.xlsx").read_bytes())[0]

    assert len(sample("zip-paths").lines) == 21
    assert sample("hidden-rows").hidden_rows == set(range(12, 22))
    assert [cells[9] for _, cells in sample("formula-unsaved").lines[1:]] == [Unsaved()] * 20


def with_cells(cells, recalculates=False):
    def edit(name, xml):
        xml = xml.replace("<sheetData/>", f'<sheetData><row r="1">{cells}</row></sheetData>')
        return xml if recalculates else xml.replace(' fullCalcOnLoad="1"', "")

    return repacked(xlsx(lambda workbook, sheet: None), edit)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("><f>A1</f>", Unsaved()),
        ("><f>A1</f><v/>", Unsaved()),
        (">\n <f>A1&gt;1</f>\n <v></v>\n", Unsaved()),
        ('><f t="shared" si="0"/>', Unsaved()),
        (' t="str"><f>A1</f>', Unsaved()),
        (' t="str"><f>T(A1)</f><v></v>', ""),
        (' t="inlineStr"><f>A1</f><is><t>a</t></is>', "a"),
        ("><f>A1-1</f><v>0</v>", 0),
    ],
)
def test_a_formula_in_the_last_column(cell, value):
    [sheet] = read_sheets(with_cells(f'<c r="A1"><v>1</v></c><c r="B1"{cell}</c>'))
    assert [*sheet.lines[0][1], ""][1] == value


def test_the_zero_that_stands_in_for_a_result():
    def fill(workbook, sheet):
        sheet.write_column("A1", [0, 0.5])
        sheet.write_column("B1", ["=A1+1", "=A2+1"])
        sheet.write_formula("C1", "=A1*2", None, 0)
        sheet.write_formula("C2", "=A2*2", None, 1)
        sheet.write_formula("C3", "=SUM(C1:C2)")
        sheet.write_array_formula("D1:D2", "{=A1:A2+1}")

    assert [cells for _, cells in read_sheets(xlsx(fill))[0].lines] == [
        [0, Unsaved(), 0, Unsaved()],
        [0.5, Unsaved(), 1, Unsaved()],
        ["", "", Unsaved(), ""],
    ]


def record(kind, data):
    return pack("<HH", kind, len(data)) + data


def shape(kind, number, text):
    """The records of a comment's or a text box's frame and text, which xlwt cannot write."""
    return (
        record(0x5D, pack("<HHHH14x4x", 0x15, 18, kind, number))
        + record(0x1B6, pack("<10xHH4x", len(text), 0))
        + record(0x3C, b"\x01" + text.encode("utf-16-le"))
    )


def xls(fill, more_records=b""):
    target, workbook = io.BytesIO(), xlwt.Workbook()
    sheet = workbook.add_sheet("码单")
    fill(workbook, sheet)
    records = sheet.get_biff_data()
    sheet.get_biff_data = lambda: records[:-4] + more_records + records[-4:]
    workbook.save(target)
    return target.getvalue()


def with_xls_details(workbook, sheet):
    for column, header in enumerate(["捆号", "净重", "皮重"]):
        sheet.write(0, column, header)
    sheet.write(1, 0, 101, xlwt.easyxf(num_format_str="000000"))
    for row, column, value in [(1, 1, 2.5), (2, 0, 102), (3, 0, 103)]:
        sheet.write(row, column, value)
    sheet.row(2).set_cell_error(2, "#DIV/0!")
    sheet.row(1).hidden = sheet.col(1).hidden = sheet.row(3).height_mismatch = True
    sheet.row(3).height = sheet.col(2).width = 0
    workbook.add_sheet("旧表").visibility = 1


def test_xls_details():
    note = record(0x1C, pack("<4HHB", 1, 1, 0, 1, 1, 0) + b"a")
    header = record(0x14, pack("<HB", len(HEADING), 1) + HEADING.encode("utf-16-le"))
    records = shape(25, 1, "复磅\n2.49") + shape(6, 2, "已质押") + note + header
    assert read_workbook(xls(with_xls_details, records)) == DETAILED


def test_an_xls_formula_that_was_never_worked_out():
    def fill(workbook, sheet):
        sheet.write(0, 0, 1)
        sheet.write(0, 1, xlwt.Formula("A1*2"))

    assert read_sheets(xls(fill))[0].lines == [(1, [1, Unsaved()])]
    saved = record(0x06, pack("<3HdH4xH", 1, 0, 15, 2.0, 0, 3) + b"\x1e\x02\x00")
    assert [cells[0] for _, cells in read_sheets(xls(fill, saved))[0].lines] == [1, 2]
    assert Unsaved() not in read_sheets(xls(fill, saved))[0].lines[0][1]


def test_an_xls_that_only_calamine_can_open_still_loses_no_zeros_unseen():
    [sheet, _] = read_sheets(xls(with_xls_details, record(0x1C, b"cut")))
    assert [cells[0] for _, cells in sheet.lines[1:3]] == [
        ZeroPadded(101, 6, False),
        ZeroPadded(102, 6, False),
    ]


def test_rows_that_are_struck_through():
    def fill(workbook, sheet):
        sheet.write_column(0, 0, ["捆号", "K1"])
        sheet.write(2, 0, "K2", workbook.add_format({"font_strikeout": True}))

    old, target = xlwt.Workbook(), io.BytesIO()
    sheet = old.add_sheet("码单")
    for row, text in enumerate(["捆号", "K1", "K2"]):
        sheet.write(row, 0, text, xlwt.easyxf(f"font: struck_out {row == 2}"))
    old.save(target)
    assert [read_sheets(one)[0].struck_rows for one in (xlsx(fill), target.getvalue())] == [{3}, {3}]
    [remark] = read_table("list", xlsx(fill), COLUMNS).account.second_looks()
    assert "Rows 3 are struck through" in str(remark)
