"""Pieces as people name them: by the producer's number, or by the code on our label."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.db.reading import among
from toolkit.forms.fields import half_width
from toolkit.forms.selection import MAX_SELECTED, name_some
from warehouses.pieces.models import CODE_PREFIX, Piece

CODE = re.compile(rf"{CODE_PREFIX}([0-9]{{7,15}})", re.IGNORECASE)
SEPARATORS = re.compile(r"[\r\n\t,;、\x00]+")


def key_in_code(text: str) -> int | None:
    """A scanner types through the clerk's input method, which may change case and width."""
    match = CODE.fullmatch(half_width(text))
    return int(match[1]) if match else None


class NamesInput(forms.Textarea):
    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        return "\n".join(data.getlist(name))


class PieceNamesField(forms.Field):
    """Typed or scanned, one a line; in JSON, a list."""

    widget = NamesInput({"rows": 6, "data-scanned": True, "spellcheck": "false"})
    takes_list = True

    def __init__(self, **options: Any) -> None:
        usual: dict[str, Any] = {
            "label": _("Pieces"),
            "help_text": _("Scan their labels, or type their numbers, one a line."),
        }
        super().__init__(**usual | options)

    def to_python(self, value: Any) -> list[str]:
        names = [name.strip() for name in SEPARATORS.split(half_width(value or "")) if name.strip()]
        if len(names) > MAX_SELECTED:
            raise ValidationError(_("Name at most %(limit)s at a time."), params={"limit": MAX_SELECTED})
        return names

    def describe(self, names: Sequence[str]) -> Phrase | str:
        return name_some(names)


def find_pieces(names: Iterable[str], pieces: QuerySet[Piece], *, field: str = "pieces") -> list[Piece]:
    """Each name's one piece among these, in order. Refuses a name that fits none or two, and a repeat."""
    lines = list(names)
    words = sorted({word for line in lines for word in (line, *line.split())})
    keys = [key for word in words if (key := key_in_code(word))]
    named: dict[str | int, list[Piece]] = defaultdict(list)
    for piece in pieces.filter(among("number", words) | Q(pk__in=keys)):
        named[piece.number].append(piece)
        named[piece.pk].append(piece)
    found: dict[int, Piece] = {}
    unknown, unclear, twice = [], [], []
    # A number may hold a space. Where it is not one number, the spaces part several.
    for name in (word for line in lines for word in ([line] if line in named else line.split())):
        fitting = named.get(key_in_code(name) or name) or named.get(name, [])
        if not fitting:
            unknown.append(name)
        elif len(fitting) > 1:
            unclear.append(name)
        elif fitting[0].pk in found:
            twice.append(name)
        else:
            found[fitting[0].pk] = fitting[0]
    faults = (
        (unknown, Phrase("Not among these goods: %(which)s.", which=name_some(unknown))),
        (
            unclear,
            Phrase(
                "More than one piece is numbered %(which)s. Give the code on its label.",
                which=name_some(unclear),
            ),
        ),
        (twice, Phrase("Named twice: %(which)s.", which=name_some(twice))),
    )
    refuse_if_any(Problem(message, field) for names, message in faults if names)
    return list(found.values())
