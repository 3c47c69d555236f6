"""Goods kept in tanks."""

from typing import Literal

from pydantic import Field

from rulebook.schema.base import Data, Figure, Flag, Item, Rule
from rulebook.schema.periods import Period

Party = Literal["owner", "warehouse"]


class Loss(Rule):
    """Borne by the owner each way, on the warrant quantity: paid as a fee, or taken off the weight."""

    kind: Literal["fee", "weight"]
    per_mille: Figure
    period: Period | None = None


class Temperature(Rule):
    """Degrees Celsius."""

    directions: tuple[Literal["in", "out"], ...] = Field(min_length=1)
    minimum: Figure
    maximum: Figure | None = None


class Precheck(Rule):
    indicators: tuple[Item, ...] = Field(min_length=1)


class SampleOutcome(Data):
    cargo_passes: Flag
    old_stock_passes: Flag
    liable: tuple[Party, ...] = Field(min_length=1)
    cargo_test_paid_by: Party
    old_stock_test_paid_by: Party


class MixedTankSamples(Rule):
    """Who answers when the mixed tank (C) fails, by the cargo (A) and the old stock (B).

    The cargo fails if any one hold's sample (A1), or their blend (A2), does.
    """

    outcomes: tuple[SampleOutcome, ...] = Field(min_length=4, max_length=4)


class OutboundMinimum(Rule):
    quantity: Figure
    warehouse_may_waive: Flag


class InspectorChoice(Rule):
    """Who picks and pays the inspector. The exchange picks if the warehouse objects and talks fail."""

    inbound: Literal["seller"]
    outbound: Literal["buyer"]


class LiquidRules(Data):
    loss: Loss
    temperature: Temperature
    inspector_choice: InspectorChoice
    outbound_inspection: Rule
    """The tank's sample is divided: A is tested, and B is sealed and kept."""
    precheck: Precheck | None = None
    mixed_tank_samples: MixedTankSamples | None = None
    outbound_minimum: OutboundMinimum | None = None
    minimum_set_by_notice: Rule | None = None
    sample_before_unloading: Rule | None = None
    """The warehouse may hold a cargo that it doubts until a sample of its own has passed."""
    one_producer_a_tank: Rule | None = None
    expired_goods_change_tank: Rule | None = None
