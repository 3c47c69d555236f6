"""Changes by hand to the proposed warrants of a packing list in preview."""

import re
from collections import Counter
from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Case, F, Max, Value, When
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.intake.namesakes import names_apart
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    DO_IT_AGAIN,
)
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField, half_width
from toolkit.forms.selection import MAX_SELECTED, name_some
from warehouses.intake.models import Arrival, Finding, Group, ListedRow
from warehouses.intake.preview import IN_PREVIEW, rebuild_groups
from warehouses.intake.process import arrivals
from warehouses.intake.slots import fill_slots
from warehouses.pieces.naming import MOST_OFFERED

SPAN = re.compile(r"([0-9]{1,6})(?:[-~]([0-9]{1,6}))?")
SEPARATORS = re.compile(r"[\s,;、]+")
SLOTS_A_QUERY = 200


class NumbersField(forms.CharField):
    """Whole numbers and ranges of them, such as "1-3, 7"."""

    def clean(self, value: Any) -> list[int]:
        numbers: set[int] = set()
        for word in filter(None, SEPARATORS.split(half_width(super().clean(value)))):
            match = SPAN.fullmatch(word)
            span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
            if not span:
                raise ValidationError(_("Give numbers or ranges, such as 1-3, 7."))
            if len(span) + len(numbers) > MAX_SELECTED:
                raise ValidationError(_("Name at most %(limit)s at a time."), params={"limit": MAX_SELECTED})
            numbers.update(span)
        return sorted(numbers)

    def describe(self, numbers: list[int]) -> Phrase | str:
        return name_some(numbers)


def named_groups(arrival: Arrival, positions: Sequence[int], field: str = "warrants") -> list[Group]:
    found = {group.position: group for group in arrival.groups.order_by("position")}
    if unknown := [position for position in positions if position not in found]:
        raise Refusal(
            Phrase("There is no proposed warrant %(which)s.", which=name_some(unknown)), field=field
        )
    return [found[position] for position in positions or found]


class RegroupForm(ActionForm):
    pieces = NoteField(
        label=_("Piece numbers"),
        required=False,
        max_length=20_000,
        help_text=_("Separated by spaces or commas."),
    )
    rows = NumbersField(label=_("Or rows of the list"), required=False, help_text=_("Such as 2-11, 40."))
    to = forms.IntegerField(
        label=_("To proposed warrant"),
        required=False,
        min_value=1,
        max_value=1_000_000,
        help_text=_("Leave it empty to leave the pieces over."),
    )

    def prepare(self) -> None:
        self.fields["to"].help_text = _("Empty to leave the pieces over; %(new)s to start a new one.") % {
            "new": _next_position(self.subject)
        }


def _next_position(arrival: Arrival) -> int:
    return (arrival.groups.aggregate(last=Max("position"))["last"] or 0) + 1


@arrivals.action(
    _("Move pieces"),
    name="move-pieces",
    done=_("Pieces moved"),
    by=IN_PREVIEW,
    states=(Arrival.State.LOGGED,),
    form=RegroupForm,
    help=_("A proposed warrant may break the rules between two moves, but not when you commit."),
    remedy=DO_IT_AGAIN,
)
def regroup(
    actor: Actor, arrival: Arrival, *, pieces: str = "", rows: Sequence[int] = (), to: int | None = None
) -> Reply:
    moving = _named_rows(arrival, [word for word in SEPARATORS.split(half_width(pieces)) if word], rows)
    if to is not None:
        refuse_if_any(
            Problem(
                Phrase("Piece %(piece)s has a problem, and can be in no warrant.", piece=row), row=row.row
            )
            for row in moving
            if row.faulty
        )
        if to > _next_position(arrival):
            named_groups(arrival, [to], "to")
    arrival.rows.filter(pk__in=[row.pk for row in moving]).update(position=to, pinned=True)
    touched = {position for position in (to, *(row.position for row in moving)) if position}
    arrival.rows.filter(position__in=touched).update(pinned=True)
    rebuild_groups(arrival, touched)
    unlawful = sorted(
        {finding.position for finding in arrival.findings.filter(kind=Finding.Kind.GROUP) if finding.position}
    )
    if unlawful:
        return Reply(
            arrival, Phrase("Moved. These are not lawful yet: %(which)s.", which=name_some(unlawful))
        )
    return Reply(arrival, Phrase("Moved. Every proposed warrant is lawful."))


def _named_rows(arrival: Arrival, numbers: Sequence[str], rows: Sequence[int]) -> list[ListedRow]:
    if not numbers and not rows:
        raise Refusal(Phrase("Name the pieces to move."), field="pieces")
    by_number, by_row = list(arrival.rows.filter(number__in=numbers)), list(arrival.rows.filter(row__in=rows))
    times = Counter(row.number for row in by_number)
    problems = []
    if unknown := [number for number in numbers if not times[number]]:
        problems.append(Problem(Phrase("Not on the list: %(which)s.", which=name_some(unknown)), "pieces"))
    if twice := [number for number, count in times.items() if count > 1]:
        message = Phrase(
            "More than one piece is numbered %(which)s. Name the row instead.", which=name_some(twice)
        )
        problems.append(Problem(message, "pieces"))
        namesakes = sorted((row for row in by_number if row.number == twice[0]), key=attrgetter("row"))
        for row, name in zip(namesakes[:MOST_OFFERED], names_apart(namesakes), strict=False):
            problems.append(
                Problem(Phrase("%(piece)s is in row %(row)s.", piece=name, row=row.row), "pieces")
            )
    if absent := sorted(set(rows) - {row.row for row in by_row}):
        problems.append(Problem(Phrase("Not on the list: %(which)s.", which=name_some(absent)), "rows"))
    refuse_if_any(problems)
    return by_number + by_row


class PlaceForm(ActionForm):
    slot = forms.CharField(
        label=_("Slot or stack"),
        max_length=30,
        help_text=_(
            "Where the rulebook limits what one holds, the rest go to the next free numbers: A-02, A-03…"
        ),
    )
    warrants = NumbersField(
        label=_("Proposed warrants"), required=False, help_text=_("Such as 1-3, 7. Empty for all of them.")
    )


@arrivals.action(
    _("Assign slots"),
    name="assign-slots",
    done=_("Slots assigned"),
    by=IN_PREVIEW,
    states=(Arrival.State.LOGGED,),
    form=PlaceForm,
    remedy=DO_IT_AGAIN,
)
def place(actor: Actor, arrival: Arrival, *, slot: str, warrants: Sequence[int] = ()) -> None:
    chosen = list(fill_slots(arrival, named_groups(arrival, warrants), slot).items())
    for start in range(0, len(chosen), SLOTS_A_QUERY):
        some = dict(chosen[start : start + SLOTS_A_QUERY])
        slots = Case(
            *(When(position=position, then=Value(name)) for position, name in some.items()), default=F("slot")
        )
        arrival.groups.filter(position__in=some).update(slot=slots)
        arrival.rows.filter(position__in=some).update(slot=slots, placed=True, pinned=True)
