"""One declaration gives a model its list, its detail page, its action forms and its API."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import Http404
from django.urls import get_script_prefix, reverse
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from toolkit.actions.action import Action
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor
from toolkit.db.records import Record
from toolkit.timeline import events_of
from toolkit.web.facts import Fact, fact_of
from toolkit.web.filters import filter_set_for

RESOURCES: "dict[type[Record], Resource]" = {}
FileColumns = dict[str, tuple[object, Callable[[Any], object]]]
"""By name: a header, and how its cell is read from a record."""


@dataclass(frozen=True)
class Menu:
    """Where a list stands in the navigation, and for which roles. It grants nothing."""

    section: StrOrPromise
    order: int
    roles: tuple[str, ...] = ()


class Resource:
    model: ClassVar[Any]
    columns: ClassVar[tuple[str, ...]]
    """Fields, or `derived` values of the model or of this class. The first links to the record."""
    details: ClassVar[tuple[str, ...]] = ()
    """What the detail page and endpoint add to the columns."""
    filters: ClassVar[tuple[str, ...]] = ()
    lookups: ClassVar[dict[str, Callable[[str], Q]]] = {}
    """Further filters, for links and the API, each from its value to a condition."""
    search: ClassVar[tuple[str, ...]] = ()
    ordering: ClassVar[tuple[str, ...]] = ("-pk",)
    joins: ClassVar[tuple[str, ...]] = ()
    """Relations that the columns read, beyond the foreign keys among them."""
    listed_under: ClassVar[dict[Any, str]] = {}
    """Models (or their bases) on whose pages these are listed, each with the filter that takes its key."""
    menu: ClassVar[Menu | None] = None

    def __init_subclass__(cls) -> None:
        RESOURCES[cls.model] = cls()

    @property
    def title(self) -> str:
        return str(capfirst(self.model._meta.verbose_name_plural))

    @property
    def url(self) -> str:
        return url_of(f"{self.model.slug}:list")

    @cached_property
    def column_facts(self) -> list[Fact]:
        return [fact_of(self.model, name, type(self)) for name in self.columns]

    @cached_property
    def all_facts(self) -> list[Fact]:
        return [fact_of(self.model, name, type(self)) for name in (*self.columns, *self.details)]

    @cached_property
    def filter_set(self) -> Any:
        return filter_set_for(self)

    @property
    def actions(self) -> list[Action[..., Any]]:
        process = PROCESSES.get(self.model)
        return list(process.actions.values()) if process else []

    def offered(self, actor: Actor, subject: Record | None = None) -> list[Action[..., Any]]:
        starts = subject is None
        return [
            action for action in self.actions if action.starts == starts and action.is_offered(actor, subject)
        ]

    def children(self) -> "list[tuple[Resource, str]]":
        return [
            (child, path)
            for child in RESOURCES.values()
            for parent, path in child.listed_under.items()
            if issubclass(self.model, parent)
        ]

    def records(self, actor: Actor) -> QuerySet[Any]:
        joins = [fact.name for fact in self.column_facts if fact.field and fact.field.is_relation]
        rows = self.model.visible_to(actor).order_by(*self.ordering)
        return rows.select_related(*joins, *self.joins) if joins or self.joins else rows

    def indexed_search(self, text: str) -> Q | None:
        """For a list too long to scan: what to match in place of any part of the `search` fields."""
        return None

    def for_export(self, records: QuerySet[Any]) -> tuple[QuerySet[Any], FileColumns]:
        """The records in a file's order, and further columns. One named after a fact takes its place."""
        return records, {}

    def filtered(self, actor: Actor, query: Any) -> Any:
        """The filters over the actor's records. A record out of sight matches as if it did not exist."""
        named = (
            (parent, key.strip())
            for parent, name in self.listed_under.items()
            if name in self.lookups and (key := query.get(name, "")).strip()
        )
        rows = self.records(actor)
        return self.filter_set(query, rows if all(_in_sight(actor, *one) for one in named) else rows.none())

    def find(self, actor: Actor, key: str) -> Any:
        try:
            if key.isprintable():
                return self.records(actor).get(**{self.model.key_field: key})
        except (self.model.DoesNotExist, ValueError, ValidationError):
            pass
        raise Http404

    def timeline(self, actor: Actor, record: Any) -> list[Any]:
        """Entries with `day`, `recorded_at`, `user`, `text` and `details`, oldest first."""
        return list(events_of(record))


def url_of(name: str) -> str:
    """The address of a route that takes no arguments. Every page asks for many of these."""
    return _reversed(name, get_script_prefix())


@cache
def _reversed(name: str, _mounted_at: str) -> str:
    return reverse(name)


def _in_sight(actor: Actor, kind: type[Record], key: str) -> bool:
    models = (model for model in RESOURCES if issubclass(model, kind))
    try:
        return key.isprintable() and any(
            model.visible_to(actor).filter(**{model.key_field: key}).exists() for model in models
        )
    except (ValueError, ValidationError):
        return False


def action_url(action: Action[..., Any], subject: Record | None = None) -> str:
    name = f"{action.process.model.slug}:{action.name}"
    return reverse(name, args=[subject.key]) if subject else url_of(name)
