"""The seller records sending an invoice, and the receiver confirms it."""

from datetime import date, time

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.invoices import lateness, margin
from delivery.invoices.models import Invoice
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, acts_for
from rulebook import invoices as rules
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actions.remedies import final, put_right_by
from toolkit.actors import Actor, Who, note_bar
from toolkit.clock import DAY
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, ReasonForm

invoices = Process(
    Invoice, ends=(Invoice.State.CONFIRMED, Invoice.State.NEVER_GIVEN, Invoice.State.UNTRACKED)
)
State = Invoice.State


def _answers_for_the_seller(actor: Actor, invoice: Invoice) -> bool:
    """The member that settled the sale bears the margin and the late fee, even once its client has left."""
    return acts_for(actor, invoice.seller, invoice) or actor.party_id == invoice.member_id != invoice.buyer_id


def _acts_for_the_receiver(actor: Actor, invoice: Invoice) -> bool:
    if not acts_for(actor, invoice.receiver, invoice):
        return False
    if actor.party_id == invoice.member_id != invoice.receiver_id:
        note_bar(
            Phrase(
                "The seller's member cannot act for the receiver, since the margin is its own "
                "(our reading R26). %(code)s must do this itself, or turn to the exchange.",
                code=invoice.receiver.code,
            )
        )
        return False
    return True


THE_SELLER = Who(Phrase("the seller or its member"), _answers_for_the_seller)
THE_RECEIVER = Who(Phrase("the invoice's receiver or its member"), _acts_for_the_receiver)
THE_PAYEE = Who(Phrase("the payee"), lambda actor, invoice: actor.party_id == invoice.payee_id)
EITHER_SIDE = THE_SELLER | THE_RECEIVER | THE_PAYEE | EXCHANGE
TRACKED = (*Invoice.OPEN, State.CONFIRMED, State.NEVER_GIVEN)
LONGEST_EXTENSION = 90 * DAY


def where_it_has(step: str, who: Who) -> Who:
    """An invoice whose terms lack the step shows no button for it."""
    label = Phrase("%(who)s, where the invoice's terms provide for it", who=who.label)
    return Who(
        label, lambda actor, invoice: bool(getattr(invoice.rule, step)) and who.includes(actor, invoice)
    )


def _time_now() -> time:
    return clock.now().astimezone(clock.ZONE).time().replace(microsecond=0)


def await_again(actor: Actor, invoice: Invoice) -> None:
    invoice.state, invoice.reference = State.AWAITED, ""
    invoice.given_on = invoice.given_at = invoice.release = None
    lateness.assess(actor, invoice)


class SentForm(ActionForm):
    reference = forms.CharField(label=_("Invoice number"), max_length=200, help_text=_("Or several."))


@invoices.action(
    _("Record as sent"),
    done=_("Sent"),
    by=THE_SELLER,
    states=(State.AWAITED,),
    form=SentForm,
    help=_("Late fees stop today, unless the invoice is returned or arrives later."),
    remedy=put_right_by("return", "correct-receipt"),
)
def send(actor: Actor, invoice: Invoice, *, reference: str) -> None:
    invoice.state, invoice.reference, invoice.given_on = State.SENT, reference, actor.day
    invoice.given_at = _time_now()
    lateness.assess(actor, invoice)


class ReceivedForm(ActionForm):
    received_on = DayField(
        label=_("Received on"), required=False, help_text=_("Blank for the day it was sent, or else today.")
    )
    received_at = forms.TimeField(
        label=_("Received at"),
        required=False,
        widget=forms.TimeInput({"type": "time"}),
        help_text=_("Where the hour decides when margin is released. Blank for when it was sent, or now."),
    )


@invoices.action(
    _("Confirm receipt"),
    done=_("Confirmed"),
    by=THE_RECEIVER | EXCHANGE,
    states=(*Invoice.OPEN, State.NEVER_GIVEN),
    form=ReceivedForm,
    help=_("Any margin is released, and the late fee is worked out to the day received."),
    remedy=put_right_by("correct-receipt", "undo-confirmation"),
)
def confirm(
    actor: Actor, invoice: Invoice, *, received_on: date | None = None, received_at: time | None = None
) -> None:
    receive(actor, invoice, received_on or invoice.given_on or actor.day, received_at)
    notify(
        [invoice.seller_id, invoice.member_id],
        invoice,
        Phrase("The invoice was confirmed as received on %(day)s.", day=invoice.given_on),
    )


class CorrectionForm(ReasonForm):
    field_order = ["received_on"]

    received_on = DayField(label=_("Received on"))


@invoices.action(
    _("Correct the day"),
    done=_("Day corrected"),
    by=EXCHANGE,
    states=(State.CONFIRMED,),
    form=CorrectionForm,
    remedy=put_right_by("correct", "correct-receipt"),
)
def correct(actor: Actor, invoice: Invoice, *, received_on: date, reason: str) -> None:
    receive(actor, invoice, received_on)
    text = Phrase("The invoice was confirmed as received on %(day)s.", day=received_on)
    notify([invoice.seller_id, invoice.member_id], invoice, text)


def receive(actor: Actor, invoice: Invoice, day: date, at: time | None = None) -> None:
    if not invoice.opened_on <= day <= actor.day:
        message = Phrase("Give a day from %(first)s to %(last)s.", first=invoice.opened_on, last=actor.day)
        raise Refusal(message, field="received_on")
    if at and day == actor.day and at > _time_now():
        raise Refusal(Phrase("That time has not come yet."), field="received_at")
    if at or day != invoice.given_on:
        invoice.given_at = at or (_time_now() if day == actor.day else None)
    invoice.state, invoice.given_on = State.CONFIRMED, day
    rule = rules.late_rule(invoice.book, invoice.kind)
    if rule and rules.counts_as_never_given(invoice.book, invoice.kind, lateness.days_late(actor, invoice)):
        last = invoice.due_on + rule.bands[-1].to_days * DAY
        message = Phrase("An invoice received after %(day)s counts as never given.", day=last)
        raise Refusal(message, field="received_on", citation=invoice.book.cite(rule))
    lateness.assess(actor, invoice)
    margin.release_when_due(actor, invoice)


@invoices.action(
    _("Return to the seller"),
    name="return",
    done=_("Returned"),
    by=THE_RECEIVER | EXCHANGE,
    states=(State.SENT,),
    form=ReasonForm,
    danger=True,
    help=_("For an invoice that is wrong or never came. It counts as not yet given."),
    remedy=put_right_by("correct-receipt", "confirm"),
)
def return_to_seller(actor: Actor, invoice: Invoice, *, reason: str) -> None:
    await_again(actor, invoice)
    notify(
        [invoice.seller_id, invoice.member_id],
        invoice,
        Phrase("The invoice was returned: %(reason)s", reason=reason),
    )


class ExtensionForm(ReasonForm):
    field_order = ["due_on"]

    due_on = DayField(label=_("New due day"))


@invoices.action(
    _("Extend"),
    done=_("Extended"),
    by=THE_RECEIVER | EXCHANGE,
    states=Invoice.OPEN,
    form=ExtensionForm,
    help=_("Where the buyer's details came late, or the two sides agreed on another day."),
    remedy=put_right_by("undo-extension"),
)
def extend(actor: Actor, invoice: Invoice, *, due_on: date, reason: str) -> None:
    move_due_day(actor, invoice, due_on)


def move_due_day(actor: Actor, invoice: Invoice, due_on: date) -> None:
    first, last = invoice.due_on + DAY, invoice.due_on + LONGEST_EXTENSION
    if not first <= due_on <= last:
        raise Refusal(
            Phrase("Give a day from %(first)s to %(last)s.", first=first, last=last), field="due_on"
        )
    invoice.extended_to = due_on
    lateness.assess(actor, invoice)


def _require_penalty_paid(_actor: Actor, invoice: Invoice) -> None:
    if not invoice.margin_held:
        raise Refusal(Phrase("No margin is held."))
    if invoice.awaits_vat_rate or lateness.unpaid(invoice).exists():
        raise Refusal(Phrase("The margin is held until the penalty is paid."))


class ReleaseForm(ActionForm):
    reason = NoteField(label=_("Reason"), required=False, help_text=_("Needed where no penalty is set."))


@invoices.action(
    _("Release the margin"),
    done=_("Margin released"),
    by=EXCHANGE,
    states=(State.NEVER_GIVEN,),
    check=_require_penalty_paid,
    form=ReleaseForm,
    remedy=final(Phrase("The margin is the member's own money, and nothing is left for it to secure.")),
)
def release_margin(actor: Actor, invoice: Invoice, *, reason: str = "") -> None:
    if not (reason or rules.late_rule(invoice.book, invoice.kind)):
        message = Phrase(
            "No invoice came, and no penalty is set. Set one in the invoice terms, or say why none is owed."
        )
        raise Refusal(message, field="reason")
    margin.give_back(actor, invoice)


def _require_overdue(actor: Actor, invoice: Invoice) -> None:
    if rules.late_rule(invoice.book, invoice.kind):
        raise Refusal(Phrase("Its rulebook sets the day from which it counts as never given."))
    if actor.day <= invoice.due_on:
        raise Refusal(Phrase("The seller has until %(day)s.", day=invoice.due_on))


@invoices.action(
    _("Find that it was never given"),
    done=_("Counts as never given"),
    by=EXCHANGE,
    states=(State.AWAITED,),
    check=_require_overdue,
    form=ReasonForm,
    danger=True,
    help=_(
        "For an overdue invoice whose rulebook sets no late charge. Any margin stays held until released."
    ),
    remedy=put_right_by("confirm", "correct-receipt"),
)
def find_never_given(actor: Actor, invoice: Invoice, *, reason: str) -> None:
    invoice.state = State.NEVER_GIVEN
