"""Correcting, adding and removing single rows of a packing list in preview."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.intake import ListedPiece
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    DO_IT_AGAIN,
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.selection import name_some
from toolkit.web.facts import Grid
from toolkit.web.paging import whole_number
from toolkit.wording import Text
from warehouses.intake.cells import cell_fields, cell_of, keys_for, with_cells
from warehouses.intake.checking import check_draft
from warehouses.intake.draft import Draft
from warehouses.intake.grouping import NumbersField
from warehouses.intake.models import Arrival, Finding, ListedRow
from warehouses.intake.preview import IN_PREVIEW, as_entered, discard_preview
from warehouses.intake.process import arrivals
from warehouses.packing.reading import PackingList

OWN_TO_A_PIECE = ("number", "label_weight", "measured_weight", "count", "purity", "air_dry_percent")
MOST_SHOWN = 50


class RowForm(ActionForm):
    def prepare(self) -> None:
        used = {"row", *keys_for(self.subject.book)}
        self.fields = {name: field for name, field in self.fields.items() if name in used}
        for name in ("label_weight", "measured_weight"):
            self.fields[name].help_text = _("Weights are in %(unit)s.") % {"unit": self.subject.unit}


class AddRowForm(RowForm):
    def prepare_page(self) -> None:
        if last := self.subject.rows.order_by("row").last():
            piece = as_entered(last)
            self.initial = {key: cell_of(piece, key) for key in self.fields if key not in OWN_TO_A_PIECE}


class CorrectRowForm(RowForm):
    row = forms.IntegerField(label=_("Row"), min_value=1, widget=forms.HiddenInput)

    @cached_property
    def chosen(self) -> ListedRow | None:
        number = whole_number(str((self.data if self.is_bound else self.initial).get("row", "")))
        return self.subject.rows.filter(row=number).order_by("pk").first() if number else None

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> Any:
        """The link to the page names the row, and its cells follow from that."""
        if field_name == "row" or not self.chosen:
            return super().get_initial_for_field(field, field_name)
        if field_name == "slot" and self.chosen.placed:
            return self.chosen.slot
        return self.chosen.unread.get(field_name, cell_of(as_entered(self.chosen), field_name))

    def prepare_page(self) -> None:
        self.fields["number"].required = True

    @property
    def problems(self) -> Iterable[Finding]:
        found = self.subject.findings.exclude(kind=Finding.Kind.NOTE).order_by("pk")
        return found.filter(row=self.chosen.row) if self.chosen else ()

    def clean(self) -> dict[str, Any]:
        """An input that is left out keeps its cell, and an empty one clears it."""
        return {name: value for name, value in self.cleaned_data.items() if name in self.data}


AddRowForm.base_fields = cell_fields(number_required=True)
CorrectRowForm.base_fields |= cell_fields(number_required=False)


@arrivals.action(
    _("Correct rows"),
    done=_("Row corrected"),
    by=IN_PREVIEW,
    states=(Arrival.State.LOGGED,),
    form=CorrectRowForm,
    help=_("What a row leaves blank is taken from the arrival. The list is then checked again."),
    remedy=DO_IT_AGAIN,
)
def correct_row(actor: Actor, arrival: Arrival, *, row: int, **cells: Any) -> Reply:
    draft = Draft.of(arrival)
    if row not in draft.entries:
        raise Refusal(Phrase("The list has no piece in row %(row)s.", row=row))
    entry = draft.entries[row]
    refuse_if_any(
        Problem(Phrase("“%(text)s” could not be read. Give this cell again.", text=text), key, row=row)
        for key, text in entry.unread.items()
        if key not in cells
    )
    piece = with_cells(entry.piece, _minding_slots_by_hand(draft, row, cells))
    if not piece.number:
        raise Refusal(Phrase("Give the piece's number."), field="number", row=row)
    draft.correct(piece)
    return check_draft(arrival, draft, actor.day).reply(arrival)


def _minding_slots_by_hand(draft: Draft, row: int, cells: Mapping[str, Any]) -> Mapping[str, Any]:
    """The page sends such a slot back as it was. Another takes its place."""
    placed = [part for part in draft.stored if part.row == row and part.placed]
    if placed and cells.get("slot", placed[0].slot) == placed[0].slot:
        return {key: value for key, value in cells.items() if key != "slot"}
    for part in placed:
        part.placed = False
    return cells


@arrivals.action(
    _("Add a row"),
    done=_("Row added"),
    by=IN_PREVIEW,
    states=(Arrival.State.LOGGED,),
    form=AddRowForm,
    remedy=put_right_by("remove-rows"),
)
def add_row(actor: Actor, arrival: Arrival, *, number: str, **cells: Any) -> Reply:
    draft = Draft.of(arrival)
    draft.add(PackingList([with_cells(ListedPiece(1, number), cells)], [], []))
    reply = check_draft(arrival, draft, actor.day).reply(arrival)
    return replace(reply, data=reply.data | {"row": max(draft.rows)})


class RemoveRowsForm(ActionForm):
    rows = NumbersField(label=_("Rows of the list"), help_text=_("Such as 2-11, 40."))

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        if number := whole_number(self.initial.get("rows")):
            columns = {"row": _("Row"), "number": _("Piece number"), "weight": _("Weight")}
            rows = self.subject.rows.filter(row=number).order_by("pk").values(*columns)
            yield _("To be removed"), Grid(columns, list(rows[:MOST_SHOWN]))


@arrivals.action(
    _("Remove rows"),
    done=_("Rows removed"),
    by=IN_PREVIEW,
    states=(Arrival.State.LOGGED,),
    form=RemoveRowsForm,
    help=_("The other rows keep their numbers. A file's total that is wrong is removed by its row, too."),
    remedy=put_right_by("add-row", "packing-list"),
)
def remove_rows(actor: Actor, arrival: Arrival, *, rows: Sequence[int]) -> Reply:
    draft = Draft.of(arrival)
    if not rows:
        raise Refusal(Phrase("Name the rows to remove."), field="rows")
    if absent := sorted(set(rows) - draft.rows):
        raise Refusal(Phrase("Not on the list: %(which)s.", which=name_some(absent)), field="rows")
    draft.remove(set(rows))
    if not draft.entries:
        discard_preview(arrival)
        return Reply(arrival, Phrase("No row is left, so there is no packing list."))
    return check_draft(arrival, draft, actor.day).reply(arrival)
