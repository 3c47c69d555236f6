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
        inputs = (
            (Phrase("Price (CNY/%(unit)s)", unit=unit), terms.price),
            (Phrase("Premium (CNY/%(unit)s)", unit=unit), terms.premium),
            (Phrase("Standard quantity (%(unit)s)", unit=unit), quantity),
            *terms.inputs,
        )
        amount = to_fen((terms.price + terms.premium) * quantity)
        citation = self.book.cite(self.book.warrant, readings=("R15",))
        return Working(amount, Phrase("(price + premium) × standard quantity"), inputs, citation)

    def _work_out(self, warrant: Warrant) -> Terms:
        premium = rates.premium_working(
            self.book.code, warrant.facility, self.day, brand=warrant.brand, grade=warrant.grade
        )
        if not warrant.bonded and "paid" in self.book.contract.delivery.tax_statuses:
            return Terms(False, self.price, premium.value, premium.inputs)
        price = bonded.bonded_price(self.book, self.bonded_from, self._taxes)
        net_premium = bonded.bonded_premium(self.book, premium.value, self._taxes)
        source = Phrase("Published by the exchange") if self.published_bonded else price.formula
        inputs = (
            (Phrase("Bonded price from"), source),
            *price.inputs,
            (Phrase("Bonded premium from"), net_premium.formula),
            *(premium.inputs if self._taxes else ()),
        )
        return Terms(True, self.published_bonded or price.value, net_premium.value, inputs)

    @cached_property
    def _taxes(self) -> bonded.Taxes | None:
        if not bonded.needs_taxes(self.book):
            return None
        on = (self.book.code, self.day)
        return bonded.Taxes(
            rates.import_fees(*on), rates.vat_rate(*on), rates.excise(*on), rates.duty_rate(*on)
        )
