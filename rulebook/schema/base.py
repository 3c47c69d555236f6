"""What every rule is made of."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Literal, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    model_validator,
)

from rulebook.errors import Refusal
from rulebook.readings import READINGS
from rulebook.text import Phrase

Origin = Literal["domestic", "imported"]
ORIGINS: tuple[Origin, ...] = get_args(Origin)
Unit = Literal["t", "kg", "g"]


def _exact(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise ValueError("must be an exact number")
    return value


def _known_reading(name: str) -> str:
    if name not in READINGS:
        raise ValueError(f"there is no reading {name}")
    return name


Figure = Annotated[Decimal, BeforeValidator(_exact), Field(gt=0)]
Count = Annotated[int, Field(strict=True, gt=0)]
Month = Annotated[int, Field(strict=True, ge=1, le=12)]
DayOfEveryMonth = Annotated[int, Field(strict=True, ge=1, le=28)]
Flag = StrictBool
# A label is used as a Phrase template, where a percent sign would start a placeholder.
Label = Annotated[str, Field(pattern=r"^[^%]+$")]


class Data(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Rule(Data):
    """Something a rulebook says, or that we read into its silence."""

    articles: tuple[Count, ...] = ()
    readings: tuple[Annotated[str, AfterValidator(_known_reading)], ...] = ()

    @model_validator(mode="after")
    def _has_a_source(self) -> "Rule":
        if not self.articles and not self.readings:
            raise ValueError("a rule needs its articles, or the reading it rests on")
        return self


class OriginRule(Rule):
    """A rule that may hold for domestic or imported goods only."""

    origins: tuple[Origin, ...] = Field(default=ORIGINS, min_length=1)


class Item(Data):
    """A named entry in a list. Records store the key; people read the label."""

    key: str = Field(pattern=r"^[a-z][a-z0-9_]*$")
    label: Label

    @property
    def phrase(self) -> Phrase:
        return Phrase(self.label)


R = TypeVar("R", bound=OriginRule)


def require_origin(origin: str) -> None:
    if origin not in ORIGINS:
        raise Refusal(Phrase("The origin must be domestic or imported."), field="origin")


def all_for_origin(rules: Iterable[R], origin: str) -> tuple[R, ...]:
    require_origin(origin)
    return tuple(rule for rule in rules if origin in rule.origins)


def for_origin(rules: Iterable[R], origin: str) -> R | None:
    return next(iter(all_for_origin(rules, origin)), None)


def one_per_origin(rules: tuple[R, ...]) -> tuple[R, ...]:
    for origin in ORIGINS:
        if len(all_for_origin(rules, origin)) > 1:
            raise ValueError(f"more than one rule applies to {origin} goods")
    return rules


PerOrigin = Annotated[tuple[R, ...], AfterValidator(one_per_origin)]
