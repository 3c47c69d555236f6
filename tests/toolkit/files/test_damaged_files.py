"""Whatever the bytes, the reader answers with a table or a Refusal, and both can be shown."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.errors import Refusal
from tests.toolkit.files.markup import MARKUP_FILES
from toolkit.files import (
    BOOLEAN,
    DATE,
    INTEGER,
    NUMBER,
    TEXT,
    Column,
    Weight,
    read_table,
    write_csv,
    write_xlsx,
)
from toolkit.files.workbook_process import read_sheets
from toolkit.files.workbooks import is_workbook

KINDS = {
    "piece": TEXT,
    "weight": Weight("t"),
    "price": NUMBER,
    "lots": INTEGER,
    "day": DATE,
    "bonded": BOOLEAN,
}
COLUMNS = [Column(key, (), kind, required=key == "piece") for key, kind in KINDS.items()]
ROWS = [["云岭01", Decimal("2.523"), Decimal(22960), 3, date(2026, 10, 3), True]] * 5
CSV = b"".join(write_csv(list(KINDS), ROWS))

edits = st.lists(st.tuples(st.integers(0, 10_000), st.binary(min_size=1, max_size=4)), min_size=1, max_size=6)
fragments = st.sampled_from(
    [*"0129,.-/:'\" \t\n;()e+２²", "合计", "total", "kg", "吨", "2026", "制表：", "piece"]
)


def damaged(content, changes):
    result = bytearray(content)
    for position, replacement in changes:
        start = position % len(result)
        result[start : start + len(replacement)] = replacement
    return bytes(result)


def check(content):
    try:
        problems = read_table("upload", content, COLUMNS).problems
    except Refusal as refusal:
        problems = refusal.problems
    assert all(str(problem).encode() for problem in problems)


@settings(deadline=None)
@given(st.binary() | edits.map(lambda changes: damaged(CSV, changes)))
def test_arbitrary_bytes_and_damaged_csv(content):
    check(content)


@settings(deadline=None)
@given(st.lists(st.lists(st.lists(fragments, max_size=5).map("".join), max_size=7).map(",".join), max_size=5))
def test_arbitrary_cells(lines):
    check("\n".join([",".join(KINDS), *lines]).encode())


@settings(deadline=None, max_examples=15)
@given(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"]), edits)
def test_damaged_xlsx(part, changes):
    sound, target = io.BytesIO(), io.BytesIO()
    write_xlsx(list(KINDS), ROWS, sound)
    with zipfile.ZipFile(sound) as source, zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, damaged(source.read(name), changes) if name == part else source.read(name))
    check(target.getvalue())


@settings(deadline=None, max_examples=15)
@given(edits)
def test_damaged_xls(changes):
    target, workbook = io.BytesIO(), xlwt.Workbook()
    sheet = workbook.add_sheet("list")
    for row, cells in enumerate([list(KINDS), *ROWS]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    workbook.save(target)
    check(damaged(target.getvalue(), changes))


tags = st.sampled_from(
    [
        *(
            f"<{end}{tag}>"
            for tag in ("table", "tr", "td", "div", "sup", "style", "Row")
            for end in ("", "/")
        ),
        *(
            "<td rowspan=0 colspan=9999>",
            "<td hidden>",
            "<col span=3 hidden>",
            "<tbody>",
            "<caption>",
            "<!--",
        ),
        *(
            ' ss:Index="9"',
            ' ss:MergeDown="99999999"',
            ' x:num="1e999"',
            "&#0;",
            "\\d800",
            "\n--part\n",
            "云",
        ),
    ]
)
splices = st.lists(
    st.tuples(st.integers(0, 10_000), st.integers(0, 30), tags.map(str.encode) | st.binary(max_size=3)),
    max_size=6,
)


@settings(deadline=None)
@given(st.sampled_from(list(MARKUP_FILES)), splices, st.none() | st.integers(0, 5000))
def test_damaged_web_pages_and_xml(kind, changes, end):
    """Read in this process, since the child would turn any slip into a refusal."""
    content = MARKUP_FILES[kind]
    for position, length, replacement in changes:
        start = position % len(content)
        content = content[:start] + replacement + content[start + length :]
    if not is_workbook(content := content[:end]):
        check(content)
        return
    try:
        sheets = read_sheets(content)
    except Refusal:
        return
    for sheet in sheets:
        numbers = [number for number, _ in sheet.lines]
        assert numbers == sorted(set(numbers))
        assert len({len(cells) for _, cells in sheet.lines}) <= 1
        assert sheet.hidden_rows <= set(numbers)
        assert f"{sheet.name}{sheet.asides}".encode()
