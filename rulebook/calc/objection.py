from rulebook.calc.calculator import Answer, Calculator, answer, any_provisional
from rulebook.calc.inputs import Day, Inputs, Text
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.objections import last_day
from rulebook.text import Phrase


class ObjectionInputs(Inputs):
    product: Text
    kind: Text
    start: Day


def objection(inputs: ObjectionInputs, calendar: Calendar) -> Answer:
    last = last_day(rulebook_for(inputs.product, inputs.start), calendar, inputs.kind, inputs.start)
    return answer(last_day=last, provisional=any_provisional(calendar, (inputs.start, last.value)))


CALCULATOR = Calculator(Phrase("Last day for an objection"), ObjectionInputs, objection)
