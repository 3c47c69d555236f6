from typing import Any

from django import template

from toolkit.web.display import as_html

register = template.Library()
register.filter("shown", as_html)


@register.filter
def widget_kind(field: Any) -> str:
    return getattr(field.field.widget, "input_type", "")
