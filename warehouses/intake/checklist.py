"""What no figure can show, and staff must see for themselves and sign for."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django import forms
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema.base import all_for_origin
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField
from warehouses.intake.models import Arrival
from warehouses.intake.process import THE_WAREHOUSE, arrivals


@dataclass(frozen=True)
class Check:
    key: str
    text: Phrase
    citation: Citation
    repack: bool = False


def checks_for(arrival: Arrival) -> list[Check]:
    book, storage = arrival.book, arrival.book.warehouse
    checks = [
        Check(check.key, check.phrase, book.cite(check), check.on_failure == "repack")
        for check in all_for_origin(book.goods.checklist, arrival.origin)
        if check.form in (None, *arrival.forms)
    ]
    if storage.indoors:
        checks.append(Check("indoors", Phrase("The goods are stored indoors"), book.cite(storage.indoors)))
    if share := storage.opened_share:
        text = Phrase("%(percent)s%% of the bales were opened, looked at and sewn up", percent=share.percent)
        checks.append(Check("opened_share", text, book.cite(share)))
    return checks


def unsigned_checks(arrival: Arrival) -> Iterator[Problem]:
    for check in checks_for(arrival):
        if check.key not in arrival.signed:
            yield Problem(Phrase("Not signed for: %(check)s.", check=check.text), citation=check.citation)


class ChecksField(forms.MultipleChoiceField):
    def __init__(self) -> None:
        widget = forms.CheckboxSelectMultiple()
        super().__init__(label=_("I have seen for myself that"), widget=widget, required=False)


class ChecklistForm(ActionForm):
    private = ("checks",)

    checks = ChecksField()
    note = NoteField(label=_("Note"), required=False, help_text=_("For example, what was repacked."))

    def due(self) -> list[Check]:
        return checks_for(self.subject)

    def prepare(self) -> None:
        self.choices_of("checks").choices = [(check.key, check.text) for check in self.due()]


def _needs_signing(actor: Actor, arrival: Arrival) -> None:
    if not any(unsigned_checks(arrival)):
        raise Refusal(Phrase("Nothing is left to sign for."))


@arrivals.action(
    _("Sign the checklist"),
    done=_("Checklist signed"),
    by=THE_WAREHOUSE,
    states=Arrival.MAY_LACK_PAPERS,
    check=_needs_signing,
    form=ChecklistForm,
    help=_("You sign, in your own name, for all the goods that are to go under warrants."),
    remedy=put_right_by("declarations/mark-undeliverable", "issues/withdraw", "issues/recall"),
)
def sign_checklist(actor: Actor, arrival: Arrival, *, checks: Collection[str], note: str = "") -> None:
    due = checks_for(arrival)
    refuse_if_any(failed(check) for check in due if check.key not in checks)
    arrival.signed = [check.key for check in due]


def failed(check: Check) -> Problem:
    if check.repack:
        message = Phrase("Repack the goods until this holds, then sign: %(check)s.", check=check.text)
    else:
        message = Phrase(
            "Goods make no warrant unless this holds: %(check)s. Leave out those that fail, then sign.",
            check=check.text,
        )
    return Problem(message, "checks", check.citation)
