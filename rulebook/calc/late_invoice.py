from typing import Annotated

from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Inputs, PositiveNumber, Rate, Text, WholeNumber, one_of
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.invoices import counts_as_never_given, late_charge
from rulebook.schema.settlement import OCCASIONS
from rulebook.text import Phrase


class LateInvoiceInputs(Inputs):
    product: Text
    payment: PositiveNumber
    days_late: WholeNumber
    vat: Rate | None = None
    occasion: Annotated[str, one_of(*OCCASIONS)] | None = None
    on: Day | None = None


def late_invoice(inputs: LateInvoiceInputs, calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.on or today())
    for occasion in (inputs.occasion,) if inputs.occasion else OCCASIONS:
        if amount := late_charge(book, occasion, inputs.payment, inputs.days_late, inputs.vat):
            never_given = counts_as_never_given(book, occasion, inputs.days_late)
            return answer(amount=amount, occasion=occasion, never_given=never_given)
    message = Phrase("The %(product)s rulebook sets no charge for this late invoice.", product=book.code)
    raise Refusal(message, field="product", citation=book.cite(*book.settlement.invoices))


CALCULATOR = Calculator(Phrase("Charge for a late invoice"), LateInvoiceInputs, late_invoice)
