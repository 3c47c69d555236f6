"""The inputs above a list. Drawing them takes longer than reading the list, so each is drawn once."""

from dataclasses import dataclass
from functools import lru_cache

from django.http import QueryDict
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from toolkit.web.resources import Resource

MOST_KEPT = 2000


@dataclass(frozen=True)
class Input:
    label: str
    html: SafeString
    hidden: bool
    errors: tuple[str, ...]


def inputs_of(resource: Resource, query: QueryDict) -> list[Input]:
    """Those that show, and the hidden ones that have a value."""
    drawn = {
        name: _draw(resource, name, query.get(name) or "", get_language())
        for name in resource.filter_set.base_filters
    }
    return [one for name, one in drawn.items() if query.get(name) or not one.hidden]


@lru_cache(MOST_KEPT)
def _draw(resource: Resource, name: str, value: str, _language: str) -> Input:
    field = resource.filter_set({name: value}, resource.model._default_manager.none()).form[name]
    return Input(str(field.label), field.as_widget(), field.is_hidden, tuple(field.errors))
