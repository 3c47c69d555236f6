"""The kinds of period that the rulebooks use. `rulebook.periods` works out where each ends."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field, model_validator

from rulebook.schema.base import Count, Data, DayOfEveryMonth, Month, OriginRule, Rule

COMMON_YEAR = 2001


class Days(Data):
    kind: Literal["days"]
    days: Count


class WorkingDays(Data):
    kind: Literal["working_days"]
    days: Count


class TradingDays(Data):
    kind: Literal["trading_days"]
    days: Count


class Months(Data):
    kind: Literal["months"]
    months: Count


class DayOfNextMonth(Data):
    """Moves forward to a working day."""

    kind: Literal["day_of_next_month"]
    day: DayOfEveryMonth


class DayOfNextYear(Data):
    kind: Literal["day_of_next_year"]
    month: Month
    day: Count

    @model_validator(mode="after")
    def _comes_every_year(self) -> "DayOfNextYear":
        date(COMMON_YEAR, self.month, self.day)
        return self


class LastContractMonthOfNextYear(Data):
    kind: Literal["last_contract_month_of_next_year"]


class EndOfNextHalfYear(Data):
    kind: Literal["end_of_next_half_year"]


class YearlyCutoff(Data):
    """Ends on the last working day of `end_month`: this year's up to the cutoff, next year's after it."""

    kind: Literal["yearly_cutoff"]
    cutoff_month: Month
    cutoff_day: DayOfEveryMonth
    end_month: Month


Period = Annotated[
    Days
    | WorkingDays
    | TradingDays
    | Months
    | DayOfNextMonth
    | DayOfNextYear
    | LastContractMonthOfNextYear
    | EndOfNextHalfYear
    | YearlyCutoff,
    Field(discriminator="kind"),
]

GoodsDate = Literal["production", "customs_import", "customs_declaration", "port_arrival"]


class Deadline(Rule):
    period: Period


class GoodsDeadline(Deadline, OriginRule):
    runs_from: GoodsDate | Literal["issue"]
