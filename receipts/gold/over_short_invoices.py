"""Who invoices gold's over-short: the owner with an ordinary invoice, the exchange with its own kind."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_OWNER
from receipts.gold.bought_part import bought_weight
from receipts.gold.models import OverShortInvoice
from receipts.outbound.models import Outbound
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT, Wait
from toolkit.actors import Actor, current_actor
from toolkit.forms.base import ActionForm
from toolkit.timeline import record
from warehouses.over_short.models import OverShort

State, Kind = OverShortInvoice.State, OverShortInvoice.Kind
invoices = Process(OverShortInvoice, ends=(State.GIVEN, State.VOID))


@receiver(post_save, sender=OverShort)
def _follow_every_change(instance: OverShort, raw: bool, **_signal: Any) -> None:
    if not raw and instance.book.bullion:
        follow_over_short(current_actor(), instance)


def _paid_to_the_owner(settlement: OverShort) -> Decimal:
    """Less the part for delivered gold, which goes on the VAT invoice."""
    if settlement.state != OverShort.State.CHARGED:
        return Decimal(0)
    assert settlement.payment
    assert settlement.price is not None
    paid = Decimal(settlement.payment.value)
    if settlement.subject_model is Outbound:
        outbound = settlement.subject
        if covered := sum(outbound.draws.values_list("quantity", flat=True)):
            over = bought_weight(outbound, covered, settlement.measured) - covered
            paid += to_fen(over * settlement.price)
    return paid


def follow_over_short(actor: Actor, settlement: OverShort) -> None:
    """An invoice that was given for another amount must be given again."""
    paid, found = (
        _paid_to_the_owner(settlement),
        OverShortInvoice.objects.filter(over_short=settlement).first(),
    )
    book, kind = settlement.book, Kind.ORDINARY if paid > 0 else Kind.SETTLEMENT
    amount = Working(
        abs(paid),
        Phrase("The over-short payment, less any part that is for gold bought through delivery"),
        ((Phrase("Over-short payment"), abs(settlement.payment.value) if settlement.payment else paid),),
        book.cite(book.over_short_settlement),
    )
    if found is None:
        if paid:
            new = OverShortInvoice(
                over_short=settlement,
                owner=settlement.owner,
                product=settlement.product,
                kind=kind,
                amount=amount,
            )
            invoices.open(actor, new, _("The over-short is to be invoiced"))
    elif found.amount.value != amount.value or (paid and found.kind != kind):
        with invoices.changing(actor, found) as invoice:
            if invoice.invoice_number:
                text = Phrase(
                    "The over-short has changed, so invoice %(number)s no longer stands.",
                    number=invoice.invoice_number,
                )
                record(actor, invoice, text)
                notify([invoice.owner_id], invoice, text)
            invoice.amount, invoice.kind = amount, kind if paid else invoice.kind
            _reset(invoice, State.DUE if paid else State.VOID)


def _reset(invoice: OverShortInvoice, state: str) -> None:
    invoice.state, invoice.invoice_number, invoice.given_on = state, "", None


class NumberForm(ActionForm):
    invoice_number = forms.CharField(label=_("Invoice number"), max_length=60)


@invoices.action(
    _("Record the invoice"),
    name="record",
    done=_("Invoice recorded"),
    by=EXCHANGE,
    states=(State.DUE,),
    form=NumberForm,
    help=_("Once the exchange has received it, or has passed its own on through the member."),
    remedy=put_right_by("deny"),
)
def record_invoice(actor: Actor, invoice: OverShortInvoice, *, invoice_number: str) -> None:
    invoice.state, invoice.invoice_number, invoice.given_on = State.GIVEN, invoice_number, actor.day
    text = Phrase("Invoice %(number)s is on record for the over-short.", number=invoice_number)
    notify([invoice.owner_id], invoice, text)


@correction(
    invoices,
    _("Say that this invoice was not given"),
    name="deny",
    by=THE_OWNER | EXCHANGE,
    states=(State.GIVEN,),
    costs=for_the_exchange,
    remedy=put_right_by("corrections/withdraw", "record"),
)
def deny_invoice(actor: Actor, invoice: OverShortInvoice, asked: Correction) -> None:
    _reset(invoice, State.DUE)


@invoices.waits
def _waits(invoice: OverShortInvoice) -> Iterator[Wait]:
    if invoice.state != State.DUE:
        return
    if invoice.kind == Kind.ORDINARY:
        label = _("Give the exchange an ordinary invoice for the over-short")
        yield Wait(label, invoice.owner_id, TO_DECIDE, otherwise=("record",))
    else:
        label = _("Make out the gold settlement invoice for the over-short")
        yield Wait(label, None, TO_DECIDE, record_invoice, otherwise=LAST_RESORT)
