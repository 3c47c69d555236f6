import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter
import xlwt

from rulebook.errors import Refusal
from toolkit.files import DATE, MAX_UNZIPPED_BYTES, TEXT, Column, Weight, read_table

COLUMNS = [
    Column("piece", ("捆号",), TEXT, required=True),
    Column("made_on", ("生产日期",), DATE),
    Column("weight", ("净重",), Weight("t")),
]
HEADER = ["捆号", "生产日期", "净重(kg)"]
DAY = date(2026, 10, 3)


def xlsx(*sheets, finish=lambda workbook: None):
    """A cell is a value, or a value and its number format."""
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as workbook:
        for rows in sheets:
            sheet = workbook.add_worksheet()
            for row, column, value, number_format in cells(rows):
                sheet.write(row, column, value, workbook.add_format({"num_format": number_format}))
        finish(workbook)
    return target.getvalue()


def xls(rows):
    target, workbook = io.BytesIO(), xlwt.Workbook()
    sheet = workbook.add_sheet("码单")
    for row, column, value, number_format in cells(rows):
        sheet.write(row, column, value, xlwt.easyxf(num_format_str=number_format))
    workbook.save(target)
    return target.getvalue()


def cells(rows):
    for row, line in enumerate(rows):
        for column, cell in enumerate(line):
            yield row, column, *(cell if isinstance(cell, tuple) else (cell, "General"))


def read(content):
    return read_table("list.csv", content, COLUMNS)


@pytest.mark.parametrize("save", [xlsx, xls])
def test_typed_cells(save):
    rows = [["000101", (DAY, "yyyy-mm-dd"), 2523], [102, 46298, 0.1 + 0.2], ["A3", 20261003, "５"]]
    table = read(save([[], ["码单"], HEADER, *rows, ["合计", "", 2528.3]]))
    assert table.problems == []
    assert [(row.number, *row.values.values()) for row in table.rows] == [
        (4, "000101", DAY, Decimal("2.523")),
        (5, "102", DAY, Decimal("0.0003")),
        (6, "A3", DAY, Decimal("0.005")),
    ]


def test_xlsx_keeps_the_zeros_that_a_format_shows():
    table = read(xlsx([["说明"]], [HEADER, [(101, "000000"), "", (25, "0000")], [102]]))
    assert [(row["piece"], row["weight"]) for row in table.rows] == [
        ("000101", Decimal("0.025")),
        ("102", None),
    ]


def test_xls_keeps_such_zeros_too():
    table = read(xls([HEADER, [(101, "000000"), "", 25], [(100102, "000000"), 46298, 25], [103, 46298, 25]]))
    assert table.problems == []
    assert [row["piece"] for row in table.rows] == ["000101", "100102", "103"]


@pytest.mark.parametrize(
    ("cell", "reason"), [(1234567890123456789, "dropped digits"), ((DAY, "m-d"), "into a date")]
)
def test_a_piece_number_that_excel_changed(cell, reason):
    assert reason in str(read(xlsx([HEADER, [cell]])).problems[0])


def test_a_formula_error_is_not_a_blank():
    content = xlsx(
        [HEADER, ["1"]], finish=lambda book: book.worksheets()[0].write("C2", "=1/0", None, "#DIV/0!")
    )
    assert [problem.field for problem in read(content).problems] == ["weight"]


def test_a_merged_cell_holds_for_its_rows_unless_it_is_a_figure():
    def merge(workbook):
        workbook.worksheets()[0].merge_range("B2:B3", "2026-10-03")
        workbook.worksheets()[0].merge_range("C4:C5", 5000)

    table = read(xlsx([HEADER, ["1"], ["2"], ["3"], ["4"]], finish=merge))
    assert [row["made_on"] for row in table.rows[:2]] == [DAY, DAY]
    assert [(problem.row, problem.field) for problem in table.problems] == [(5, "weight")]


def test_matching_sheets_are_one_table_unless_one_is_a_copy_hidden_or_unfilled():
    first, second = [HEADER, ["1"]], [HEADER, ["2"]]
    assert [row["piece"] for row in read(xlsx(first, second)).rows] == ["1", "2"]
    with pytest.raises(Refusal, match="Sheet1, Sheet2"):
        read(xlsx(first, first))
    assert read(xlsx(first, second, finish=lambda book: book.worksheets()[1].hide())).rows[0]["piece"] == "1"
    assert read(xlsx([HEADER], second)).rows[0]["piece"] == "2"


@pytest.mark.parametrize("corner", ["XFD1048576", "T600000"])
def test_a_stray_cell_far_away_is_refused_and_the_process_lives(corner):
    content = xlsx([HEADER, ["1"]], finish=lambda book: book.worksheets()[0].write(corner, "x"))
    with pytest.raises(Refusal, match=r"spans .* cells"):
        read(content)


def test_the_unzipped_size_is_capped():
    target = io.BytesIO(xlsx([HEADER, ["1"]]))
    with (
        zipfile.ZipFile(target, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/media/scan.bmp", "w") as member,
    ):
        for _ in range(100):
            member.write(bytes(MAX_UNZIPPED_BYTES // 100))
    with pytest.raises(Refusal, match="Unzipped"):
        read(target.getvalue())


@pytest.mark.parametrize("save", [xlsx, xls])
@pytest.mark.parametrize("kept", [0.01, 0.5, 0.95])
def test_a_cut_off_workbook(save, kept):
    content = save([HEADER, *([f"P{number}", 46298, number] for number in range(500))])
    with pytest.raises(Refusal, match=r"list\.csv .* damaged"):
        read(content[: int(len(content) * kept)])


def test_other_refusals():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as document:
        document.writestr("word/document.xml", "<document/>")
    encrypted = xls([HEADER]).replace(
        "Workbook".encode("utf-16-le") + bytes(16), "EncryptedPackage".encode("utf-16-le")
    )
    for content, cause in [(archive.getvalue(), "not known"), (encrypted, "password"), (xlsx([]), "empty")]:
        with pytest.raises(Refusal, match=cause):
            read(content)
