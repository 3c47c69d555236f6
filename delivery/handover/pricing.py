"""What a warrant is paid for at: the price and its premiums, taken out of tax if it is bonded."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from receipts.warrants.models import Warrant
from rulebook import bonded
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from rulebook.working import Working
from warehouses.tariffs import rates


@dataclass(frozen=True)
class Terms:
    bonded: bool
    price: Decimal
    premium: Decimal
    inputs: tuple[tuple[Phrase, object], ...] = field(compare=False)


class Pricing:
    """`price` is the delivery price, or an agreed one. Bonded goods start from `bonded_from`, if given.

    A `published_bonded` price stands in for the derived one (R15).
    """

    def __init__(
        self,
        product: str,
        day: date,
        price: Decimal,
        *,
        bonded_from: Decimal | None = None,
        published_bonded: Decimal | None = None,
    ) -> None:
        self.book, self.day, self.price = rulebook_for(product, day), day, price
        self.bonded_from, self.published_bonded = bonded_from or price, published_bonded
        self._known: dict[tuple[object, ...], Terms] = {}

    def terms(self, warrant: Warrant) -> Terms:
        """Queries once for each facility, brand and grade."""
        key = (warrant.facility_id, warrant.brand, warrant.grade, warrant.bonded)
        if key not in self._known:
            terms = self._known[key] = self._work_out(warrant)
            if terms.price + terms.premium <= 0:
                raise Refusal(
                    Phrase("%(warrant)s: the discount must be less than the price.", warrant=warrant)
                )
        return self._known[key]

    def payment(self, terms: Terms, quantity: Decimal) -> Working[Decimal]:
        if terms.bonded:
            paid = bonded.bonded_payment(self.book, terms.price, terms.premium, quantity)
            return Working(paid.value, paid.formula, (*paid.inputs, *terms.inputs), paid.citation)
        unit = self.book.unit
        price = (Phrase("Price (CNY/%(unit)s)", unit=unit), terms.price)
        standard = (Phrase("Standard quantity (%(unit)s)", unit=unit), quantity)
        amount = to_fen((terms.price + terms.premium) * quantity)
        if rule := self.book.settlement.payment_without_premium:
            citation = self.book.cite(rule, readings=("R15",))
            return Working(amount, Phrase("price × standard quantity"), (price, standard), citation)
        inputs = (
            price,
            (Phrase("Premium (CNY/%(unit)s)", unit=unit), terms.premium),
            standard,
            *terms.inputs,
        )
        citation = self.book.cite(self.book.warrant, readings=("R15",))
        return Working(amount, Phrase("(price + premium) × standard quantity"), inputs, citation)

    def _work_out(self, warrant: Warrant) -> Terms:
        premium = self._premium(warrant)
        if not warrant.bonded and "paid" in self.book.contract.delivery.tax_statuses:
            return Terms(False, self.price, premium.value, premium.inputs)
        price = self.bonded_price()
        net_premium = bonded.bonded_premium(self.book, premium.value, self._taxes)
        inputs = (
            (Phrase("Bonded price from"), price.formula),
            *price.inputs,
            (Phrase("Bonded premium from"), net_premium.formula),
            *(premium.inputs if self._taxes else ()),
        )
        return Terms(True, price.value, net_premium.value, inputs)

    def bonded_price(self) -> Working[Decimal]:
        if self.published_bonded:
            citation = self.book.cite(bonded.bonded_rule(self.book))
            return Working(self.published_bonded, Phrase("Published by the exchange"), (), citation)
        return bonded.bonded_price(self.book, self.bonded_from, self._taxes)

    def _premium(self, warrant: Warrant) -> Working[Decimal]:
        if self.book.settlement.payment_without_premium:
            return Working(Decimal("0.00"), Phrase("The payment carries no premium"))
        return rates.premium_working(
            self.book.code, warrant.facility, self.day, brand=warrant.brand, grade=warrant.grade
        )

    @cached_property
    def _taxes(self) -> bonded.Taxes | None:
        if not bonded.needs_taxes(self.book):
            return None
        on = (self.book.code, self.day)
        return bonded.Taxes(
            rates.import_fees(*on), rates.vat_rate(*on), rates.excise(*on), rates.duty_rate(*on)
        )
