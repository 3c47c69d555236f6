"""What bonded warrants are paid for, at delivery or in an EFP."""

from dataclasses import dataclass
from decimal import Decimal

from rulebook.errors import Refusal
from rulebook.numbers import to_fen
from rulebook.schema import Rulebook
from rulebook.schema.settlement import Bonded
from rulebook.text import Phrase
from rulebook.working import Working


@dataclass(frozen=True)
class Taxes:
    """Fees and excise in CNY a unit of goods; VAT and duty as fractions."""

    fees: Decimal
    vat: Decimal
    excise: Decimal
    duty: Decimal


@dataclass(frozen=True)
class BondedSettlement:
    price: Working[Decimal]
    premium: Working[Decimal]
    payment: Working[Decimal]


def bonded_rule(book: Rulebook) -> Bonded:
    if book.settlement.bonded is None:
        message = Phrase("%(product)s has no bonded delivery.", product=book.code)
        raise Refusal(message, field="product", citation=book.cite(book.contract.delivery))
    return book.settlement.bonded


def needs_taxes(book: Rulebook) -> bool:
    return bonded_rule(book).kind == "net_of_taxes"


def bonded_price(book: Rulebook, price: Decimal, taxes: Taxes | None = None) -> Working[Decimal]:
    """`price` is the delivery price, or for an EFP the settlement of the day before the application."""
    citation = book.cite(bonded_rule(book))
    if not needs_taxes(book):
        return Working(
            price, Phrase("The price, which already excludes tax"), ((Phrase("Price"), price),), citation
        )
    taxes = _required(book, taxes)
    value = to_fen(((price - taxes.fees) / (1 + taxes.vat) - taxes.excise) / (1 + taxes.duty))
    if value <= 0:
        message = Phrase("The price must be more than the fees and taxes taken out of it.")
        raise Refusal(message, field="price", citation=citation)
    inputs = (
        (Phrase("Price"), price),
        (Phrase("Fees"), taxes.fees),
        (Phrase("VAT rate"), taxes.vat),
        (Phrase("Excise"), taxes.excise),
        (Phrase("Duty rate"), taxes.duty),
    )
    return Working(value, Phrase("[(price − fees) ÷ (1 + VAT) − excise] ÷ (1 + duty)"), inputs, citation)


def bonded_premium(book: Rulebook, premium: Decimal, taxes: Taxes | None = None) -> Working[Decimal]:
    citation = book.cite(bonded_rule(book))
    if not needs_taxes(book):
        return Working(Decimal("0.00"), Phrase("The payment carries no premium"), (), citation)
    taxes = _required(book, taxes)
    inputs = (
        (Phrase("Premium"), premium),
        (Phrase("VAT rate"), taxes.vat),
        (Phrase("Duty rate"), taxes.duty),
    )
    value = to_fen(premium / ((1 + taxes.vat) * (1 + taxes.duty)))
    return Working(value, Phrase("premium ÷ (1 + VAT) ÷ (1 + duty)"), inputs, citation)


def bonded_payment(book: Rulebook, price: Decimal, premium: Decimal, quantity: Decimal) -> Working[Decimal]:
    """From a bonded price, derived or published, and a bonded premium."""
    citation = book.cite(bonded_rule(book))
    inputs = ((Phrase("Bonded price"), price), (Phrase("Quantity"), quantity))
    if not needs_taxes(book):
        return Working(to_fen(price * quantity), Phrase("bonded price × quantity"), inputs, citation)
    if price + premium <= 0:
        raise Refusal(Phrase("The discount must be less than the price."), field="premium", citation=citation)
    return Working(
        to_fen((price + premium) * quantity),
        Phrase("(bonded price + bonded premium) × quantity"),
        (*inputs, (Phrase("Bonded premium"), premium)),
        citation,
    )


def settle_bonded(
    book: Rulebook, price: Decimal, premium: Decimal, quantity: Decimal, taxes: Taxes | None = None
) -> BondedSettlement:
    net_price = bonded_price(book, price, taxes)
    net_premium = bonded_premium(book, premium, taxes)
    payment = bonded_payment(book, net_price.value, net_premium.value, quantity)
    return BondedSettlement(net_price, net_premium, payment)


def _required(book: Rulebook, taxes: Taxes | None) -> Taxes:
    if taxes is None:
        message = Phrase(
            "A bonded price for %(product)s needs the fees, VAT, excise and duty.", product=book.code
        )
        raise Refusal(message, field="taxes", citation=book.cite(bonded_rule(book)))
    return taxes
