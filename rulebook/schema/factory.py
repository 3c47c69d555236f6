"""Warrants issued by a factory, and the pickup of their goods."""

from decimal import Decimal
from typing import Annotated, ClassVar, Literal

from pydantic import Field, model_validator

from rulebook.schema.base import Count, Data, DayOfEveryMonth, Figure, Flag, OriginRule, PerOrigin, Rule
from rulebook.schema.goods import Attribute, ProductionSpan
from rulebook.schema.liquid import Temperature
from rulebook.schema.periods import Days, Deadline, GoodsDate, Months


class IssueApplication(Rule):
    """What an application to issue states, besides the product, the owner and the number."""

    states: tuple[Literal["grade", "brand", "size", "site"], ...] = ()


class OrderedBy(Rule):
    """What the owner chooses in its application for a pickup, and the goods must then be."""

    attributes: tuple[Literal["grammage", "width"], ...] = Field(min_length=1)


class SiteNotice(Rule):
    """Each pickup site publishes its own number of days."""

    kind: Literal["site_days"]


class WorkingDaysNotice(Rule):
    kind: Literal["working_days_before"]
    days: Count


class PreviousMonthNotice(Rule):
    kind: Literal["day_of_previous_month"]
    day: DayOfEveryMonth
    moves_back_off_holiday: Flag = False


Notice = Annotated[SiteNotice | WorkingDaysNotice | PreviousMonthNotice, Field(discriminator="kind")]


class Rescheduling(Rule):
    """When a factory may offer other days. It owes nothing for the delay, but files the reason."""

    grounds: tuple[Literal["over_capacity", "rail"], ...] = Field(min_length=1)
    earliest_offer_within_days: Count | None = None
    # Failing agreement the order is requested day, then time of application. Not every text says so.
    states_order: Flag = False


class Window(Rule):
    days: Count


class Charge(Rule):
    """CNY a unit of goods; the late fee is also by the day."""

    rate: Figure


class Lapse(Charge):
    cancels: Flag


class Compensation(Charge):
    # What the factory must do inside the window to escape termination.
    factory_must: Literal["finish", "start"]


class Termination(Rule):
    percent: Figure


class GoodsAge(OriginRule):
    """The most that goods may have aged by the agreed pickup day."""

    period: Annotated[Days | Months, Field(discriminator="kind")]
    runs_from: GoodsDate


class FactoryWeighing(Rule):
    counts: Literal["factory_scale", "label", "theoretical", "inspector"]
    priced_before_shipping_day: Flag = False


class GuaranteeLetter(Rule):
    below_net_assets: Figure | None = None
    exchange_may_waive: Flag = False


class SizeTier(Data):
    up_to: Figure | None = None
    sizes: Count
    largest_share_percent: Figure | None = None


class SizeMix(Rule):
    by: Attribute
    tiers: tuple[SizeTier, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _covers_every_quantity(self) -> "SizeMix":
        bounds = [tier.up_to for tier in self.tiers if tier.up_to is not None]
        if self.tiers[-1].up_to is not None or len(bounds) != len(self.tiers) - 1:
            raise ValueError("the last tier, and no other, has no up_to")
        if bounds != sorted(set(bounds)):
            raise ValueError("tiers must rise")
        return self

    def tier_for(self, quantity: Decimal) -> SizeTier:
        return next(tier for tier in self.tiers if tier.up_to is None or quantity <= tier.up_to)


class SealedSamples(Rule):
    days: Count


class Waterfall(Rule):
    """Every text has the same order, so a rule file cannot choose another."""

    steps: ClassVar = ("factory", "guarantee", "exchange_advance", "recovery")


class Sites(Rule):
    """Base and other pickup sites, each with a premium, a minimum quantity and its notice days."""

    premium_on: ClassVar = "warrant_weight"


class FactoryRules(Data):
    issue: IssueApplication
    validity: Deadline
    notice: Notice
    answer: Deadline
    rescheduling: Rescheduling
    window: Window
    late_fee: Charge
    lapse: Lapse
    compensation: Compensation
    termination: Termination
    waterfall: Waterfall
    owner_pays_directly: Rule
    agreement: Rule
    weighing: FactoryWeighing
    goods_age: PerOrigin[GoodsAge] = ()
    production_span: ProductionSpan | None = None
    size_mix: SizeMix | None = None
    sites: Sites | None = None
    ordered_by: OrderedBy | None = None
    guarantee_letter: GuaranteeLetter | None = None
    guarantee_adjustment: Rule | None = None
    negotiated_pickup: Rule | None = None
    registered_goods_only: Rule | None = None
    gives_quality_certificate: Rule | None = None
    daily_capacity_is_minimum: Rule | None = None
    ships_from_first_of_month: Rule | None = None
    cancelled_by_expiry: Rule | None = None
    sealed_samples: SealedSamples | None = None
    temperature: Temperature | None = None
