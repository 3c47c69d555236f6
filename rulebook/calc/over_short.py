from decimal import Decimal
from typing import Annotated, Literal

from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Flag, Inputs, PositiveNumber, SignedNumber, Text, one_of
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.over_short import DIRECTIONS, settle_over_short
from rulebook.schema import ORIGINS, Origin
from rulebook.text import Phrase


class OverShortInputs(Inputs):
    product: Text
    direction: Annotated[Literal["in", "out"], one_of(*DIRECTIONS)]
    warrant_quantity: PositiveNumber
    measured: PositiveNumber
    price: PositiveNumber
    premium: SignedNumber = Decimal(0)
    origin: Annotated[Origin, one_of(*ORIGINS)] = "domestic"
    standard_pieces: Flag = False
    on: Day | None = None


def over_short(inputs: OverShortInputs, calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.on or today())
    outcome = settle_over_short(book, **inputs.model_dump(exclude={"product", "on"}))
    return answer(over_short=outcome.over_short, to_owner=outcome.to_owner, loss_fee=outcome.loss_fee)


CALCULATOR = Calculator(Phrase("Over-short and loss"), OverShortInputs, over_short)
