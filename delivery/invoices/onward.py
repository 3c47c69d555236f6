"""Where the seller invoices the exchange, the exchange invoices the buyer."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from delivery.invoices.models import Invoice
from delivery.invoices.services import TRACKED, SentForm, State, invoices
from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.deadlines.periods import TO_ANSWER
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, Role, party
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT, Wait
from toolkit.actors import Actor, Who

THE_EXCHANGE_AS_RECEIVER = Who(
    Phrase("exchange staff, where the seller invoices the exchange"),
    lambda actor, invoice: EXCHANGE.includes(actor, invoice) and invoice.receiver.role == Role.EXCHANGE,
)


def _require_still_to_issue(actor: Actor, invoice: Invoice) -> None:
    if invoice.onward_on:
        raise Refusal(Phrase("It was issued on %(day)s.", day=invoice.onward_on))


@invoices.action(
    _("Record the invoice to the buyer"),
    name="invoice-buyer",
    done=_("The exchange invoiced the buyer"),
    by=THE_EXCHANGE_AS_RECEIVER,
    states=TRACKED,
    check=_require_still_to_issue,
    form=SentForm,
    help=_("It goes through the buyer's member. For gold, the seller gets its settlement copy."),
    remedy=put_right_by("undo-buyers-invoice"),
)
def invoice_buyer(actor: Actor, invoice: Invoice, *, reference: str) -> None:
    invoice.onward_reference, invoice.onward_on = reference, actor.day
    text = Phrase("The exchange has issued invoice %(reference)s to the buyer.", reference=reference)
    notify([invoice.buyer_id, invoice.seller_id], invoice, text)


def _require_issued(actor: Actor, invoice: Invoice) -> None:
    if not invoice.onward_on:
        raise Refusal(Phrase("No invoice to the buyer is recorded."))


@correction(
    invoices,
    _("Say that the buyer's invoice is wrong or missing"),
    name="undo-buyers-invoice",
    by=party(Phrase("the buyer or its member"), "buyer") | THE_EXCHANGE_AS_RECEIVER,
    check=_require_issued,
    costs=for_the_exchange,
)
def undo_buyers_invoice(actor: Actor, invoice: Invoice, asked: Correction) -> None:
    invoice.onward_reference, invoice.onward_on, invoice.exchange_invoices_buyer = "", None, True


@invoices.waits
def _the_exchanges_invoice(invoice: Invoice) -> Iterator[Wait]:
    owed = invoice.exchange_invoices_buyer and not invoice.onward_on
    if owed and invoice.state in (State.CONFIRMED, State.NEVER_GIVEN):
        step = invoice.rule.onward
        due = invoice.after_receipt(step) if step and invoice.state == State.CONFIRMED else TO_ANSWER
        yield Wait(_("Issue the invoice to the buyer"), None, due, invoice_buyer, otherwise=LAST_RESORT)
