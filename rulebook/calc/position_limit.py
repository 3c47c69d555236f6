from rulebook.calc.calculator import Answer, Calculator, answer
from rulebook.calc.inputs import Day, Inputs, Text, WholeNumber
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract, last_trading_day
from rulebook.risk import position_limit
from rulebook.text import Phrase


class PositionLimitInputs(Inputs):
    contract: Text
    on: Day
    holder: Text
    open_interest: WholeNumber | None = None


def limit(inputs: PositionLimitInputs, calendar: Calendar) -> Answer:
    contract = Contract.parse(inputs.contract)
    book = rulebook_for(contract.product, inputs.on)
    lots = position_limit(book, calendar, contract, inputs.on, inputs.holder, inputs.open_interest)
    expired = inputs.on > last_trading_day(contract, calendar).value
    return answer(lots=lots, unconfirmed=lots.unconfirmed, expired=expired)


CALCULATOR = Calculator(Phrase("Position limit"), PositionLimitInputs, limit)
