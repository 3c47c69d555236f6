"""A resource's search, filters and sorting, shared by its page and its endpoint."""

from typing import TYPE_CHECKING, Any

import django_filters
from django import forms
from django.core.exceptions import EmptyResultSet, FullResultSet
from django.db import models
from django.db.models.functions import Coalesce
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext_lazy as _

from toolkit.forms.fields import DayField, half_width

if TYPE_CHECKING:
    from toolkit.web.resources import Resource


class DayFilter(django_filters.DateFilter):
    field_class = DayField


class StableOrdering(django_filters.OrderingFilter):
    def filter(self, rows: Any, value: Any) -> Any:
        names = [self.get_ordering_value(name) for name in value or () if name]
        if not names:
            return rows
        # Ties run the same way as the last column, so that one index serves both directions.
        tie = "-pk" if names[-1].startswith("-") else "pk"
        return rows.order_by(
            *(names if _is_everything(self.parent.queryset) else map(_unindexed, names)), tie
        )


class NamedFilters(django_filters.FilterSet):
    """Sets up only the filters that the query names. Copying them all would take longer than the read."""

    base_filters: Any

    def __init__(self, query: Any, rows: Any) -> None:
        self.base_filters = {name: one for name, one in self.base_filters.items() if name in query}
        super().__init__(query, rows)


def _is_everything(rows: Any) -> bool:
    try:
        rows.query.get_compiler(rows.db).compile(rows.query.where)
    except (FullResultSet, EmptyResultSet):
        return True
    return False


def _unindexed(name: str) -> Any:
    """The same order, but one party's rows are sorted, and not sought along an index of everybody's."""
    column = models.F(name.removeprefix("-"))
    return models.OrderBy(Coalesce(column, column), descending=name.startswith("-"))


def filter_set_for(resource: "Resource") -> Any:
    searched = resource.search or _default_search(resource)

    def search(rows: Any, _name: str, text: str) -> Any:
        if (indexed := resource.indexed_search(text)) is not None:
            return rows.filter(indexed)
        match = _by_named_record if _is_everything(rows) else _containing
        return rows.filter(
            models.Q(
                *(match(rows.model, path, typed) for path in searched for typed in {text, half_width(text)}),
                _connector="OR",
            )
        )

    filters: dict[str, Any] = {}
    if searched:
        filters["q"] = django_filters.CharFilter(method=search, label=_("Search"), max_length=100)
    for path in resource.filters or _default_filters(resource):
        filters |= _filters_on(resource.model, path)
    for name in resource.lookups:
        filters[name] = django_filters.CharFilter(
            method=lambda rows, name, value: rows.filter(resource.lookups[name](value)),
            widget=forms.HiddenInput,
        )
    for path in resource.listed_under.values():
        if filter_name(path) not in filters:
            filters |= _filters_on(resource.model, path, widget=forms.HiddenInput)
    sortable = {
        _text_path(fact.field): fact.name for fact in resource.column_facts if is_sortable(fact.field)
    }
    filters["sort"] = StableOrdering(fields=sortable, widget=forms.HiddenInput)
    return type(f"{resource.model.__name__}Filters", (NamedFilters,), filters)


def _containing(_model: Any, path: str, text: str) -> models.Q:
    return models.Q((f"{path}__icontains", text))


def _by_named_record(model: Any, path: str, text: str) -> models.Q:
    """The same match for a long list: each party's name is tested once, and not once for each of its rows."""
    relation, _join, name = path.rpartition("__")
    if not relation or name not in ("name", "code"):
        return _containing(model, path, text)
    named = django_filters.utils.get_model_field(model, relation).related_model
    return models.Q((f"{relation}__in", named._default_manager.filter(_containing(named, name, text))))


def _default_search(resource: "Resource") -> list[str]:
    """The text and days among the columns, and the names and keys of the records that they mention."""
    paths = []
    for field in (fact.field for fact in resource.column_facts if fact.field):
        if field.is_relation:
            paths += [f"{field.name}__{name}" for name in _naming_fields(field.related_model)]
        elif isinstance(field, models.CharField | models.TextField) or type(field) is models.DateField:
            paths.append(field.name)
    return paths


def _default_filters(resource: "Resource") -> list[str]:
    fields = [fact.field for fact in resource.column_facts if fact.field]
    days = [field.name for field in fields if type(field) is models.DateField]
    kinds = [field.name for field in fields if field.choices or isinstance(field, models.BooleanField)]
    return kinds + days[:1]


def _naming_fields(model: Any) -> list[str]:
    texts = {field.name for field in model._meta.fields if isinstance(field, models.CharField)}
    return [name for name in ("name", getattr(model, "key_field", "")) if name in texts]


def _text_path(field: Any) -> str:
    """A mentioned record sorts by what is shown of it."""
    names = _naming_fields(field.related_model) if field.is_relation else []
    return "__".join([field.name, *names[:1]])


def is_sortable(field: Any) -> bool:
    return field is not None and not isinstance(field, models.JSONField)


def _filters_on(model: Any, path: str, **options: Any) -> dict[str, Any]:
    field = django_filters.utils.get_model_field(model, path)
    name, label = filter_name(path), capfirst(getattr(field, "verbose_name", path))
    if field.is_relation:
        key = field.related_model.key_field
        kind = django_filters.NumberFilter if key == "id" else django_filters.CharFilter
        return {name: kind(f"{path}__{key}", label=label, **options)}
    if field.choices:
        return {
            name: django_filters.ChoiceFilter(
                path, label=label, choices=field.choices, empty_label=_("All"), **options
            )
        }
    if isinstance(field, models.BooleanField):
        return {name: django_filters.BooleanFilter(path, label=label, **options)}
    if isinstance(field, models.DateField):
        return {
            f"{name}_from": DayFilter(path, "gte", label=format_lazy(_("{} from"), label)),
            f"{name}_to": DayFilter(path, "lte", label=format_lazy(_("{} to"), label)),
        }
    return {name: django_filters.CharFilter(path, label=label, **options)}


def filter_name(path: str) -> str:
    return path.rpartition("__")[2]
