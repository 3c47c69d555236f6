from decimal import Decimal

from rulebook.calc.calculator import Answer, Calculator, answer, today
from rulebook.calc.inputs import Day, Inputs, SizeQuantities, Text
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.size_mix import mix_allowed, mix_problems
from rulebook.text import Phrase


class SizeMixInputs(Inputs):
    product: Text
    sizes: SizeQuantities
    agreed_on: Day | None = None


def size_mix(inputs: SizeMixInputs, _calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.agreed_on or today())
    allowed = mix_allowed(book, inputs.sizes)
    problems = mix_problems(book, inputs.sizes, sum(inputs.sizes.values(), Decimal(0)))
    return answer(allowed=allowed, problems=tuple(str(problem.message) for problem in problems))


CALCULATOR = Calculator(Phrase("Size mix of a factory pickup"), SizeMixInputs, size_mix)
