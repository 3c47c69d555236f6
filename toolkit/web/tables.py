"""Records laid out for the shared table template."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.safestring import SafeString

from toolkit.db.fields import ExactField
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
        self, resource: Resource, records: Iterable[Any], *, sort: str | None = None, omit: str = ""
    ) -> None:
        """`sort` is the order in force, or None where the table cannot be sorted."""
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
        drawn: dict[tuple[str, Any], SafeString] = {}

        def draw(fact: Fact, record: Any) -> SafeString:
            """Choices and mentioned records repeat down a column, and are drawn once."""
            if not (fact.field and (fact.field.choices or fact.field.is_relation) and fact.field.concrete):
                return fact_html(fact, record, brief=True)
            value = (fact.name, getattr(record, fact.field.attname))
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


def _next_sort(name: str, current: str) -> str:
    return f"-{name}" if current == name else name
