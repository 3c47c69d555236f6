"""Small files in the layouts that offices use, and columns like a packing list's to read them with."""

import csv
import io

import xlsxwriter

from toolkit.files import DATE, INTEGER, TEXT, Carry, Column, Weight, read_table
from toolkit.files import vocabulary as words
from toolkit.files.choices import Choices, choosing

COLUMNS = (
    Column(
        "piece",
        words.named(words.PIECE, words.ANY_NUMBER),
        TEXT,
        required=True,
        identifies=True,
        counts=("捆", "件", "块", "bundles"),
        may_be_serial=True,
    ),
    Column("brand", words.BRAND, TEXT, carry=Carry.ALWAYS),
    Column("batch", words.BATCH, TEXT, carry=Carry.ALWAYS),
    Column("vehicle", words.VEHICLE, TEXT, carry=Carry.ALWAYS, counts=("车",)),
    Column("made_on", words.named(words.PRODUCED_ON, words.ANY_DATE), DATE, carry=Carry.ALWAYS),
    Column("label", words.named(words.LABEL_WEIGHT, words.NET_WEIGHT, words.ANY_WEIGHT), Weight("t")),
    Column("scale", words.MEASURED_WEIGHT, Weight("t")),
    Column("ingots", words.INGOTS, INTEGER, counts=("块",)),
    Column("frozen_by", words.FROZEN_BY, TEXT),
)


def grid(text):
    """Lines are parted by a new line or by " / ", and cells by "|"."""
    return [line.strip().split("|") for line in text.strip().replace(" / ", "\n").split("\n")]


def as_csv(rows):
    target = io.StringIO()
    width = max(map(len, rows))
    csv.writer(target).writerows([*row, *[""] * (width - len(row))] for row in rows)
    return target.getvalue().encode()


def as_xlsx(sheets):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return target.getvalue()


def read(layout, columns=COLUMNS, given=None):
    """A text is one sheet, and a dict several."""
    if isinstance(layout, str):
        content = as_csv(grid(layout))
    else:
        content = as_xlsx({name: grid(text) for name, text in layout.items()})
    with choosing(Choices(given or {})):
        return read_table("list", content, columns)


def cells(table, *keys):
    """The sound table's rows in the notation of `grid`."""
    assert [str(problem) for problem in table.problems] == []
    return " / ".join(
        "|".join("" if row[key] is None else str(row[key]).removesuffix(".000") for key in keys)
        for row in table.rows
    )


def notes(table):
    return "\n".join(map(str, table.account.notes()))
