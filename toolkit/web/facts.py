"""A record's fields and derived values, described once for lists, detail pages and the API."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, get_type_hints, overload

from django.db import models
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from toolkit.grids import Grid

__all__ = ["Derived", "Fact", "Grid", "derived", "fact_of"]

T = TypeVar("T")


@dataclass(frozen=True)
class Derived(Generic[T]):
    label: StrOrPromise
    compute: Callable[[Any], T]

    @overload
    def __get__(self, record: None, owner: type) -> "Derived[T]": ...

    @overload
    def __get__(self, record: object, owner: type) -> T: ...

    def __get__(self, record: object, owner: type) -> Any:
        return self if record is None else self.compute(record)


def derived(label: StrOrPromise) -> Callable[[Callable[[Any], T]], Derived[T]]:
    """A read-only property of a model or a resource that can be listed among its facts."""
    return lambda compute: Derived(label, getattr(compute, "__func__", compute))


@dataclass(frozen=True)
class Fact:
    name: str
    label: StrOrPromise
    read: Callable[[Any], Any]
    field: Any = None

    @property
    def returns(self) -> Any:
        return get_type_hints(self.read).get("return")


def fact_of(model: type[models.Model], name: str, resource: type) -> Fact:
    source = getattr(resource, name, None) or getattr(model, name)
    if isinstance(source, Derived):
        return Fact(name, capfirst(source.label), source.compute)
    field: Any = model._meta.get_field(name)
    return Fact(name, capfirst(field.verbose_name), lambda record: getattr(record, name), field)
