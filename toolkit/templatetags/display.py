from typing import Any

from django import template

from toolkit.web.display import as_html
from toolkit.web.readings import just_read

register = template.Library()
register.filter("shown", as_html)


@register.filter
def widget_kind(field: Any) -> str:
    return getattr(field.field.widget, "input_type", "")


@register.inclusion_tag("files/reading.html", takes_context=True)
def file_just_read(context: Any) -> dict[str, Any]:
    return just_read(context["request"])
