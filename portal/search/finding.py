"""Any record by its number, or by the start of it. Every query is served by an index on the number."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.db.models import Q

from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.numbering import number_for
from toolkit.db.reading import some_keys
from toolkit.db.records import Numbered
from toolkit.forms.fields import half_width
from toolkit.web.resources import RESOURCES, Resource
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import key_in_code
from warehouses.pieces.stacks import in_stack, is_stack_code

SHOWN_OF_A_KIND = 10
SHOWN_OF_A_STACK = 200
FREELY_NUMBERED = (Warrant, Piece)
"""Their numbers may come from elsewhere, and so start with anything."""
WITHOUT_ZEROS = re.compile(r"([A-Z]*)([0-9]{1,7})")
LAST_CHARACTER = "\U0010ffff"


@dataclass(frozen=True)
class Found:
    resource: Resource
    records: list[Any]
    exact: bool
    more: bool
    stack: str = ""
    """The code of the stack card, if that is what found them."""


def find(actor: Actor, typed: str) -> list[Found]:
    """The records with that very number or, if there are none, those whose number is like it."""
    text = half_width(typed)
    if not text:
        return []
    if scanned := _scanned(actor, text):
        return [scanned]
    spellings = {typed, text, text.upper(), text.lower()}
    kinds = [resource for model, resource in RESOURCES.items() if issubclass(model, (Numbered, Piece))]
    kinds.sort(key=lambda resource: resource.model is not Warrant)
    same = {kind: Q(number__in=spellings) for kind in kinds if _could_start(kind.model, text.upper())}
    if exact := list(_matching(actor, same, exact=True)):
        return exact
    alike = {kind: Q(*map(_starts_with, spellings), _connector=Q.OR) for kind in same}
    if short := WITHOUT_ZEROS.fullmatch(text.upper()):
        padded = {
            kind: Q(number=number_for(kind.model, int(short[2])))
            for kind in kinds
            if kind.model is not Piece and short[1] in ("", kind.model.prefix)
        }
        if short[1] and (meant := list(_matching(actor, padded, exact=True))):
            return meant
        alike |= {kind: number | alike.get(kind, Q()) for kind, number in padded.items()}
    return list(_matching(actor, alike, exact=False))


def _scanned(actor: Actor, code: str) -> Found | None:
    pieces = RESOURCES[Piece]
    if key := key_in_code(code):
        # A producer may number its pieces as we do our labels, and then both are offered.
        which, stack = Q(pk=key) | Q(number__in={code, code.upper()}), ""
    elif is_stack_code(code):
        which, stack = in_stack(code), code.upper()
    else:
        return None
    found = list(pieces.records(actor).filter(which)[: SHOWN_OF_A_STACK + 1])
    return (
        Found(pieces, found[:SHOWN_OF_A_STACK], True, len(found) > SHOWN_OF_A_STACK, stack) if found else None
    )


def _could_start(model: Any, text: str) -> bool:
    return model in FREELY_NUMBERED or text.startswith(model.prefix)


def _starts_with(text: str) -> Q:
    # SQLite's LIKE cannot use the index, and PostgreSQL's ranges follow the locale.
    if connection.vendor == "sqlite":
        return Q(number__gte=text, number__lt=text + LAST_CHARACTER)
    return Q(number__startswith=text)


def _matching(actor: Actor, conditions: dict[Resource, Q], *, exact: bool) -> Iterator[Found]:
    for resource, condition in conditions.items():
        rows = resource.records(actor)
        if records := list(rows.filter(pk__in=some_keys(rows.filter(condition), SHOWN_OF_A_KIND + 1))):
            records.sort(key=lambda record: record.number)
            yield Found(resource, records[:SHOWN_OF_A_KIND], exact, len(records) > SHOWN_OF_A_KIND)
