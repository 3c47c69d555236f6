"""Records laid out for the shared table template."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import Any

from django.db.models import DateField
from django.utils.safestring import SafeString

from toolkit.db.fields import ExactField, QuantityField
from toolkit.web.display import fact_html, link
from toolkit.web.facts import Fact
from toolkit.web.filters import is_sortable
from toolkit.web.resources import Resource


@dataclass(frozen=True)
class Heading:
    label: Any
    numeric: bool
    sort: str
    order: str


class Table:
    def __init__(
        self,
        resource: Resource,
        records: Iterable[Any],
        *,
        sort: str | None = None,
        omit: str = "",
        selectable: bool = False,
    ) -> None:
        """`sort` is the order in force, or None where the table cannot be sorted."""
        self.selectable = selectable
        first, *others = resource.column_facts
        others = [fact for fact in others if fact.name != omit]
        self.headings = [
            Heading(
                fact.label,
                numeric=isinstance(fact.field, ExactField),
                sort=_next_sort(fact.name, sort) if sort is not None and is_sortable(fact.field) else "",
                order={fact.name: "ascending", f"-{fact.name}": "descending"}.get(sort or "", ""),
            )
            for fact in (first, *others)
        ]
        self.rows: list[tuple[Any, SafeString]] = []
        drawn: dict[tuple[str, Any, Any], SafeString] = {}

        def draw(fact: Fact, record: Any) -> SafeString:
            """A value that repeats down a column is drawn once."""
            if not _stands_alone(fact):
                return fact_html(fact, record, brief=True)
            unit = getattr(record, "unit", None) if isinstance(fact.field, QuantityField) else None
            value = (fact.name, getattr(record, fact.field.attname), unit)
            if value not in drawn:
                drawn[value] = fact_html(fact, record, brief=True)
            return drawn[value]

        for record in records:
            cells = [link(record.get_absolute_url(), fact_html(first, record, brief=True))]
            cells += [draw(fact, record) for fact in others]
            html = (
                f'<td class="numeric">{cell}</td>' if heading.numeric else f"<td>{cell}</td>"
                for heading, cell in zip(self.headings, cells, strict=True)
            )
            self.rows.append((record, SafeString("".join(html))))

    def body(self) -> SafeString:
        """Built here, because a template's loop takes several times as long."""
        return SafeString("".join(f"<tr>{self._tick(record)}{cells}</tr>\n" for record, cells in self.rows))

    def _tick(self, record: Any) -> str:
        if not self.selectable:
            return ""
        key = escape(record.key)
        box = f'<input type="checkbox" name="{record.slug}" value="{key}" aria-label="{key}">'
        return f'<td class="tick">{box}</td>'


def _stands_alone(fact: Fact) -> bool:
    """Whether the cell follows from the field's value and the record's unit alone."""
    field = fact.field
    return bool(
        field
        and field.concrete
        and (field.choices or field.is_relation or isinstance(field, ExactField | DateField))
    )


def _next_sort(name: str, current: str) -> str:
    return f"-{name}" if current == name else name
