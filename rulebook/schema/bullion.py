"""Goods that go by fine weight, in vaults that the exchange runs as one pool."""

from typing import Literal

from pydantic import Field

from rulebook.schema.base import Data, Figure, Flag, Rule
from rulebook.schema.periods import Deadline


class Bar(Rule):
    nominal: Figure
    minimum_purity_percent: Figure
    fine_tolerance: Figure | None = None
    # Refused below its nominal gross weight, and counted as that weight above it.
    counts_as_nominal: Flag = False


class CollectedFee(Rule):
    fee: Literal["transport", "storage"]


class VatInvoice(Rule):
    cost_order: Literal["last_in_first_out"]


class BullionRules(Data):
    bars: tuple[Bar, ...] = Field(min_length=1)
    fine_weight: Rule
    registered_depositors: Rule
    exchange_picks_vault_and_bars: Rule
    shipping_day: Deadline
    collection: Deadline
    password_and_id: Rule
    uncollected_turns_to_spot: Rule
    fees_collected_by_exchange: tuple[CollectedFee, ...]
    vat_invoice: VatInvoice
