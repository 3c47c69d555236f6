from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Inputs, PositiveNumber, PositiveRate, Text
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from rulebook.risk import price_band
from rulebook.text import Phrase


class PriceBandInputs(Inputs):
    product: Text | None = None
    contract: Text | None = None
    settlement: PositiveNumber
    override: PositiveRate | None = None
    on: Day | None = None


def band(inputs: PriceBandInputs, calendar: Calendar) -> Answer:
    product = Contract.parse(inputs.contract).product if inputs.contract else inputs.product
    if not product:
        raise Refusal(Phrase("Give a product or a contract."), field="product")
    if inputs.product and inputs.product.upper() != product.upper():
        message = Phrase("The contract is for %(product)s, not for this product.", product=product)
        raise Refusal(message, field="product")
    found = price_band(rulebook_for(product, inputs.on or today()), inputs.settlement, inputs.override)
    return answer(lower=found.lower, upper=found.upper, rate=found.rate.normalize())


CALCULATOR = Calculator(Phrase("Price band"), PriceBandInputs, band)
