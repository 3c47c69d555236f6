"""Inbound declarations: their deadlines and their deposit."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.errors import Refusal
from rulebook.numbers import to_fen
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.schema.periods import Days, Deadline
from rulebook.text import Phrase
from rulebook.working import Citation, Working

LONGEST_APPROVAL_DAYS = 3660
EXCHANGE_TERMS = "R7"
ROUNDING = "R15"
UNSTATED = {
    "producer": Phrase("The declaration names no producer."),
    "brand": Phrase("The declaration names no brand."),
    "grade": Phrase("The declaration names no grade."),
}


@dataclass(frozen=True)
class DepositOutcome:
    """What was paid is exactly what is refunded plus what is forfeited to the warehouse."""

    paid: Working[Decimal]
    refunded: Working[Decimal]
    forfeited: Working[Decimal]


def decide_by(book: Rulebook, calendar: Calendar, submitted: date) -> Working[date]:
    rule = book.declaration.decision
    return deadline(book, calendar, rule, submitted, label=Phrase("Day submitted"), field="submitted")


def approval_valid_through(
    book: Rulebook, calendar: Calendar, approved: date, days: int | None = None
) -> Working[date]:
    """`days` is the exchange's own term, in place of the rulebook's."""
    approval = book.declaration.approval
    readings = approval.readings
    if days is None:
        days = approval.days
    elif not 1 <= days <= LONGEST_APPROVAL_DAYS:
        message = Phrase("An approval must last from 1 to %(most)s days.", most=LONGEST_APPROVAL_DAYS)
        raise Refusal(message, field="days")
    elif days != approval.days:
        readings += (EXCHANGE_TERMS,)
    rule = Deadline(articles=approval.articles, readings=readings, period=Days(kind="days", days=days))
    return deadline(
        book, calendar, rule, approved, label=Phrase("Day approved"), field="approved", is_validity=True
    )


def least_intake(book: Rulebook, by_notice: Decimal | None = None) -> Working[Decimal] | None:
    """`by_notice` is the exchange's own figure, which counts where the rulebook leaves it to a notice."""
    if least := book.declaration.minimum:
        return Working(least, Phrase("The rulebook's minimum"), (), book.cite(book.declaration))
    if by_notice and book.liquid and (rule := book.liquid.minimum_set_by_notice):
        return Working(by_notice, Phrase("The minimum that the exchange has published"), (), book.cite(rule))
    return None


def deposit_due(book: Rulebook, declared: Decimal, rate: Decimal | None = None) -> Working[Decimal]:
    """`rate` is the exchange's own term, in CNY a unit, in place of the rulebook's."""
    if not declared.is_finite() or declared <= 0:
        raise Refusal(Phrase("The declared quantity must be more than 0."), field="declared")
    rate, citation = _deposit_terms(book, rate)
    inputs = (_rate_input(book, rate), (Phrase("Declared (%(unit)s)", unit=book.unit), declared))
    return Working(to_fen(rate * declared), Phrase("Deposit rate × quantity declared"), inputs, citation)


def settle_deposit(
    book: Rulebook, declared: Decimal, delivered: Decimal, rate: Decimal | None = None
) -> DepositOutcome:
    paid = deposit_due(book, declared, rate)
    if not delivered.is_finite() or delivered < 0:
        raise Refusal(Phrase("The delivered quantity must be 0 or more."), field="delivered")
    rate, citation = _deposit_terms(book, rate)
    inputs = (*paid.inputs, (Phrase("Delivered (%(unit)s)", unit=book.unit), delivered))
    deposit = book.declaration.deposit
    if (
        deposit
        and deposit.full_refund_within_over_short
        and 0 < declared - delivered <= book.over_short_limit(declared)
    ):
        refunded = Working(
            paid.value,
            Phrase("The whole deposit, as the shortfall is within the over-short limit"),
            (
                *inputs,
                (Phrase("Over-short limit (%(unit)s)", unit=book.unit), book.over_short_limit(declared)),
            ),
            book.cite(deposit, book.over_short, readings=citation.readings),
        )
    else:
        formula = Phrase("Deposit rate × quantity delivered, up to the quantity declared")
        refunded = Working(to_fen(rate * min(declared, delivered)), formula, inputs, citation)
    forfeited = Working(
        paid.value - refunded.value,
        Phrase("Deposit paid − deposit refunded"),
        (*inputs, (Phrase("Deposit paid"), paid.value), (Phrase("Deposit refunded"), refunded.value)),
        refunded.citation,
    )
    return DepositOutcome(paid, refunded, forfeited)


def _deposit_terms(book: Rulebook, rate: Decimal | None) -> tuple[Decimal, Citation]:
    deposit = book.declaration.deposit
    if rate is not None and (not rate.is_finite() or rate < 0):
        raise Refusal(Phrase("The deposit rate must be 0 or more."), field="rate")
    if deposit and rate in (None, deposit.rate):
        return deposit.rate, book.cite(deposit, readings=(ROUNDING,))
    return rate or Decimal(0), book.cite(deposit, readings=(EXCHANGE_TERMS, ROUNDING))


def _rate_input(book: Rulebook, rate: Decimal) -> tuple[Phrase, Decimal]:
    return Phrase("Deposit rate (CNY/%(unit)s)", unit=book.unit), rate
