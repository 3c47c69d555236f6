"""Values as HTML and as JSON."""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from html import escape
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.clock import ZONE
from toolkit.db.fields import QuantityField
from toolkit.db.records import Record
from toolkit.web.facts import Fact, Grid

BLANK = SafeString('<span class="blank">—</span>')
LONGEST_UNWRAPPED = 14
_is_provisional: Callable[[date], bool] | None = None


def mark_provisional_dates(test: Callable[[date], bool]) -> None:
    global _is_provisional
    _is_provisional = test


def is_provisional(value: object) -> bool:
    day = value.value if isinstance(value, Working) else value
    return (
        isinstance(day, date)
        and not isinstance(day, datetime)
        and bool(_is_provisional and _is_provisional(day))
    )


def link(url: str, text: Any) -> SafeString:
    return SafeString(f'<a href="{escape(url)}">{conditional_escape(text)}</a>')


def as_html(value: Any) -> SafeString:
    match value:
        case None | "" | [] | ():
            return BLANK
        case bool():
            return conditional_escape(_("Yes") if value else _("No"))
        case Decimal():
            return format_html('<span class="number">{}</span>', f"{value:,f}")
        case datetime():
            return format_html("<time>{}</time>", f"{value.astimezone(ZONE):%Y-%m-%d %H:%M}")
        case date() if is_provisional(value):
            return format_html(
                '<time>{}</time> <span class="provisional">{}</span>', str(value), _("provisional")
            )
        case date():
            return format_html("<time>{}</time>", str(value))
        case Record() if value.linked:
            return link(value.get_absolute_url(), value)
        case Working():
            return SafeString(render_to_string("parts/working.html", {"working": value}))
        case Grid():
            rows = [[_cell(row.get(column)) for column in value.columns] for row in value.rows]
            return SafeString(
                render_to_string("parts/grid.html", {"labels": value.columns.values(), "rows": rows})
            )
        case list() | tuple():
            return format_html_join(", ", "{}", ((as_html(item),) for item in value))
    return conditional_escape(value)


def _cell(value: Any) -> tuple[Any, bool]:
    """With whether it is a sentence, which wraps where names and figures do not."""
    return value, isinstance(value, Phrase) and len(str(value)) > LONGEST_UNWRAPPED


def fact_html(fact: Fact, record: Any, *, brief: bool = False) -> SafeString:
    value = fact.read(record)
    if brief and isinstance(value, Working):
        value = value.value
    if value is None or value == "":
        return BLANK
    if fact.field and fact.field.choices:
        label = getattr(record, f"get_{fact.name}_display")()
        if fact.name == "state":
            return format_html('<span class="badge state-{}">{}</span>', value, label)
        return conditional_escape(label)
    if brief and _cell(value)[1]:
        return format_html('<span class="wraps">{}</span>', value)
    if fact.name == "subject_key":
        return link(record.subject_url, value)
    if isinstance(fact.field, QuantityField) and fact.field.has_unit and hasattr(record, "unit"):
        return format_html('<span class="number">{} {}</span>', f"{value:,f}", record.unit)
    return as_html(value)


def as_json(value: Any) -> Any:
    match value:
        case None | bool() | int():
            return value
        case Decimal():
            return f"{value:f}"
        case datetime():
            return value.astimezone(ZONE).isoformat()
        case Record():
            return value.key
        case Working():
            return {"value": as_json(value.value), **value.explain()}
        case Grid():
            return [{column: as_json(row.get(column)) for column in value.columns} for row in value.rows]
        case list() | tuple():
            return [as_json(item) for item in value]
    return str(value)
