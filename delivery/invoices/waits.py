from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy as _

from delivery.invoices import lateness, margin
from delivery.invoices.models import Invoice
from delivery.invoices.services import State, confirm, invoices, release_margin, send
from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER, TO_DO_THE_WORK
from exchange.participants.access import Role
from rulebook import invoices as rules
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.waits import LAST_RESORT, RUNS_OUT, Wait
from toolkit.clock import DAY


@invoices.waits
def _margin(invoice: Invoice) -> Iterator[Wait]:
    if invoice.release:
        yield Wait(None, due=invoice.release, then=margin.give_back)
    if invoice.needs_margin and (day := margin.margin_day(invoice)):
        if invoice.margin is None or invoice.margin_short:
            yield Wait(None, due=day, then=margin.hold)
        if invoice.margin_short:
            label = _("Pay into the reserve: it is short of the invoice margin")
            yield Wait(label, invoice.member_id, day, otherwise=RUNS_OUT)


def _day_to_confirm(invoice: Invoice, given: date) -> Working[date] | date:
    step = invoice.rule.confirmation
    return invoice.after_receipt(step) if step else calendar().add_working_days(given, 1)


@invoices.waits
def _the_invoice(invoice: Invoice) -> Iterator[Wait]:
    if invoice.state == State.AWAITED and not invoice.awaits_details:
        runs_out = rules.late_rule(invoice.book, invoice.kind)
        otherwise = RUNS_OUT if runs_out else ("find-never-given",)
        yield Wait(_("Send the invoice"), invoice.seller_id, invoice.due, send, otherwise=otherwise)
        if runs_out:
            yield Wait(None, due=invoice.due_on + DAY, then=lateness.assess)
    elif invoice.state == State.SENT and invoice.given_on:
        label, next_day = _("Confirm the invoice"), _day_to_confirm(invoice, invoice.given_on)
        if invoice.receiver.role == Role.EXCHANGE:
            yield Wait(label, None, next_day, confirm, otherwise=LAST_RESORT)
        else:
            yield Wait(
                label, invoice.receiver_id, next_day, confirm, otherwise=("correct-receipt", "confirm")
            )
    elif invoice.awaits_vat_rate:
        task = Phrase(
            "Set the VAT rate of %(product)s for %(day)s: an invoice penalty waits for it",
            product=invoice.product,
            day=invoice.opened_on,
        )
        yield Wait(task, None, TO_ANSWER, otherwise=LAST_RESORT)
        yield Wait(None, due=invoice.due_on, then=lateness.assess)
    elif invoice.margin_held and invoice.state == State.NEVER_GIVEN:
        label = _("Release the invoice margin once the penalty is paid")
        yield Wait(label, None, TO_DO_THE_WORK, release_margin, otherwise=LAST_RESORT)
