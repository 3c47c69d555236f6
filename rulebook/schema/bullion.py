"""Goods that go by fine weight, in vaults that the exchange runs as one pool."""

from collections.abc import Sequence
from typing import Literal, TypeVar

from pydantic import Field

from rulebook.schema.base import Data, Figure, Flag, Rule
from rulebook.schema.periods import Deadline

T = TypeVar("T")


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

    def first_used(self, oldest_first: Sequence[T]) -> Sequence[T]:
        return oldest_first[::-1] if self.cost_order == "last_in_first_out" else oldest_first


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
