"""Declaring goods to a warehouse, inspecting and storing them, and how long they last there."""

from typing import Literal

from rulebook.schema.base import Count, Data, Figure, Flag, OriginRule, PerOrigin, Rule
from rulebook.schema.goods import Attribute
from rulebook.schema.periods import Deadline, GoodsDeadline


class Approval(Rule):
    days: Count


class Deposit(Rule):
    rate: Figure
    full_refund_within_over_short: Flag = False


class Declaration(Rule):
    minimum: Figure | None = None
    days_ahead: Count | None = None
    exchange_picks_warehouse: Flag = False
    states: tuple[Literal["producer", "brand", "grade"], ...] = ()
    decision: Deadline
    approval: Approval
    deposit: Deposit | None = None


class Inspection(OriginRule):
    """A designated inspector's passing report, needed before any warrant is made."""

    covers: tuple[Literal["quality", "weight"], ...]
    sampled_in_warehouse: Flag = False
    lot_maximum: Figure | None = None
    lot_alike: tuple[Attribute, ...] = ()
    lot_span_days: Count | None = None


class OpenedShare(Rule):
    percent: Figure


class Slot(Rule):
    maximum: Figure


class WarehouseRules(Data):
    intake: PerOrigin[GoodsDeadline] = ()
    validity: PerOrigin[GoodsDeadline] = ()
    inspection: PerOrigin[Inspection] = ()
    yearly_inspection: Rule | None = None
    certificate_validity: Deadline | None = None
    opened_share: OpenedShare | None = None
    indoors: Rule | None = None
    one_stack_a_warrant: Rule | None = None
    slot: Slot | None = None
    absent_owner_accepts_results: Rule | None = None
    outbound_confirmation: Rule | None = None
    answers_for_goods_in_store: Rule | None = None
