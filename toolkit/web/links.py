"""Buttons on a record's page that lead to some other page. Any app may add them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from django_stubs_ext import StrOrPromise

from toolkit.actors import Actor
from toolkit.db.records import Record

PageLink = tuple[StrOrPromise, str]
Source = Callable[[Actor, Any], Iterable[PageLink]]

_SOURCES: dict[type[Record], list[Source]] = defaultdict(list)


def links_on(model: type[Record]) -> Callable[[Source], Source]:
    """The function yields a label and an address for each page that is open to the actor."""

    def declare(source: Source) -> Source:
        _SOURCES[model].append(source)
        return source

    return declare


def links_of(actor: Actor, record: Record) -> list[PageLink]:
    return [link for source in _SOURCES.get(type(record), ()) for link in source(actor, record)]
