"""Records and values as they appear on paper, where nothing can be clicked or unfolded."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Self

from django.template.loader import render_to_string
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString

from rulebook.working import Working
from toolkit.db.records import Record
from toolkit.web.display import as_html, fact_html, link
from toolkit.web.facts import Grid, fact_of
from toolkit.web.resources import RESOURCES


class Link(str):
    """An address to the API, and a link on a page."""

    label: object

    def __new__(cls, address: str, label: object = "") -> Self:
        made = super().__new__(cls, address)
        made.label = label
        return made

    def __html__(self) -> str:
        return link(str.__str__(self), self.label)


def on_paper(value: Any) -> SafeString:
    match value:
        case Record():
            return conditional_escape(str(value))
        case Working():
            return SafeString(render_to_string("print/working.html", {"working": value}))
        case Grid():
            cells = ([row.get(name) for name in value.columns] for row in value.rows)
            rows = [[(on_paper(cell), isinstance(cell, Decimal | int)) for cell in row] for row in cells]
            context = {"labels": value.columns.values(), "rows": rows}
            return SafeString(render_to_string("print/grid.html", context))
    return as_html(value)


def facts_of(record: Record, names: Iterable[str]) -> list[tuple[object, SafeString]]:
    """The labels and values of these fields, or facts of the record's resource. Blanks are left out."""
    model = type(record)
    found: list[tuple[object, SafeString]] = []
    for name in names:
        fact = fact_of(model, name, type(RESOURCES[model]))
        value = fact.read(record)
        if value is None or value == "" or (isinstance(value, Grid) and not value.rows):
            continue
        is_plain_field = fact.field and not isinstance(value, Record | Working)
        found.append((fact.label, fact_html(fact, record) if is_plain_field else on_paper(value)))
    return found
