from typing import Annotated

from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Inputs, PositiveNumber, Text, list_of
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.gold import Bar, settle_bars
from rulebook.text import Phrase

MOST_BARS = 10_000


class BarInputs(Inputs):
    nominal: PositiveNumber
    gross: PositiveNumber
    purity: PositiveNumber


class GoldInputs(Inputs):
    bars: Annotated[list[BarInputs], list_of(BarInputs, MOST_BARS, least=1)]
    price: PositiveNumber
    product: Text = "AU"
    on: Day | None = None


def gold(inputs: GoldInputs, calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.on or today())
    settled = settle_bars(
        book, [Bar(bar.nominal, bar.gross, bar.purity) for bar in inputs.bars], inputs.price
    )
    return answer(fine=settled.fine, over_short=settled.over_short, amount=settled.amount)


CALCULATOR = Calculator(Phrase("Gold's fine weight and over-short"), GoldInputs, gold)
