"""What a warrant is paid for at: the price and its premiums, taken out of tax if it is bonded."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from receipts.warrants.models import Warrant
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
    """`price` is the delivery price, or an agreed one. Bonded goods start from `bonded_from`, if given."""

    def __init__(
        self, product: str, day: date, price: Decimal, *, bonded_from: Decimal | None = None
    ) -> None:
        self.book, self.day, self.price = rulebook_for(product, day), day, price
        self.bonded_from = bonded_from or price
        self._known: dict[tuple[object, ...], Terms] = {}

    def terms(self, warrant: Warrant) -> Terms:
        """Queries once for each facility, brand and grade."""
        key = (warrant.facility_id, warrant.brand, warrant.grade, warrant.bonded)
        if key not in self._known:
            self._known[key] = self._work_out(warrant)
        return self._known[key]

    def _work_out(self, warrant: Warrant) -> Terms:
        if warrant.bonded:
            raise Refusal(Phrase("%(warrant)s is bonded, and has no bonded price.", warrant=warrant))
        premium = rates.premium_working(
            self.book.code, warrant.facility, self.day, brand=warrant.brand, grade=warrant.grade
        )
        return Terms(False, self.price, premium.value, premium.inputs)

    def payment(self, terms: Terms, quantity: Decimal) -> Working[Decimal]:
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
