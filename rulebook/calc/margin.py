from rulebook.calc.calculator import Answer, Calculator, answer, any_provisional
from rulebook.calc.inputs import Day, Inputs, PositiveRate, Text
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract, last_trading_day
from rulebook.risk import margin_rate
from rulebook.text import Phrase


class MarginInputs(Inputs):
    contract: Text
    on: Day
    override: PositiveRate | None = None


def margin(inputs: MarginInputs, calendar: Calendar) -> Answer:
    contract = Contract.parse(inputs.contract)
    book = rulebook_for(contract.product, inputs.on)
    return answer(
        rate=margin_rate(
            book, calendar, contract, inputs.on, inputs.override and inputs.override.normalize()
        ),
        expired=inputs.on > last_trading_day(contract, calendar).value,
        provisional=any_provisional(calendar, (inputs.on,)),
    )


CALCULATOR = Calculator(Phrase("Margin rate"), MarginInputs, margin)
