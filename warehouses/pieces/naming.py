"""Pieces as people name them: by the producer's number, or by the code on a label or a stack card."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.intake.namesakes import names_apart
from rulebook.text import Phrase
from toolkit.db.reading import among
from toolkit.forms.fields import half_width
from toolkit.forms.selection import MAX_SELECTED, name_some
from warehouses.pieces.models import CODE_PREFIX, Piece
from warehouses.pieces.stacks import in_stack, is_stack_code

CODE = re.compile(rf"{CODE_PREFIX}([0-9]{{7,15}})", re.IGNORECASE)
MOST_STACKS = 50
MOST_OFFERED = 5
"""Namesakes that a refusal lists to choose from."""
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
            "label": _("Piece numbers or label codes"),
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
    """Each name's one piece among these, in order; for a stack card, all of these that are in its stack.

    Refuses a name that fits none or two, and a repeat.
    """
    lines = list(names)
    words = sorted({word for line in lines for word in (line, *line.split())})
    keys = [key for word in words if (key := key_in_code(word))]
    named: dict[str | int, list[Piece]] = defaultdict(list)
    for piece in pieces.filter(among("number", words) | Q(pk__in=keys)):
        named[piece.number].append(piece)
        named[piece.pk].append(piece)
    stacks = _stacks([word for word in words if is_stack_code(word) and word not in named], pieces, field)
    found: dict[int, Piece] = {}
    unknown, unclear, twice = [], [], []
    # A number may hold a space. Where it is not one number, the spaces part several.
    for name in (word for line in lines for word in ([line] if line in named else line.split())):
        fitting = named.get(key_in_code(name) or name) or named.get(name) or stacks.get(name, [])
        if not fitting:
            unknown.append(name)
        elif len(fitting) > 1 and name not in stacks:
            unclear.append(name)
        elif any(piece.pk in found for piece in fitting):
            twice.append(name)
        else:
            found |= {piece.pk: piece for piece in fitting}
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
    problems = [Problem(message, field) for names, message in faults if names]
    refuse_if_any([*problems, *(_codes_to_choose_from(named[unclear[0]], field) if unclear else ())])
    return list(found.values())


def _codes_to_choose_from(namesakes: Sequence[Piece], field: str) -> Iterator[Problem]:
    ordered = sorted(namesakes, key=attrgetter("pk"))
    for piece, name in zip(ordered[:MOST_OFFERED], names_apart(ordered), strict=False):
        yield Problem(Phrase("%(piece)s has the code %(code)s.", piece=name, code=piece.code), field)


def names_in_the_yard(pieces: Sequence[Piece]) -> list[str]:
    """For pieces of one warehouse and product: with the batch or producer, where others have the number."""
    if not pieces:
        return []
    here = Piece.objects.filter(facility=pieces[0].facility_id, product=pieces[0].product, in_stock=True)
    others = here.filter(among("number", sorted({piece.number for piece in pieces})))
    marks: list[Any] = [*pieces, *others.values_list("number", "producer", "batch", named=True)]
    return names_apart(marks)[: len(pieces)]


def _stacks(codes: Sequence[str], pieces: QuerySet[Piece], field: str) -> dict[str, list[Piece]]:
    if len(codes) > MOST_STACKS:
        raise Refusal(Phrase("Scan at most %(limit)s stack cards at a time.", limit=MOST_STACKS), field=field)
    stacks, room = {}, MAX_SELECTED
    for code in codes:
        stacks[code] = list(pieces.filter(in_stack(code)).order_by("pk")[: room + 1])
        if (room := room - len(stacks[code])) < 0:
            raise Refusal(Phrase("Name at most %(limit)s at a time.", limit=MAX_SELECTED), field=field)
    return stacks
