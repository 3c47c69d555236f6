"""Margins, limits and quota windows, which tighten as a contract nears delivery."""

from typing import Annotated, Literal, get_args

from pydantic import Field, model_validator

from rulebook.schema.base import Count, Data, Figure, Flag, Rule

# A "member" trades for itself; a "broker" is a member that carries clients.
Holder = Literal["client", "member", "broker"]
HOLDERS: tuple[Holder, ...] = get_args(Holder)
# Counted back from the delivery month, which is 0.
MonthsBefore = Annotated[int, Field(strict=True, ge=0)]


class Percentage(Rule):
    percent: Figure


class MonthStep(Percentage):
    kind: Literal["trading_day_of_month"]
    months_before: MonthsBefore
    trading_day: Count


class FinalStep(Percentage):
    kind: Literal["before_last_trading_day"]
    trading_days: Count


class BrokerLimit(Percentage):
    """Holds from this much open interest. Below it a broker has no limit."""

    open_interest: Count


class LimitStage(Rule):
    """Lots on one side. A percent replaces them from the open interest at which brokers are limited."""

    months_before: MonthsBefore | None = None  # None is from listing
    lots: Count
    member_lots: Count | None = None
    percent: Figure | None = None
    unconfirmed: Flag = False


class LotMultiple(Rule):
    lots: Count


class Reduction(Percentage):
    second_tier_percent: Figure


class QuotaWindow(Rule):
    """From the first trading day of one month, or from listing, to the last trading day of another."""

    opens_months_before: MonthsBefore | None = None
    closes_months_before: MonthsBefore
    unconfirmed: Flag = False


class QuotaReuse(Rule):
    ends_months_before: MonthsBefore


class RiskRules(Data):
    listing_margin: Percentage
    margin_steps: tuple[Annotated[MonthStep | FinalStep, Field(discriminator="kind")], ...]
    price_band: Percentage
    broker_limit: BrokerLimit
    limit_stages: tuple[LimitStage, ...] = Field(min_length=1)
    lot_multiple: LotMultiple | None = None
    reduction: Reduction
    general_hedging: QuotaWindow
    near_hedging: QuotaWindow
    near_arbitrage: QuotaWindow
    hedge_reuse: QuotaReuse

    @model_validator(mode="after")
    def _stages_are_in_order(self) -> "RiskRules":
        first, *later = (stage.months_before for stage in self.limit_stages)
        if first is not None or later != sorted({n for n in later if n is not None}, reverse=True):
            raise ValueError("limit stages start from listing, and each later one nearer to delivery")
        return self
