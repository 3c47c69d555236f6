from datetime import date
from typing import Annotated, Literal

from rulebook.calc.calculator import Answer, Calculator, answer, any_provisional, today
from rulebook.calc.inputs import Day, Inputs, Text, one_of
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.schema import ORIGINS, Origin, Rulebook
from rulebook.text import Phrase
from rulebook.validity import factory_valid_through, intake_by, warehouse_valid_through
from rulebook.working import Working


class ExpiryInputs(Inputs):
    product: Text
    facility: Annotated[Literal["warehouse", "factory"], one_of("warehouse", "factory")]
    origin: Annotated[Origin, one_of(*ORIGINS)] | None = None
    dated: Day | None = None
    issued: Day | None = None


def expiry(inputs: ExpiryInputs, calendar: Calendar) -> Answer:
    book = rulebook_for(inputs.product, inputs.issued or inputs.dated or today())
    if inputs.facility == "factory":
        return _at_factory(book, calendar, inputs.issued)
    intake, valid = _at_warehouse(book, calendar, inputs, inputs.origin or "domestic")
    if inputs.origin is None:
        imported_intake, imported_valid = _at_warehouse(book, calendar, inputs, "imported")
        if (intake.value, valid.value) != (imported_intake.value, imported_valid.value):
            message = Phrase("Say whether the goods are domestic or imported: their dates differ.")
            raise Refusal(message, field="origin", citation=valid.citation)
    provisional = any_provisional(calendar, (intake.value, valid.value))
    return answer(intake_by=intake, valid_through=valid, provisional=provisional)


def _at_factory(book: Rulebook, calendar: Calendar, issued: date | None) -> Answer:
    rule = book.require_factory().validity
    if issued is None:
        message = Phrase("The issue day is needed: a factory warrant's validity runs from it.")
        raise Refusal(message, field="issued", citation=book.cite(rule))
    valid = factory_valid_through(book, calendar, issued=issued)
    return answer(valid_through=valid, provisional=calendar.is_provisional(valid.value))


def _at_warehouse(
    book: Rulebook, calendar: Calendar, inputs: ExpiryInputs, origin: Origin
) -> tuple[Working[date | None], Working[date | None]]:
    return (
        intake_by(book, calendar, origin=origin, dated=inputs.dated),
        warehouse_valid_through(book, calendar, origin=origin, dated=inputs.dated, issued=inputs.issued),
    )


CALCULATOR = Calculator(Phrase("Last intake day and warrant expiry"), ExpiryInputs, expiry)
