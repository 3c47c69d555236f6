from typing import Annotated

from pydantic import BeforeValidator

from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import BadValue, Day, Inputs, PositiveNumber, Text, parse
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.gold import Bar, settle_bars
from rulebook.text import Phrase

MOST_BARS = 10_000


class BarInputs(Inputs):
    nominal: PositiveNumber
    gross: PositiveNumber
    purity: PositiveNumber


def _bars(value: object) -> list[BarInputs]:
    if not isinstance(value, list) or not 0 < len(value) <= MOST_BARS:
        raise BadValue(
            Phrase("Give a list of 1 to %(most)s bars, each with nominal, gross and purity.", most=MOST_BARS)
        )
    bars = []
    for number, bar in enumerate(value, 1):
        try:
            bars.append(parse(BarInputs, bar))
        except Refusal as refusal:
            first = refusal.problems[0]
            message = Phrase(
                "Bar %(number)s, %(field)s: %(problem)s",
                number=number,
                field=first.field,
                problem=first.message,
            )
            raise BadValue(message) from None
    return bars


class GoldInputs(Inputs):
    bars: Annotated[list[BarInputs], BeforeValidator(_bars)]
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
