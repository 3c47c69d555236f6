from datetime import date
from decimal import Decimal

import pytest

from toolkit.files import BOOLEAN, DATE, INTEGER, NUMBER, TEXT, Column, Weight, read_table

DAY = date(2026, 10, 3)


def read_cell(kind, written, separator="\t"):
    content = f"id{separator}value\n1{separator}{written}\n".encode()
    return read_table("list.csv", content, [Column("id", (), TEXT), Column("value", (), kind)])


@pytest.mark.parametrize(
    ("kind", "written", "expected"),
    [
        (TEXT, "000101", "000101"),
        (TEXT, "\u3000０００１０１\u200b ", "000101"),
        (TEXT, "Ａ－０１", "A-01"),
        (TEXT, "示例（上海）有限公司", "示例（上海）有限公司"),
        (TEXT, '="000101"', "000101"),
        (TEXT, "'000101", "000101"),
        (TEXT, "12E34", "12E34"),
        (TEXT, " ", None),
        (NUMBER, "1,234,567.50", Decimal("1234567.5")),
        (NUMBER, "22,960", Decimal(22960)),
        (NUMBER, "22\xa0960", Decimal(22960)),
        (NUMBER, "－２．５", Decimal("-2.5")),
        (NUMBER, "￥35", Decimal(35)),
        (NUMBER, "1.01230E+05", Decimal(101230)),
        (NUMBER, "—", None),
        (INTEGER, "1,200.00", 1200),
        (BOOLEAN, "是", True),
        (BOOLEAN, "NO", False),
        (Weight("t"), "2523 kg", Decimal("2.523")),
        (Weight("kg"), "2.5吨", Decimal(2500)),
        (Weight("g"), "3.000123公斤", Decimal("3000.123")),
        (Weight("t"), "2,523kg", Decimal("2.523")),
        (Weight("t"), "2,523.0", Decimal(2523)),
        (DATE, "2026/10/3", DAY),
        (DATE, "2026.10.03", DAY),
        (DATE, "20261003", DAY),
        (DATE, "２０２６年１０月３日", DAY),
        (DATE, "2026-10-03 14:30:00", DAY),
        (DATE, "46298", DAY),
        (DATE, "3-Oct-2026", DAY),
        (DATE, "October 3, 2026", DAY),
        (DATE, "20/10/2026", date(2026, 10, 20)),
        (DATE, "10/20/2026", date(2026, 10, 20)),
    ],
)
def test_a_cell_is_read_as_offices_write_it(kind, written, expected):
    table = read_cell(kind, written)
    assert table.problems == []
    assert table.rows[0]["value"] == expected
    assert type(table.rows[0]["value"]) is type(expected)


@pytest.mark.parametrize(
    ("kind", "written", "reason"),
    [
        (TEXT, "1.23E+15", "dropped digits"),
        (TEXT, "#N/A", "shows an error"),
        (TEXT, "云\ufffd", "characters were lost"),
        (NUMBER, "2,5", "with a point"),
        (NUMBER, "0,523", "with a point"),
        (NUMBER, "1.234,5", "with a point"),
        (NUMBER, "1.01E+05", "dropped digits"),
        (NUMBER, "NaN", "must be a number"),
        (NUMBER, "1_000", "must be a number"),
        (NUMBER, "25²", "must be a number"),
        (NUMBER, "9" * 5000, "too many digits"),
        (INTEGER, "2.5", "whole number"),
        (BOOLEAN, "maybe", "yes or no"),
        (Weight("t"), "2,523", "could mean 2523 or 2.523"),
        (Weight("t"), "5 lb", "must be a number"),
        (DATE, "03/10/2026", "either way round"),
        (DATE, "26-10-03", "four-digit year"),
        (DATE, "261003", "four-digit year"),
        (DATE, "2026-02-29", "no such date"),
        (DATE, "2026-10-03T20:00:00Z", "time zone"),
    ],
)
def test_a_doubtful_cell_is_a_problem_with_its_row_and_column(kind, written, reason):
    table = read_cell(kind, written)
    [problem] = table.problems
    assert (problem.row, problem.field) == (2, "value")
    assert reason in str(problem)
    assert table.rows == []


def test_between_semicolons_a_comma_needs_proof_that_it_marks_thousands():
    assert "could mean" in str(read_cell(NUMBER, "22,960", ";").problems[0])
    proven = read_cell(NUMBER, "22,960\n2;1,100.5", ";")
    assert [row["value"] for row in proven.rows] == [22960, Decimal("1100.5")]
