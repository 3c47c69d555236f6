"""The terms of a product's futures contract that delivery depends on."""

from typing import Annotated, Literal

from pydantic import Field

from rulebook.schema.base import Count, Data, DayOfEveryMonth, Figure, Month, Rule


class Lot(Rule):
    quantity: Figure


class Tick(Rule):
    price: Figure


class Listing(Data):
    """The nearest months in a row, then even months up to a horizon or a number of quarter months."""

    consecutive: Count
    even_months_within: Count | None = None
    quarter_months_after: Count | None = None


class ContractMonths(Rule):
    listed: tuple[Month, ...] = Field(min_length=1)
    listing: Listing | None = None


class DayOfContractMonth(Rule):
    """Moves forward to a trading day."""

    kind: Literal["day_of_contract_month"]
    day: DayOfEveryMonth


class EndOfPreviousMonth(Rule):
    kind: Literal["end_of_previous_month"]


class DeliveryDays(Rule):
    days: Count


class LastSettlement(Rule):
    kind: Literal["last_settlement"]


class MeanOfTradedDays(Rule):
    kind: Literal["mean_of_traded_days"]
    days: Count


class DeliveryTerms(Rule):
    methods: tuple[Literal["efp", "warehouse", "factory"], ...] = Field(min_length=1)
    tax_statuses: tuple[Literal["paid", "bonded"], ...] = Field(min_length=1)


class ContractRules(Data):
    lot: Lot
    tick: Tick
    months: ContractMonths
    last_trading_day: Annotated[DayOfContractMonth | EndOfPreviousMonth, Field(discriminator="kind")]
    delivery_days: DeliveryDays
    price_basis: Annotated[LastSettlement | MeanOfTradedDays, Field(discriminator="kind")]
    delivery: DeliveryTerms
    bars_natural_persons: Rule | None = None
    needs_invoice_capacity: Rule | None = None
