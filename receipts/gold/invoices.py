"""The VAT invoice for gold that was bought through delivery and is now taken out."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DECIDE
from exchange.market.prices import known_price
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from exchange.participants.models import the_exchange
from receipts.gold.bought_part import bought_weight
from receipts.gold.drawing import draw_on_purchases
from receipts.gold.models import Draw, Invoice
from receipts.gold.over_short_invoices import follow_over_short
from receipts.gold.shipping import rules_of
from receipts.outbound.application import outbounds
from receipts.outbound.models import Outbound
from receipts.outbound.restating import restated
from rulebook.contracts import nearest_contract
from rulebook.errors import Refusal
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from rulebook.working import Citation, Working
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT, Wait
from toolkit.actors import Actor, Who
from toolkit.clock import DAY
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
TAKEN_OUT = (*Outbound.CONFIRMED, Outbound.State.SPOT_TAKEN)


def _citation(outbound: Outbound) -> Citation:
    return outbound.book.cite(rules_of(outbound).vat_invoice, readings=("R15",))


def _over_short_payment(actor: Actor, outbound: Outbound, over: Decimal) -> Decimal:
    """Priced here, since the over-shorts of bought and other gold may cancel out and leave no settlement."""
    if not over:
        return Decimal(0)
    assert outbound.notified_on
    settlement = OverShort.objects.filter(**about(outbound)).first()
    if settlement:
        price = settlement.price
    else:
        day = calendar().trading_day_on_or_before(outbound.notified_on - DAY)
        price = known_price(actor, nearest_contract(outbound.product, day, calendar()).code, day)
    if price is None:
        message = Phrase("%(settlement)s still waits for its price.", settlement=settlement or outbound)
        raise Refusal(message, citation=_citation(outbound))
    return to_fen(over * price)


def _reinvoice_the_rest(actor: Actor, outbound: Outbound) -> None:
    if outbound.book.bullion and (settlement := OverShort.objects.filter(**about(outbound)).first()):
        follow_over_short(actor, settlement)


@outbounds.action(
    _("Work out the VAT invoice"),
    name="invoice",
    done=_("VAT invoice worked out"),
    by=Who(
        Phrase("exchange staff, for gold taken out by a general VAT taxpayer"),
        lambda actor, outbound: EXCHANGE.includes(actor, outbound) and bool(outbound.general_taxpayer),
    ),
    states=TAKEN_OUT,
    help=_("Do it again after a purchase is entered late."),
    remedy=put_right_by("invoice", "gold-purchases/correct", "correct-weight"),
)
def work_out_invoice(actor: Actor, outbound: Outbound) -> Invoice:
    draws = draw_on_purchases(actor, outbound)
    _reinvoice_the_rest(actor, outbound)
    if not draws:
        message = Phrase("No purchase through delivery is recorded for this gold, so it has no VAT invoice.")
        raise Refusal(message, citation=_citation(outbound))
    invoice, _new = Invoice.objects.update_or_create(
        outbound=outbound,
        buyer=outbound.owner,
        product=outbound.product,
        defaults=_figures(actor, outbound, draws),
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
    _reinvoice_the_rest(actor, outbound)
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
    if not (draws and outbound.state in TAKEN_OUT):
        Invoice.objects.update_or_create({"withdrawn_on": actor.day}, pk=invoice.pk)
        text = _("The VAT invoice was withdrawn after a correction.")
    else:
        try:
            figures = _figures(actor, outbound, draws)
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


def _figures(actor: Actor, outbound: Outbound, draws: Sequence[Draw]) -> dict[str, object]:
    assert outbound.weight
    assert outbound.handed_over_on
    covered, citation = sum((draw.quantity for draw in draws), Decimal(0)), _citation(outbound)
    quantity = bought_weight(outbound, covered, outbound.weight)
    over_short = _over_short_payment(actor, outbound, quantity - covered)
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
        and outbound.state in TAKEN_OUT
        and outbound.draws.exists()
        and not _standing().filter(outbound=outbound).exists()
    ):
        yield Wait(_("Work out the VAT invoice"), None, TO_DECIDE, work_out_invoice, otherwise=LAST_RESORT)
