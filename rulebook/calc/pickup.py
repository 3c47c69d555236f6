from pydantic import Field

from rulebook.calc.calculator import Answer, Calculator, answer
from rulebook.calc.inputs import DailyQuantities, Day, Days, Flag, Inputs, PositiveNumber, Text
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.pickup import PickupFacts, assess, window_end
from rulebook.text import Phrase, plain


class PickupInputs(Inputs):
    product: Text
    plan: DailyQuantities
    shipments: DailyQuantities = Field(default_factory=dict)
    arrived_on: Day | None = None
    as_of: Day
    owner_fault_days: Days = Field(default_factory=frozenset)
    factory_fault_days: Days = Field(default_factory=frozenset)
    terminate: Flag = False
    price: PositiveNumber | None = None
    agreed_on: Day | None = None


def pickup(inputs: PickupInputs, calendar: Calendar) -> Answer:
    facts = PickupFacts(
        inputs.plan,
        inputs.shipments,
        inputs.arrived_on,
        inputs.owner_fault_days,
        inputs.terminate,
        inputs.price,
        inputs.factory_fault_days,
    )
    facts.check()
    book = rulebook_for(inputs.product, inputs.agreed_on or facts.pickup_day)
    result = assess(book, calendar, facts, inputs.as_of)
    if result.termination_refund.value is None:
        message = Phrase(
            "The termination needs the settlement price of %(contract)s on %(day)s.",
            contract=result.price_contract,
            day=result.price_day,
        )
        raise Refusal(message, field="price", citation=result.termination_refund.citation)
    return answer(
        late_fee=result.late_fee,
        lapse_fee=result.lapse_fee,
        compensation=result.compensation,
        termination_refund=result.termination_refund,
        lapsed=result.lapsed,
        window_end=window_end(book, facts.pickup_day),
        price_day=result.price_day,
        price_contract=result.price_contract,
        terminable=plain(result.terminable),
        terminated=plain(result.terminated),
        unshipped=plain(result.unshipped),
        accruing=result.accruing,
        provisional=calendar.is_provisional(result.window_end),
    )


CALCULATOR = Calculator(Phrase("Late fees and compensation of a factory pickup"), PickupInputs, pickup)
