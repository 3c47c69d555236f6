"""Calculators: JSON inputs in, an answer with its working out."""

from dataclasses import replace
from decimal import Context, localcontext
from typing import Any

from rulebook.calc import (
    bonded,
    contract,
    delivery_price,
    deposit,
    expiry,
    gold,
    late_invoice,
    margin,
    notice,
    objection,
    over_short,
    pickup,
    position_limit,
    price_band,
    reduction,
    size_mix,
)
from rulebook.calc.calculator import Answer, Calculator
from rulebook.calc.inputs import parse
from rulebook.calendar import Calendar
from rulebook.errors import Refusal
from rulebook.fields import excerpt
from rulebook.text import Phrase

__all__ = ["CALCULATORS", "Calculator", "calculate"]

CALCULATORS: dict[str, Calculator[Any]] = {
    "contract": contract.CALCULATOR,
    "expiry": expiry.CALCULATOR,
    "deposit": deposit.CALCULATOR,
    "notice": notice.CALCULATOR,
    "pickup": pickup.CALCULATOR,
    "size-mix": size_mix.CALCULATOR,
    "objection": objection.CALCULATOR,
    "over-short": over_short.CALCULATOR,
    "gold": gold.CALCULATOR,
    "delivery-price": delivery_price.CALCULATOR,
    "bonded": bonded.CALCULATOR,
    "late-invoice": late_invoice.CALCULATOR,
    "margin": margin.CALCULATOR,
    "position-limit": position_limit.CALCULATOR,
    "reduction": reduction.CALCULATOR,
    "price-band": price_band.CALCULATOR,
}

# Enough digits that the product of the largest inputs is still exact.
EXACT = Context(prec=60)


def calculate(name: str, data: object, calendar: Calendar) -> Answer:
    calculator = CALCULATORS.get(name)
    if calculator is None:
        message = Phrase(
            "There is no calculator “%(name)s”. The calculators are: %(names)s.",
            name=excerpt(name),
            names=", ".join(CALCULATORS),
        )
        raise Refusal(message, field="name")
    try:
        with localcontext(EXACT):
            return calculator.function(parse(calculator.inputs, data), calendar)
    except Refusal as refusal:
        # There is no form to show a message beside its field, so the message names it.
        refusal.problems = [
            replace(
                problem,
                message=Phrase("%(field)s: %(problem)s", field=problem.field, problem=problem.message),
            )
            for problem in refusal.problems
        ]
        raise
