"""The VAT invoice for gold that was bought through delivery and is now taken out."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from exchange.participants.models import the_exchange
from receipts.gold.models import Draw, Invoice
from receipts.gold.purchases import draw_on_purchases
from receipts.gold.shipping import rules_of
from receipts.outbound.application import outbounds
from receipts.outbound.models import Outbound
from receipts.outbound.restating import restated
from rulebook.errors import Refusal
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from rulebook.working import Citation, Working
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT, Wait
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock
from toolkit.db.records import about
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.over_short.models import OverShort
from warehouses.over_short.services import repriced
from warehouses.tariffs.models import TaxRate
from warehouses.tariffs.rates import vat_rate
from warehouses.tariffs.services import figure_changed

SIX_PLACES = Decimal("0.000001")


def _citation(outbound: Outbound) -> Citation:
    return outbound.book.cite(rules_of(outbound).vat_invoice, readings=("R15",))


def _over_short_payment(outbound: Outbound) -> Decimal:
    settlement = OverShort.objects.filter(**about(outbound)).first()
    if settlement is None:
        return Decimal(0)
    if settlement.payment is None:
        message = Phrase("%(settlement)s still waits for its price.", settlement=settlement)
        raise Refusal(message, citation=_citation(outbound))
    return -Decimal(settlement.payment.value)  # It is kept as what the owner receives.


@outbounds.action(
    _("Work out the VAT invoice"),
    name="invoice",
    done=_("VAT invoice worked out"),
    by=Who(
        Phrase("exchange staff, for gold taken out by a general VAT taxpayer"),
        lambda actor, outbound: EXCHANGE.includes(actor, outbound) and bool(outbound.general_taxpayer),
    ),
    states=Outbound.CONFIRMED,
    help=_("Do it again after a purchase is entered late."),
    remedy=put_right_by("invoice", "gold-purchases/correct", "correct-weight"),
)
def work_out_invoice(actor: Actor, outbound: Outbound) -> Invoice:
    draws = draw_on_purchases(outbound)
    if not draws:
        message = Phrase("No purchase through delivery is recorded for this gold, so it has no VAT invoice.")
        raise Refusal(message, citation=_citation(outbound))
    invoice, _new = Invoice.objects.update_or_create(
        outbound=outbound, buyer=outbound.owner, product=outbound.product, defaults=_figures(outbound, draws)
    )
    return invoice


@receiver(repriced)
def follow_the_price(actor: Actor, settlement: OverShort, **_signal: Any) -> None:
    if settlement.subject_model is not Outbound:
        return
    for invoice in lock(_standing().filter(outbound__number=settlement.subject_key)):
        _rework(
            actor, invoice, invoice.outbound, _("The VAT invoice was worked out again at a corrected price.")
        )


@receiver(restated)
def follow_a_correction(actor: Actor, outbound: Outbound, **_signal: Any) -> None:
    for invoice in lock(_standing().filter(outbound=outbound)):
        _rework(actor, invoice, outbound, _("The VAT invoice was worked out again after a correction."))


@receiver(figure_changed, sender=TaxRate)
def follow_the_vat_rate(actor: Actor, figure: TaxRate, **_signal: Any) -> None:
    reached = _standing().filter(product=figure.product, outbound__handed_over_on__gte=figure.effective_from)
    for invoice in lock(reached):
        _rework(
            actor, invoice, invoice.outbound, _("The VAT invoice was worked out again after a correction.")
        )


def _standing() -> QuerySet[Invoice]:
    return Invoice.objects.filter(withdrawn_on=None)


def _rework(actor: Actor, invoice: Invoice, outbound: Outbound, text: Text) -> None:
    draws = list(outbound.draws.select_related("purchase").order_by("pk"))
    if not (draws and outbound.state in Outbound.CONFIRMED):
        Invoice.objects.update_or_create({"withdrawn_on": actor.day}, pk=invoice.pk)
        text = _("The VAT invoice was withdrawn after a correction.")
    else:
        try:
            figures = _figures(outbound, draws)
        except Refusal:
            # A withdrawn VAT rate must not stop the import of prices.
            text = _("A price was corrected, but there is no VAT rate to work the invoice out again.")
        else:
            reworked, _new = Invoice.objects.update_or_create(figures, pk=invoice.pk)
            if _totals(reworked) == _totals(invoice):
                return
    record(actor, invoice, text)
    notify([invoice.buyer_id, the_exchange().pk], invoice, text)


def _totals(invoice: Invoice) -> tuple[Decimal, ...]:
    return invoice.quantity, invoice.amount.value, invoice.tax.value


def _figures(outbound: Outbound, draws: Sequence[Draw]) -> dict[str, object]:
    """Where purchases cover only part of the gold, that part bears its share of the over-short."""
    assert outbound.weight
    assert outbound.handed_over_on
    covered, citation = sum(draw.quantity for draw in draws), _citation(outbound)
    quantity = (outbound.weight * covered / outbound.quantity).quantize(SIX_PLACES, ROUND_HALF_UP)
    over_short = to_fen(_over_short_payment(outbound) * covered / outbound.quantity)
    rate = vat_rate(outbound.product, outbound.handed_over_on)
    # Rounded for show only: the amount is worked out from the exact price.
    exact = (sum(draw.payment for draw in draws) + over_short) / quantity / (1 + rate)
    unit_price, amount = exact.quantize(SIX_PLACES, ROUND_HALF_UP), to_fen(quantity * exact)
    weighed, taxed = (Phrase("Quantity taken out"), quantity), (Phrase("VAT rate"), rate)
    return {
        "withdrawn_on": None,
        "quantity": quantity,
        "unit_price": Working(
            unit_price,
            Phrase("(delivery payments, last in first out + over-short payment) ÷ quantity ÷ (1 + VAT rate)"),
            (*map(_payment_line, draws), (Phrase("Over-short payment"), over_short), weighed, taxed),
            citation,
        ),
        "amount": Working(
            amount, Phrase("quantity × unit price"), (weighed, (Phrase("Unit price"), unit_price)), citation
        ),
        "tax": Working(
            to_fen(amount * rate), Phrase("amount × VAT rate"), ((Phrase("Amount"), amount), taxed), citation
        ),
    }


def _payment_line(draw: Draw) -> tuple[Phrase, object]:
    label = Phrase(
        "%(purchase)s: %(quantity)s at %(price)s",
        purchase=draw.purchase,
        quantity=draw.quantity,
        price=draw.purchase.price,
    )
    return label, to_fen(draw.payment)


@outbounds.waits
def _waits(outbound: Outbound) -> Iterator[Wait]:
    if (
        outbound.general_taxpayer
        and outbound.state in Outbound.CONFIRMED
        and outbound.draws.exists()
        and not _standing().filter(outbound=outbound).exists()
    ):
        yield Wait(_("Work out the VAT invoice"), None, TO_DECIDE, work_out_invoice, otherwise=LAST_RESORT)
