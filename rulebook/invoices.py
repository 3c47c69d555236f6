"""When a seller's invoice is due, and what a missing or late one costs.

`start` is the last trading day for a delivery, and the day money and warrants changed hands for an EFP.
A function answers None where the product's rulebook sets no such rule.
"""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.errors import Refusal
from rulebook.numbers import percent_of, to_fen
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.schema.settlement import InvoiceRule, LateInvoice, MarginRelease
from rulebook.text import Phrase
from rulebook.working import Citation, Working

START_LABELS = {
    "delivery": Phrase("Last trading day"),
    "efp": Phrase("Day money and warrants were exchanged"),
}


@dataclass(frozen=True)
class MarginTerms:
    """Margin is held if no invoice is in by `hour` on `day`, or by that day's close if there is no hour."""

    day: Working[date]
    hour: int | None
    rate: Decimal


def invoice_rule(book: Rulebook, occasion: str) -> InvoiceRule | None:
    """`occasion` is "delivery" or "efp"."""
    return next((rule for rule in book.settlement.invoices if rule.occasion == occasion), None)


def with_rule(book: Rulebook, rule: InvoiceRule) -> Rulebook:
    """The book as it would read with this rule for its occasion, such as one set by notice."""
    others = tuple(one for one in book.settlement.invoices if one.occasion != rule.occasion)
    settlement = book.settlement.model_copy(update={"invoices": (*others, rule)})
    return book.model_copy(update={"settlement": settlement})


def due_day(book: Rulebook, calendar: Calendar, occasion: str, start: date) -> Working[date] | None:
    rule = invoice_rule(book, occasion)
    if rule is None:
        return None
    return deadline(book, calendar, rule, start, label=START_LABELS[occasion], field="start")


def margin_terms(book: Rulebook, calendar: Calendar, occasion: str, start: date) -> MarginTerms | None:
    rule = invoice_rule(book, occasion)
    if rule is None or rule.margin is None:
        return None
    margin = rule.margin
    days = margin.days or 1
    if margin.kind == "delivery_day":
        day, formula = calendar.add_trading_days(start, days), Phrase("Delivery day %(number)s", number=days)
    else:
        day = calendar.add_working_days(start, days)
        formula = Phrase("%(start)s + %(days)s working days", start=start, days=days)
    working = Working(day, formula, ((START_LABELS[occasion], start),), book.cite(margin))
    return MarginTerms(working, margin.hour, margin.minimum_percent / 100)


def margin_held(
    book: Rulebook, occasion: str, price: Decimal, quantity: Decimal, rate: Decimal | None = None
) -> Working[Decimal] | None:
    """On the delivery price, with no premium. `rate` is a higher fraction that the exchange has set."""
    rule = invoice_rule(book, occasion)
    if rule is None or rule.margin is None:
        return None
    citation = book.cite(rule.margin)
    least = rule.margin.minimum_percent / 100
    if rate is not None and rate < least:
        message = Phrase("The margin must be at least %(percent)s%%.", percent=rule.margin.minimum_percent)
        raise Refusal(message, field="rate", citation=citation)
    return margin_at(price, quantity, rate or least, citation)


def margin_at(price: Decimal, quantity: Decimal, rate: Decimal, citation: Citation) -> Working[Decimal]:
    inputs = ((Phrase("Price"), price), (Phrase("Quantity"), quantity), (Phrase("Margin rate"), rate))
    return Working(
        to_fen(price * quantity * rate), Phrase("price × quantity × margin rate"), inputs, citation
    )


def release_day(
    book: Rulebook, calendar: Calendar, rule: MarginRelease, given: date, at: time | None
) -> Working[date]:
    """The day on which an invoice frees the margin. With no time known, it counts as in before the hour."""
    label = Phrase("Invoice received")
    if at is None or at <= time(rule.hour):
        formula = Phrase("The same day, for an invoice in by %(hour)s:00", hour=rule.hour)
        return Working(given, formula, ((label, given),), book.cite(rule))
    return deadline(book, calendar, rule, given, label=label, field="received_on")


def late_rule(book: Rulebook, occasion: str) -> LateInvoice | None:
    rule = invoice_rule(book, occasion)
    return rule.late if rule else None


def counts_as_never_given(book: Rulebook, occasion: str, days_late: int) -> bool:
    """Whether `late_charge` is now the penalty, and no longer a fee by the day."""
    rule = late_rule(book, occasion)
    return rule is not None and days_late > rule.bands[-1].to_days


def late_charge(
    book: Rulebook, occasion: str, payment: Decimal, days_late: int, vat: Decimal | None = None
) -> Working[Decimal] | None:
    """All that is owed after this many calendar days. `vat` is a fraction, needed only for a VAT penalty."""
    rule = late_rule(book, occasion)
    if rule is None:
        return None
    citation = book.cite(rule)
    inputs = ((Phrase("Payment"), payment), (Phrase("Days late"), days_late))
    if days_late < rule.bands[0].from_days:
        formula = Phrase("No fee for a delay of less than %(days)s days", days=rule.bands[0].from_days)
        return Working(Decimal("0.00"), formula, inputs, citation)
    for band in rule.bands:
        if days_late <= band.to_days:
            formula = Phrase("payment × %(rate)s‰ × days late", rate=band.per_mille)
            return Working(to_fen(payment * band.per_mille * days_late / 1000), formula, inputs, citation)
    if rule.penalty_percent is not None:
        formula = Phrase("Counts as never given: payment × %(percent)s%%", percent=rule.penalty_percent)
        return Working(to_fen(percent_of(payment, rule.penalty_percent)), formula, inputs, citation)
    if vat is None:
        message = Phrase("The penalty is the VAT inside the payment, so the VAT rate is needed.")
        raise Refusal(message, field="vat", citation=citation)
    formula = Phrase("Counts as never given: payment × VAT ÷ (1 + VAT)")
    return Working(to_fen(payment * vat / (1 + vat)), formula, (*inputs, (Phrase("VAT rate"), vat)), citation)
