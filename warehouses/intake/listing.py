"""Entering an arrival's packing list, or adding to it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem, Refusal
from rulebook.intake import ListedPiece
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    ITSELF,
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.documents import attach
from toolkit.forms.fields import NoteField
from toolkit.forms.files import FileForm
from toolkit.forms.rows import RowsField
from toolkit.forms.uploads import DataFileField
from toolkit.web.display import link
from toolkit.web.resources import action_url
from warehouses.intake.cells import TYPED, cell_fields, cell_of, keys_for, with_cells
from warehouses.intake.checking import check_draft
from warehouses.intake.draft import Draft
from warehouses.intake.dry_runs import list_as_checked
from warehouses.intake.editing import correct_row
from warehouses.intake.forms import MOST_PASTED, list_page
from warehouses.intake.listed_trucks import list_for
from warehouses.intake.models import Arrival
from warehouses.intake.process import THE_WAREHOUSE, arrivals
from warehouses.intake.stocking import commit_list
from warehouses.packing.reading import PackingList
from warehouses.packing.uploads import read_upload

MOST_TYPED = 100
REASONS_SHOWN = 3
UNCHANGED = _("Nothing is changed. Edit the rows, or give another list in one way: a file or pasted rows.")
UNTIL_COMMITTED = Who(
    Phrase("the facility's staff, for goods in pieces whose list is not committed"),
    lambda actor, arrival: (
        THE_WAREHOUSE.includes(actor, arrival)
        and arrival.in_pieces
        and arrival.listing != Arrival.Listing.COMMITTED
    ),
)


class PackingListForm(FileForm):
    private = ("pasted", "typed")

    add = forms.BooleanField(label=_("Add to the list in preview, and do not replace it"), required=False)
    file = DataFileField(
        label=_("File"),
        required=False,
        help_text=_("Excel, CSV or TSV, as it was saved. Its columns may be in any order."),
    )
    pasted = NoteField(
        label=_("Or paste rows"),
        required=False,
        strip=False,
        max_length=MOST_PASTED,
        help_text=_("Copy them from a spreadsheet, together with the row of column names."),
    )
    typed = RowsField(
        {key: field for key, field in cell_fields(number_required=True).items() if key in TYPED},
        max_rows=MOST_TYPED,
        label=_("Or type a few"),
        required=False,
    )
    commit = forms.BooleanField(label=_("Commit it at once, if nothing is wrong"), required=False)

    def prepare(self) -> None:
        used, typed = keys_for(self.subject.book), self.choices_of("typed")
        typed.columns = typed.widget.columns = {
            key: field for key, field in typed.columns.items() if key in used
        }
        typed.help_text = _("Weights are in %(unit)s.") % {"unit": self.subject.unit}
        if self.subject.listing:
            editor = link(action_url(correct_row, self.subject), _("Correct its rows one by one"))
            self.fields["add"].help_text = format_html("{} {}", _("A list is in preview."), editor)
        else:
            self.fields["add"].widget = forms.HiddenInput()

    def prepare_page(self) -> None:
        trucks = self.subject.declaration.arrivals.exclude(state=Arrival.State.VOID)
        self.initial["commit"] = trucks.filter(listing=Arrival.Listing.COMMITTED).exists()
        self.initial["typed"] = [{key: cell_of(piece, key) for key in TYPED} for piece in self.retyped]

    def as_checked(self, reply: Any) -> Phrase:
        return list_as_checked(reply)

    def read_again_at(self, subject: Any) -> str:
        return "" if self.cleaned_data.get("add") else list_page(subject)

    @cached_property
    def retyped(self) -> list[ListedPiece]:
        """The list in preview, if the table can show all of it, so that sending it again loses nothing."""
        if not 0 < self.subject.rows.count() <= MOST_TYPED:
            return []
        draft = Draft.of(self.subject)
        pieces = [replace(piece, row=row) for row, piece in enumerate(draft.readable, 1)]
        shown = [ListedPiece(one.row, **{key: getattr(one, key) for key in TYPED}) for one in pieces]
        of_file = draft.problems or draft.totals or draft.facts or draft.gaps
        has_more = of_file or any(row.pinned or row.placed for row in draft.stored)
        return pieces if pieces == shown and not has_more else []

    def clean(self) -> dict[str, Any]:
        """A page sends back the rows that it showed, which alone are no second list."""
        inputs, typed = self.cleaned_data, self.cleaned_data.get("typed", [])
        shown = self.retyped if typed and "typed.number" in self.data else []
        if not shown:
            return inputs
        other = inputs.get("file") or inputs.get("pasted", "").strip()
        is_unchanged = _typed_pieces(typed[: len(shown)]) == shown
        if is_unchanged and (other or (inputs.get("add") and typed[len(shown) :])):
            inputs["typed"] = typed[len(shown) :]
        elif is_unchanged and len(typed) == len(shown):
            inputs["add"] = False
            if not inputs.get("commit") and not self.errors:
                self.add_error("file", UNCHANGED)
        return inputs


@arrivals.action(
    _("Enter the packing list"),
    name="packing-list",
    done=_("Packing list entered"),
    by=UNTIL_COMMITTED,
    states=(Arrival.State.LOGGED,),
    form=PackingListForm,
    help=_(
        "You then see every problem, and can correct each row; nothing is in stock until you commit. "
        "What a row leaves blank is taken from the arrival."
    ),
    remedy=put_right_by(ITSELF, "correct-row", "void"),
)
def enter_packing_list(
    actor: Actor,
    arrival: Arrival,
    *,
    file: Any = None,
    pasted: str = "",
    typed: Sequence[dict[str, Any]] = (),
    add: bool = False,
    commit: bool = False,
    listed: PackingList | None = None,
) -> Reply:
    """A caller that has read the file already gives this arrival's part of it as `listed`."""
    listed = listed or _read(arrival, file, pasted, typed)
    draft = Draft.of(arrival) if add else Draft.blank(arrival)
    listed = draft.form.with_older_dates_noted(listed)
    draft.add(listed)
    reply = check_draft(arrival, draft, actor.day).reply(arrival)
    if file:
        attach(actor, arrival, _("Packing list"), file)
    if commit and listed.second_looks:
        return _kept_in_preview(arrival, reply, list(map(Problem, listed.second_looks)))
    return _committed(actor, arrival, reply) if commit else reply


def _read(arrival: Arrival, file: Any, pasted: str, typed: Sequence[dict[str, Any]]) -> PackingList:
    if sum(map(bool, (file, pasted.strip(), typed))) != 1:
        raise Refusal(Phrase("Give the list in one way: a file, pasted rows or typed rows."), field="file")
    if typed:
        return PackingList(_typed_pieces(typed), [], [])
    return list_for(arrival, read_upload(arrival.book, file, pasted, arrival.producer, arrival.brand))


def _typed_pieces(typed: Sequence[dict[str, Any]]) -> list[ListedPiece]:
    return [with_cells(ListedPiece(row, ""), cells) for row, cells in enumerate(typed, 1)]


def _kept_in_preview(arrival: Arrival, entered: Reply, reasons: Sequence[Problem]) -> Reply:
    why = " ".join(map(str, reasons[:REASONS_SHOWN]))
    message = Phrase("The list is kept in preview, and not committed. %(why)s", why=why)
    problems = [problem.explain() for problem in reasons]
    return Reply(arrival, message, entered.data | {"committed": False, "not_committed": problems}, warns=True)


def _committed(actor: Actor, arrival: Arrival, entered: Reply) -> Reply:
    # The commit reads the arrival afresh, and runs in a savepoint of its own.
    arrival.save()
    try:
        done = commit_list(actor, arrival)
    except Refusal as refusal:
        return _kept_in_preview(arrival, entered, refusal.problems)
    return Reply(arrival, done.message, entered.data | done.data | {"committed": True}, warns=done.warns)
