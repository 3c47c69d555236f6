"""What no figure can show, and staff must see for themselves and sign for."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django import forms
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.intake.by_hand import hand_checks
from rulebook.schema import Rulebook
from rulebook.schema.base import all_for_origin
from rulebook.schema.goods import Check as CheckRule
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField
from warehouses.intake.models import Arrival
from warehouses.intake.preview import terms_of
from warehouses.intake.process import THE_WAREHOUSE, arrivals


@dataclass(frozen=True)
class Check:
    key: str
    text: Phrase
    citation: Citation
    repack: bool = False
    optional: bool = False
    """It is due only if the packing list, which has yet to come, does not show it."""


def checks_for(arrival: Arrival) -> list[Check]:
    """Whoever signs for all of these has signed for the arrival."""
    by_hand = (check for check in _by_hand(arrival) if check.key in arrival.by_hand or check.optional)
    return [*_seen_on_arrival(arrival), *by_hand]


def _by_hand(arrival: Arrival) -> list[Check]:
    if not arrival.in_pieces:
        return []
    return [
        Check(check.key, check.text, check.citation, optional=not arrival.listing)
        for check in hand_checks(terms_of(arrival))
    ]


def _seen_on_arrival(arrival: Arrival) -> list[Check]:
    book, storage = arrival.book, arrival.book.warehouse
    checks = [
        Check(check.key, _with_standards(book, check), book.cite(check), check.on_failure == "repack")
        for check in all_for_origin(book.goods.checklist, arrival.origin)
        if check.form in (None, *arrival.forms)
    ]
    if storage.indoors:
        checks.append(Check("indoors", Phrase("The goods are stored indoors"), book.cite(storage.indoors)))
    if share := storage.opened_share:
        text = Phrase("%(percent)s%% of the bales were opened, looked at and sewn up", percent=share.percent)
        checks.append(Check("opened_share", text, book.cite(share)))
    return checks


def _with_standards(book: Rulebook, check: CheckRule) -> Phrase:
    """Nobody can sign that goods meet a standard without being told which."""
    standards = book.goods.standards
    if not (standards and set(check.articles) & set(standards.articles)):
        return check.phrase
    return Phrase("%(check)s (%(standards)s)", check=check.phrase, standards=" / ".join(standards.names))


def unsigned(arrival: Arrival) -> list[Check]:
    return [check for check in checks_for(arrival) if not check.optional and check.key not in arrival.signed]


def unsigned_checks(arrival: Arrival) -> Iterator[Problem]:
    for check in unsigned(arrival):
        yield Problem(Phrase("Not signed for: %(check)s.", check=check.text), citation=check.citation)


def sign(arrival: Arrival, keys: Collection[str]) -> None:
    """What was signed for earlier stands."""
    given = (check.key for check in checks_for(arrival) if check.key in keys)
    arrival.signed = list(dict.fromkeys((*arrival.signed, *given)))


class ChecksField(forms.MultipleChoiceField):
    not_due: Collection[str] = ()
    """A caller may always send the same keys, though this list needs fewer."""

    def valid_value(self, value: str) -> bool:
        return value in self.not_due or super().valid_value(value)

    def __init__(self) -> None:
        widget = forms.CheckboxSelectMultiple()
        super().__init__(label=_("I have seen for myself that"), widget=widget, required=False)


class ChecklistForm(ActionForm):
    private = ("checks",)

    checks = ChecksField()
    note = NoteField(label=_("Note"), required=False, help_text=_("For example, what was repacked."))

    def arrivals(self) -> list[Arrival]:
        return [self.subject]

    def prepare(self) -> None:
        arrivals, field = self.arrivals(), self.choices_of("checks")
        offered = [check for arrival in arrivals for check in checks_for(arrival)]
        due = {check.key for check in offered if not check.optional}
        field.choices = list({check.key: _label(check, is_due=check.key in due) for check in offered}.items())
        assert isinstance(field, ChecksField)
        field.not_due = {check.key for arrival in arrivals for check in _by_hand(arrival)}


def _label(check: Check, *, is_due: bool) -> Phrase:
    if is_due:
        return check.text
    return Phrase("%(check)s (needed only if the packing list will not show it)", check=check.text)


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
    refuse_if_any(failed(check) for check in unsigned(arrival) if check.key not in checks)
    sign(arrival, checks)


def failed(check: Check) -> Problem:
    if check.repack:
        message = Phrase("Repack the goods until this holds, then sign: %(check)s.", check=check.text)
    else:
        message = Phrase(
            "Goods make no warrant unless this holds: %(check)s. Leave out those that fail, then sign.",
            check=check.text,
        )
    message = Phrase("%(rule)s To sign for it, include “%(key)s” in the checks.", key=check.key, rule=message)
    return Problem(message, "checks", check.citation)
