from typing import Annotated

from rulebook.calc.calculator import Answer, Calculator, answer, any_provisional
from rulebook.calc.inputs import Day, Inputs, PositiveNumber, Text, WholeNumber, list_of
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract, last_trading_day
from rulebook.delivery_price import DayPrice, delivery_price
from rulebook.text import Phrase

MOST_PRICES = 1000


class DayInputs(Inputs):
    date: Day
    settlement: PositiveNumber
    volume: WholeNumber | None = None


class DeliveryPriceInputs(Inputs):
    contract: Text
    days: Annotated[list[DayInputs], list_of(DayInputs, MOST_PRICES)]


def price(inputs: DeliveryPriceInputs, calendar: Calendar) -> Answer:
    contract = Contract.parse(inputs.contract)
    last = last_trading_day(contract, calendar).value
    days = [DayPrice(day.date, day.settlement.normalize(), day.volume) for day in inputs.days]
    found = delivery_price(rulebook_for(contract.product, last), calendar, contract, days)
    return answer(price=found, provisional=any_provisional(calendar, (last,)))


CALCULATOR = Calculator(Phrase("Delivery price"), DeliveryPriceInputs, price)
