from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Inputs, Number, PositiveNumber, Text
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.declarations import settle_deposit
from rulebook.text import Phrase


class DepositInputs(Inputs):
    product: Text
    declared: PositiveNumber
    delivered: Number
    rate: Number | None = None
    on: Day | None = None


def deposit(inputs: DepositInputs, calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.on or today())
    outcome = settle_deposit(book, inputs.declared, inputs.delivered, inputs.rate)
    return answer(paid=outcome.paid, refunded=outcome.refunded, forfeited=outcome.forfeited)


CALCULATOR = Calculator(Phrase("Declaration deposit"), DepositInputs, deposit)
