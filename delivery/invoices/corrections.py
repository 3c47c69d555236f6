"""Either side can contest what the other recorded of an invoice, and an invoice follows its price."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.handover.repricing import Repriced, repriced
from delivery.invoices import lateness, margin
from delivery.invoices.models import Invoice
from delivery.invoices.services import (
    EITHER_SIDE,
    TRACKED,
    State,
    await_again,
    invoices,
    receive,
    where_it_has,
)
from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.models import ZERO
from exchange.market.prices import prices_changed
from exchange.notices.services import notify
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.records import Record, about
from toolkit.forms.fields import DayField, NumberField
from toolkit.timeline import record
from warehouses.tariffs.models import TaxRate
from warehouses.tariffs.services import figure_changed


def _bearer(invoice: Invoice, _inputs: dict[str, Any]) -> Participant:
    """Where the seller pays the late fee and its member the margin, neither can agree for both."""
    return invoice.member if invoice.payer_id == invoice.member_id else the_exchange()


def tell_the_members(invoice: Invoice, asked: Correction) -> None:
    """Those of the day of the sale: the money is theirs, whoever has the clients now."""
    asked.told.add(*{invoice.member, invoice.payee} - {the_exchange()})


class ReceiptForm(CorrectionForm):
    received_on = DayField(label=_("Received on"))

    def prepare_page(self) -> None:
        if self.subject:
            self.fields["received_on"].initial = self.subject.given_on


def _costs(invoice: Invoice, inputs: dict[str, Any]) -> Participant:
    if invoice.state == State.CONFIRMED and inputs["received_on"] > invoice.given_on:
        return _bearer(invoice, inputs)
    # A member that both sides share could otherwise agree to the release of its own margin (R26).
    return the_exchange() if invoice.receiver.member_id == invoice.member_id else invoice.receiver


@correction(
    invoices,
    _("Say when it was really received"),
    name="correct-receipt",
    by=EITHER_SIDE,
    states=TRACKED,
    form=ReceiptForm,
    costs=_costs,
)
def correct_receipt(actor: Actor, invoice: Invoice, asked: Correction, *, received_on: date) -> None:
    if (invoice.state, invoice.given_on) == (State.CONFIRMED, received_on):
        raise Refusal(Phrase("That is what is recorded."), field="received_on")
    tell_the_members(invoice, asked)
    receive(actor, invoice, received_on)


@correction(
    invoices,
    _("Undo the confirmation"),
    name="undo-confirmation",
    by=EITHER_SIDE,
    states=(State.CONFIRMED,),
    costs=_bearer,
)
def undo_confirmation(actor: Actor, invoice: Invoice, asked: Correction) -> None:
    tell_the_members(invoice, asked)
    await_again(actor, invoice)


class ShorterForm(CorrectionForm):
    due_on = DayField(label=_("New due day"), required=False, help_text=_("Blank for the usual day."))


def _require_extended(actor: Actor, invoice: Invoice) -> None:
    if not invoice.extended_to:
        raise Refusal(Phrase("It has not been extended."))


@correction(
    invoices,
    _("Undo the extension"),
    name="undo-extension",
    by=EITHER_SIDE,
    check=_require_extended,
    form=ShorterForm,
    costs=_bearer,
)
def undo_extension(actor: Actor, invoice: Invoice, asked: Correction, *, due_on: date | None = None) -> None:
    if due_on and due_on >= invoice.due_on:
        raise Refusal(Phrase("Give a day before %(day)s.", day=invoice.due_on), field="due_on")
    tell_the_members(invoice, asked)
    invoice.extended_to = due_on
    lateness.assess(actor, invoice)


class MarginForm(CorrectionForm):
    percent = NumberField(label=_("Margin (%)"), min_value=1, max_value=100, decimal_places=2)


@correction(
    invoices,
    _("Set the margin's rate"),
    name="set-margin",
    by=where_it_has("margin", EITHER_SIDE),
    states=Invoice.OPEN,
    form=MarginForm,
    costs=for_the_exchange,
    help=_("The exchange decides. An excess goes back at once, and more is taken as the day ends."),
)
def set_margin(actor: Actor, invoice: Invoice, asked: Correction, *, percent: Decimal) -> None:
    rule = invoice.rule.margin
    if rule and percent < rule.minimum_percent:
        message = Phrase("The margin must be at least %(percent)s%%.", percent=rule.minimum_percent)
        raise Refusal(message, field="percent", citation=invoice.book.cite(rule))
    tell_the_members(invoice, asked)
    invoice.margin_percent = percent
    margin.restate(actor, invoice)


@receiver(prices_changed)
def follow_the_margins_price(actor: Actor, days: set[date], **_signal: Any) -> None:
    for found in Invoice.objects.filter(state__in=Invoice.OPEN, margin_priced_on__in=days).order_by("pk"):
        with invoices.changing(actor, found) as invoice:
            margin.restate(actor, invoice)


@receiver(repriced)
def follow_the_payment(actor: Actor, subject: Record, sales: Sequence[Repriced], **_signal: Any) -> None:
    """Invoices were opened in the order of their settlements, one for each seller, buyer and price."""
    alike = defaultdict(list)
    for sale in sales:
        alike[sale.settlement.seller_id, sale.settlement.buyer_id, sale.settlement.price].append(sale)
    opened = Invoice.objects.filter(**about(subject)).order_by("pk")
    for found, some in zip(opened, alike.values(), strict=False):
        figures = some[0].price, sum((sale.payment for sale in some), ZERO)
        if figures == (found.price, found.payment):
            continue
        with invoices.changing(actor, found) as invoice:
            invoice.price, invoice.payment = figures
            margin.restate(actor, invoice)
            if invoice.late_charge:
                lateness.assess(actor, invoice)
            text = Phrase(
                "After a corrected price, the invoice is for %(amount)s CNY.",
                amount=f"{invoice.payment:,.2f}",
            )
            record(actor, invoice, text)
            notify([invoice.seller_id, invoice.receiver_id], invoice, text)


@receiver(figure_changed, sender=TaxRate)
def follow_the_vat_rate(actor: Actor, figure: TaxRate, **_signal: Any) -> None:
    if figure.kind != TaxRate.Kind.VAT:
        return
    reached = Invoice.objects.filter(product=figure.product, opened_on__gte=figure.effective_from)
    for found in reached.filter(state=State.NEVER_GIVEN).order_by("pk"):
        with invoices.changing(actor, found) as invoice:
            before = invoice.late_charge and invoice.late_charge.value
            lateness.assess(actor, invoice)
            if invoice.late_charge and invoice.late_charge.value != before:
                amount = f"{invoice.late_charge.value:,.2f}"
                text = Phrase("At the VAT rate now set, the penalty is %(amount)s CNY.", amount=amount)
                notify([invoice.payer_id, invoice.payee_id], invoice, text)
