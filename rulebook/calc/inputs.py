"""The types of a calculator's inputs, and the refusals that bad ones get."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, ValidationError

from rulebook.calendar import FIRST_YEAR, LAST_YEAR
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.fields import excerpt
from rulebook.text import Phrase

LARGEST_NUMBER = 1_000_000_000
DECIMAL_PLACES = 6
MOST_DAYS = 366
MOST_SIZES = 200
NUMBER = re.compile(r"[+-]?([0-9]{1,40}(\.[0-9]{0,40})?|\.[0-9]{1,40})([eE][+-]?[0-9]{1,4})?")
ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


class Inputs(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class BadValue(ValueError):
    """Carries a translatable message out through pydantic, which adds the field."""

    def __init__(self, message: Phrase) -> None:
        super().__init__(message)
        self.message = message


def _number(value: object) -> Decimal:
    if isinstance(value, str) and NUMBER.fullmatch(value.strip()):
        value = Decimal(value)
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise BadValue(Phrase('Give an exact number, such as "12.5".'))
    if (isinstance(value, Decimal) and not value.is_finite()) or not 0 <= value <= LARGEST_NUMBER:
        raise BadValue(Phrase("The number must be from 0 to %(most)s.", most=LARGEST_NUMBER))
    number = Decimal(value).quantize(Decimal(1).scaleb(-DECIMAL_PLACES))
    if number != value:
        raise BadValue(
            Phrase("The number may have at most %(places)s decimal places.", places=DECIMAL_PLACES)
        )
    return abs(number)  # -0 passes the range check


def _signed(value: object) -> Decimal:
    if isinstance(value, str) and NUMBER.fullmatch(value.strip()):
        value = Decimal(value)
    if isinstance(value, int | Decimal) and Decimal(value).is_signed():
        return -_number(Decimal(value).copy_abs())
    return _number(value)


def _positive(number: Decimal) -> Decimal:
    if not number:
        raise BadValue(Phrase("The number must be more than 0."))
    return number


def _fraction(number: Decimal) -> Decimal:
    if number >= 1:
        raise BadValue(Phrase("Give the rate as a fraction under 1, such as 0.13."))
    return number


def _whole(value: object) -> int:
    number = _number(value)
    if number != int(number):
        raise BadValue(Phrase("Give a whole number."))
    return int(number)


def _day(value: object) -> date:
    try:
        day = date.fromisoformat(value) if isinstance(value, str) and ISO_DATE.fullmatch(value) else None
    except ValueError:
        day = None
    if day is None:
        raise BadValue(Phrase("Give a real date, written as 2026-06-01."))
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise BadValue(
            Phrase("The year must be from %(first)s to %(last)s.", first=FIRST_YEAR, last=LAST_YEAR)
        )
    return day


def _text(value: object) -> str:
    if not isinstance(value, str) or not value.isprintable():
        raise BadValue(Phrase("Give this as plain text."))
    return value.strip()


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise BadValue(Phrase("Give true or false."))
    return value


def _days(value: object) -> frozenset[date]:
    if not isinstance(value, list) or len(value) > MOST_DAYS:
        raise BadValue(Phrase("Give a list of at most %(most)s dates.", most=MOST_DAYS))
    return frozenset(map(_day, value))


def _daily_quantities(value: object) -> dict[date, Decimal]:
    if not isinstance(value, dict) or len(value) > MOST_DAYS:
        raise BadValue(
            Phrase("Give an object of at most %(most)s dates, each with its quantity.", most=MOST_DAYS)
        )
    quantities = {}
    for day, quantity in value.items():
        try:
            quantities[_day(day)] = _number(quantity)
        except BadValue as error:
            message = Phrase("At “%(entry)s”: %(problem)s", entry=_quoted(day), problem=error.message)
            raise BadValue(message) from None
    return quantities


def _size_quantities(value: object) -> dict[Decimal, Decimal]:
    """Sizes that are the same number, such as "20" and "20.0", are one size."""
    if not isinstance(value, dict) or len(value) > MOST_SIZES:
        raise BadValue(
            Phrase("Give an object of at most %(most)s sizes, each with its tonnes.", most=MOST_SIZES)
        )
    quantities: dict[Decimal, Decimal] = {}
    for name, quantity in value.items():
        try:
            size = _positive(_number(name))
            quantities[size] = quantities.get(size, 0) + _number(quantity)
        except BadValue as error:
            message = Phrase("At “%(entry)s”: %(problem)s", entry=_quoted(name), problem=error.message)
            raise BadValue(message) from None
    return quantities


def _quoted(key: object) -> str:
    return excerpt(key) if isinstance(key, str) else "?"


def one_of(*choices: str) -> BeforeValidator:
    def choose(value: object) -> object:
        if not isinstance(value, str) or value not in choices:
            raise BadValue(Phrase("Give one of: %(choices)s.", choices=", ".join(choices)))
        return value

    return BeforeValidator(choose)


Number = Annotated[Decimal, BeforeValidator(_number)]
SignedNumber = Annotated[Decimal, BeforeValidator(_signed)]
PositiveNumber = Annotated[Number, AfterValidator(_positive)]
Rate = Annotated[Number, AfterValidator(_fraction)]
PositiveRate = Annotated[Rate, AfterValidator(_positive)]
WholeNumber = Annotated[int, BeforeValidator(_whole)]
Day = Annotated[date, BeforeValidator(_day)]
Text = Annotated[str, BeforeValidator(_text)]
Flag = Annotated[bool, BeforeValidator(_flag)]
Days = Annotated[frozenset[date], BeforeValidator(_days)]
DailyQuantities = Annotated[dict[date, Decimal], BeforeValidator(_daily_quantities)]
SizeQuantities = Annotated[dict[Decimal, Decimal], BeforeValidator(_size_quantities)]

M = TypeVar("M", bound=Inputs)


def parse(model: type[M], data: object) -> M:
    """Refuses with every problem at once."""
    names = ", ".join(model.model_fields)
    if not isinstance(data, dict):
        raise Refusal(Phrase("Give a JSON object. Its fields are: %(names)s.", names=names), field="input")
    unknown = [key for key in data if key not in model.model_fields]
    problems = [
        Problem(Phrase("There is no such field. The fields are: %(names)s.", names=names), _quoted(key))
        for key in unknown[: len(model.model_fields)]  # enough to act on, however many were sent
    ]
    try:
        inputs = model.model_validate({key: data[key] for key in model.model_fields if key in data})
    except ValidationError as error:
        problems += [_problem(dict(details)) for details in error.errors()]
    refuse_if_any(problems)
    return inputs


def list_of(model: type[Inputs], most: int, least: int = 0) -> BeforeValidator:
    def read(value: object) -> list[Inputs]:
        if not isinstance(value, list) or not least <= len(value) <= most:
            names = ", ".join(model.model_fields)
            raise BadValue(
                Phrase(
                    "Give a list of %(least)s to %(most)s entries, each with: %(names)s.",
                    least=least,
                    most=most,
                    names=names,
                )
            )
        entries = []
        for number, entry in enumerate(value, 1):
            try:
                entries.append(parse(model, entry))
            except Refusal as refusal:
                first = refusal.problems[0]
                message = Phrase(
                    "Entry %(number)s, %(field)s: %(problem)s",
                    number=number,
                    field=first.field,
                    problem=first.message,
                )
                raise BadValue(message) from None
        return entries

    return BeforeValidator(read)


def _problem(details: dict[str, Any]) -> Problem:
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, BadValue):
        message = cause.message
    elif details["type"] == "missing":
        message = Phrase("This field is required.")
    else:
        message = Phrase("This value is not valid here.")
    return Problem(message, str(details["loc"][0]) if details["loc"] else "input")
