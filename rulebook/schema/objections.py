"""Ways to dispute goods."""

from typing import Literal, get_args

from pydantic import Field

from rulebook.schema.base import Flag, Rule
from rulebook.schema.periods import Deadline

ObjectionKind = Literal["delivery", "efp", "factory", "outbound", "mediation"]
OBJECTION_KINDS: tuple[ObjectionKind, ...] = get_args(ObjectionKind)
ObjectionStart = Literal[
    "delivery_month", "exchange_of_warrants", "report", "handover", "cancellation", "dispute"
]


class ObjectionRule(Deadline):
    kind: ObjectionKind
    starts: ObjectionStart
    grounds: tuple[Literal["quality", "quantity"], ...] = Field(min_length=1)
    decided_by: Literal["exchange", "warehouse"]
    needs_report: Flag = True
    goods_in_place: Flag = False
    needs_outbound_inspection: Flag = False
    raised_at_handover: Flag = False
    exchange_settled_only: Flag = False
    follows_failed_talks: Flag = False
    seller_liable_after_expiry: Flag = False
    not_after_negotiated_pickup: Rule | None = None


class Complaint(Rule):
    """Not ruled on, but passed to those who must help to put it right."""

    about: tuple[Literal["packaging", "surface"], ...] = Field(min_length=1)
    resolved_by: tuple[Literal["producer", "warehouse", "seller", "first_holder"], ...] = Field(min_length=1)
    stated_no_default: Flag = False
    report_covers_one_piece: Flag = False
