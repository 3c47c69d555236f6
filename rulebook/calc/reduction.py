from typing import Annotated

from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Flag, Inputs, PositiveNumber, SignedNumber, Text, WholeNumber, list_of
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.reduction import Order, Position, forced_reduction
from rulebook.text import Phrase

MOST_ENTRIES = 50_000


class OrderInputs(Inputs):
    id: Text
    lots: WholeNumber
    loss: SignedNumber


class PositionInputs(Inputs):
    id: Text
    lots: WholeNumber
    gain: SignedNumber
    hedge: Flag = False


class ReductionInputs(Inputs):
    product: Text
    settlement: PositiveNumber
    orders: Annotated[list[OrderInputs], list_of(OrderInputs, MOST_ENTRIES)]
    positions: Annotated[list[PositionInputs], list_of(PositionInputs, MOST_ENTRIES)]
    on: Day | None = None


def reduction(inputs: ReductionInputs, calendar: Calendar) -> Answer:
    result = forced_reduction(
        rulebook_for(inputs.product, inputs.on or today()),
        inputs.settlement,
        [Order(**dict(order)) for order in inputs.orders],
        [Position(**dict(position)) for position in inputs.positions],
    )
    return answer(closed=result.closed, matched=result.matched, unfilled=result.unfilled)


CALCULATOR = Calculator(Phrase("Forced reduction"), ReductionInputs, reduction)
