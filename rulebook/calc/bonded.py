from decimal import Decimal

from rulebook.bonded import Taxes, needs_taxes, settle_bonded
from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Inputs, Number, PositiveNumber, Rate, SignedNumber, Text
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase


class BondedInputs(Inputs):
    product: Text
    price: PositiveNumber
    quantity: PositiveNumber
    premium: SignedNumber = Decimal(0)
    fees: Number | None = None
    vat: Rate | None = None
    excise: Number | None = None
    duty: Rate | None = None
    on: Day | None = None


def bonded(inputs: BondedInputs, calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.on or today())
    taxes = None
    if needs_taxes(book):
        given = inputs.model_dump(include={"fees", "vat", "excise", "duty"})
        required = Phrase("This field is required.")
        citation = book.cite(book.settlement.bonded)
        refuse_if_any(Problem(required, name, citation) for name, value in given.items() if value is None)
        taxes = Taxes(**given)
    settled = settle_bonded(book, inputs.price.normalize(), inputs.premium, inputs.quantity, taxes)
    return answer(price=settled.price, premium=settled.premium, payment=settled.payment)


CALCULATOR = Calculator(Phrase("Bonded price and payment"), BondedInputs, bonded)
