import codecs
import io
import zipfile
from datetime import date
from decimal import Decimal
from itertools import repeat

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from rulebook.errors import Refusal
from toolkit.files import BOOLEAN, DATE, INTEGER, NUMBER, TEXT, Column, read_table, write_csv, write_xlsx

KINDS = {"name": TEXT, "remark": TEXT, "amount": NUMBER, "lots": INTEGER, "day": DATE, "bonded": BOOLEAN}
COLUMNS = [Column(key, (), kind) for key, kind in KINDS.items()]
AWKWARD = [
    *(
        "=1+1",
        "-5",
        "@a",
        "'",
        "''=x",
        '="01"',
        " a ",
        "\t",
        "a\r\nb",
        "\r",
        "００１",
        "1.23E+15",
        "#N/A",
        "\x00",
    ),
    *("合计", "Total", "制表：张三", "name", "<r>x</r>", "_x0041_", "http://example.com", "{=A1}", "\ufffe"),
]
texts = st.sampled_from(AWKWARD) | st.text(min_size=1)
rows = st.lists(
    st.tuples(
        texts,
        st.none() | texts,
        st.none() | st.decimals(-(10**15), 10**15, places=6),
        st.none() | st.integers(-(10**20), 10**20),
        st.none() | st.dates(),
        st.none() | st.booleans(),
    ),
    max_size=30,
)
awkward_rows = [(text, None, None, None, None, None) for text in AWKWARD]


def as_xlsx(headers, rows):
    target = io.BytesIO()
    write_xlsx(headers, rows, target)
    return target.getvalue()


def read_back(content):
    table = read_table("export", content, COLUMNS)
    assert table.problems == []
    return [tuple(row.values.values()) for row in table.rows]


@settings(deadline=None)
@given(rows)
@example(awkward_rows)
def test_csv_reads_back_unchanged(written):
    assert read_back(b"".join(write_csv(list(KINDS), written))) == written


@settings(deadline=None, max_examples=15)
@given(rows)
@example(awkward_rows)
def test_xlsx_reads_back_unchanged(written):
    assert read_back(as_xlsx(list(KINDS), written)) == written


def test_csv_marks_formulas_but_not_negative_numbers():
    content = b"".join(write_csv(["a", "b", "c"], [["=SUM(A1)", Decimal("-1E+3"), "云岭"]]))
    assert content == codecs.BOM_UTF8 + "a,b,c\r\n'=SUM(A1),-1000,云岭\r\n".encode()


def test_csv_streams_without_reaching_the_end_of_its_rows():
    chunks = write_csv(["a"], repeat(["x"]))
    next(chunks)
    assert next(chunks).startswith(b"x\r\nx\r\n")


def test_xlsx_holds_real_numbers_and_dates_and_no_formulas():
    content = as_xlsx(list("abcd"), [["=1+1", "007", Decimal("2.523"), date(2026, 10, 3)]])
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    assert sheet.to_python()[1] == ["=1+1", "007", 2.523, date(2026, 10, 3)]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


@pytest.mark.parametrize("rows", [[["x" * 32_768]], repeat([])])
def test_xlsx_refuses_what_excel_would_cut_short(rows):
    with pytest.raises(Refusal, match="Export CSV"):
        as_xlsx(["a"], rows)
