"""A size that a list gives outside 规格: in the goods' name, or as a finish in a column of its own."""

import re
from collections.abc import Sequence

from rulebook.intake import form_problems, grade_problems, named_grade
from rulebook.intake.named_forms import states_form
from rulebook.schema import Rulebook
from rulebook.schema.base import ORIGINS
from rulebook.text import Phrase
from toolkit.files import Row, Table
from toolkit.files.account import Kind, Remark
from warehouses.packing.entries import LONGEST_TEXT
from warehouses.packing.gaps import some_of

_A_SIZE = re.compile(r"[φΦø⌀Ф]\s*\d|\d\s*(?:mm|g)?\s*[*×xX＊]\s*\d|\d\s*(?:mm|毫米)")
_A_GRADE = re.compile(r"[A-Za-z]{1,4}\d{3}|(?<!\d)3[01]\dL?(?!\d)")


def read_descriptions(table: Table, rows: Sequence[Row], book: Rulebook) -> None:
    """Rewrites the rows as if their size said it all, and remarks on a name that says more than was used."""
    taken: dict[str, None] = {}
    unused: dict[str, None] = {}
    for row in rows if {"product", "finish"} & table.headers.keys() else ():
        name = row["product"] or ""
        if not row["size"] and _A_SIZE.search(name) and len(name) <= LONGEST_TEXT:
            row.values["size"], taken[name] = name, None
        elif name and _bears_on_delivery(book, name, row):
            row.values["size"], taken[name] = f"{row['size'] or ''} {name}".strip()[:LONGEST_TEXT], None
        elif _says_more(name, row):
            unused[name] = None
        if row["finish"] and row["size"] and row["finish"] not in row["size"]:
            row.values["size"] = f"{row['size']} {row['finish']}"
        elif row["finish"] and not row["size"]:
            unused[row["finish"]] = None
    if taken:
        table.headers.setdefault("size", table.headers["product"])
        message = Phrase("The goods' name was read as their size: %(names)s.", names=some_of(taken))
        table.account.remarks.append(Remark(Kind.CARRIED, message))
    if unused:
        message = Phrase(
            "This was not read as a size or grade: %(names)s. Give those in columns of their own.",
            names=some_of(unused),
        )
        table.account.remarks.append(Remark(Kind.UNCHECKED, message))


def _bears_on_delivery(book: Rulebook, name: str, row: Row) -> bool:
    """Whether it gives a grade or form that the rulebook asks about, and the row's own cells do not."""
    own = " ".join(row[key] or "" for key in ("form", "shape", "size", "grade"))
    if book.goods.forms:
        is_news = states_form(book, name) and not (
            states_form(book, own) and states_form(book, f"{own} {name}")
        )
        return is_news or bool(form_problems(book, elsewhere=name))
    grade = row["grade"] or ""
    if not grade and any(named_grade(book, "", origin, name) for origin in ORIGINS):
        return True
    return all(grade_problems(book, grade, origin, name) for origin in ORIGINS)


def _says_more(name: str, row: Row) -> bool:
    """Whether it has a size or a grade with figures that the row's own cells lack."""
    if not (_A_SIZE.search(name) or _A_GRADE.search(name)):
        return False
    own = " ".join(str(value) for key, value in row.values.items() if key != "product" and value)
    return not set(re.findall(r"\d+", name)) <= set(re.findall(r"\d+", own))
