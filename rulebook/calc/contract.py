from rulebook.calc.calculator import Answer, Calculator, answer, any_provisional
from rulebook.calc.inputs import Inputs, Text
from rulebook.calendar import Calendar
from rulebook.contracts import Contract, delivery_days, last_trading_day
from rulebook.text import Phrase


class ContractInputs(Inputs):
    contract: Text


def contract_dates(inputs: ContractInputs, calendar: Calendar) -> Answer:
    contract = Contract.parse(inputs.contract)
    last = last_trading_day(contract, calendar)
    delivery = delivery_days(contract, calendar)
    provisional = any_provisional(calendar, (last.value, *delivery.value))
    return answer(last_trading_day=last, delivery_days=delivery, provisional=provisional)


CALCULATOR = Calculator(Phrase("Last trading day and delivery days"), ContractInputs, contract_dates)
