"""The buyer says what the invoice is to be made out to. Late or wrong details give the seller more time."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.invoices import lateness
from delivery.invoices.corrections import tell_the_members
from delivery.invoices.models import Invoice
from delivery.invoices.services import (
    EITHER_SIDE,
    THE_RECEIVER,
    THE_SELLER,
    TRACKED,
    State,
    invoices,
    move_due_day,
    where_it_has,
)
from exchange.calendar.current import calendar
from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from exchange.participants.models import Participant, the_exchange
from rulebook import invoices as rules
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import ITSELF, put_right_by
from toolkit.actions.waits import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, DayField, NoteField


class DetailsForm(ActionForm):
    name = forms.CharField(label=_("Name on the invoice"), max_length=120)
    taxpayer_number = CodeField(label=_("Taxpayer number"), min_length=15, max_length=20)
    further = NoteField(
        label=_("Further details"), required=False, help_text=_("Address, telephone, bank and account.")
    )

    def prepare_page(self) -> None:
        if self.subject:
            self.fields["name"].initial = self.subject.buyer.name


@invoices.action(
    _("Give the invoicing details"),
    name="give-details",
    done=_("Invoicing details given"),
    by=where_it_has("buyers_details", THE_RECEIVER),
    states=Invoice.OPEN,
    form=DetailsForm,
    help=_("Details given or changed after their last day give the seller as many more working days."),
    remedy=put_right_by(ITSELF, "undo-extension"),
)
def give_details(
    actor: Actor, invoice: Invoice, *, name: str, taxpayer_number: str, further: str = ""
) -> None:
    details = " · ".join(filter(None, (name, taxpayer_number, further)))
    if details == invoice.buyers_details:
        raise Refusal(Phrase("That is what is recorded."), field="taxpayer_number")
    invoice.buyers_details = details
    _note_as_given(actor, invoice, actor.day)


def _note_as_given(actor: Actor, invoice: Invoice, day: date) -> None:
    invoice.details_on = day
    if (later := _put_off_to(invoice, day)) > invoice.due_on:
        invoice.extended_to = later
    lateness.assess(actor, invoice)
    text = Phrase("The buyer gave its invoicing details. The invoice is due on %(day)s.", day=invoice.due_on)
    notify([invoice.seller_id, invoice.member_id], invoice, text)


def _put_off_to(invoice: Invoice, given: date) -> date:
    days, asked = calendar(), invoice.details_due
    usual = rules.due_day(invoice.book, days, invoice.kind, invoice.runs_from)
    assert asked
    assert usual
    day, due = asked.value, usual.value
    while day < given:
        day, due = days.add_working_days(day, 1), days.add_working_days(due, 1)
    return due


def _require_missing(actor: Actor, invoice: Invoice) -> None:
    due = invoice.details_due
    assert due
    if invoice.details_on or invoice.details_missed_on:
        raise Refusal(Phrase("The details are already recorded as given, or as missing."))
    if actor.day <= due.value:
        raise Refusal(Phrase("The buyer has until %(day)s.", day=due.value), citation=due.citation)


@invoices.action(
    _("Say that the details have not come"),
    name="miss-details",
    done=_("Invoicing details reported missing"),
    by=where_it_has("buyers_details", THE_SELLER),
    states=(State.AWAITED,),
    check=_require_missing,
    help=_("No late charge is owed until the buyer gives them, or shows that it already has."),
    remedy=put_right_by("give-details", "date-details"),
)
def miss_details(actor: Actor, invoice: Invoice) -> None:
    invoice.details_missed_on = actor.day
    lateness.assess(actor, invoice)
    text = Phrase(
        "The seller says that it has no invoicing details, so no late charge runs. "
        "Give them, or say when you did."
    )
    notify([invoice.buyer_id, invoice.payee_id], invoice, text)


class GivenForm(CorrectionForm):
    given_on = DayField(label=_("Details given on"))


def _require_reported_missing(actor: Actor, invoice: Invoice) -> None:
    if not invoice.details_missed_on:
        raise Refusal(Phrase("The seller has not said that the details are missing."))


@correction(
    invoices,
    _("Say when the details were given"),
    name="date-details",
    by=where_it_has("buyers_details", EITHER_SIDE),
    states=TRACKED,
    check=_require_reported_missing,
    form=GivenForm,
    costs=for_the_exchange,
    help=_("For details given outside the portal. The exchange decides, and the due day follows."),
)
def date_details(actor: Actor, invoice: Invoice, asked: Correction, *, given_on: date) -> None:
    if given_on > actor.day:
        raise Refusal(Phrase("That day has not come yet."), field="given_on")
    tell_the_members(invoice, asked)
    if invoice.details_on and invoice.extended_to == _put_off_to(invoice, invoice.details_on):
        invoice.extended_to = None
    if invoice.state == State.NEVER_GIVEN:
        invoice.state = State.SENT if invoice.given_on else State.AWAITED
    _note_as_given(actor, invoice, given_on)


class LongerForm(CorrectionForm):
    due_on = DayField(label=_("New due day"))


def _gives_the_time(invoice: Invoice, _inputs: object) -> Participant:
    """A client's word does not bind the member that the late fee would go to."""
    return invoice.receiver if invoice.receiver == invoice.payee else the_exchange()


@correction(
    invoices,
    _("Ask for more time"),
    name="ask-for-time",
    by=THE_SELLER | EXCHANGE,
    states=TRACKED,
    form=LongerForm,
    costs=_gives_the_time,
    help=_("Where the buyer's details came late, were wrong, or never came."),
)
def ask_for_time(actor: Actor, invoice: Invoice, asked: Correction, *, due_on: date) -> None:
    tell_the_members(invoice, asked)
    if invoice.state == State.NEVER_GIVEN:
        invoice.state = State.SENT if invoice.given_on else State.AWAITED
    move_due_day(actor, invoice, due_on)


@invoices.waits
def _the_details(invoice: Invoice) -> Iterator[Wait]:
    if invoice.state == State.AWAITED and not invoice.details_on and (due := invoice.details_due):
        label = _("Give the seller your invoicing details")
        ways = ("miss-details", "ask-for-time", "extend")
        yield Wait(label, invoice.buyer_id, due, give_details, otherwise=ways)
