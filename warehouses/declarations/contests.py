"""Correcting the two figures that a deposit is settled on: what was declared, and what was delivered."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER, party
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import NumberField, QuantityField
from warehouses.declarations import deposits
from warehouses.declarations.capacity import require_room
from warehouses.declarations.deposit_holder import follow_the_owner
from warehouses.declarations.models import Declaration
from warehouses.declarations.reopening import require_was_approved
from warehouses.declarations.services import ITS_MEMBER, declarations, problems_of

State = Declaration.State
ONCE_APPROVED = (State.APPROVED, State.RECEIVED, State.COMPLETED, State.EXPIRED, State.WITHDRAWN)
THE_DEPOSITOR = party(Phrase("the member that paid the deposit"), "member")


class DeliveredForm(CorrectionForm):
    edits = True

    delivered = NumberField(
        label=_("Quantity that should count as delivered"),
        min_value=0,
        decimal_places=6,
        help_text=_("All that came in time, or that the warehouse would not take in."),
    )


def _has_a_deposit(actor: Actor, declaration: Declaration) -> None:
    require_was_approved(actor, declaration)
    if not declaration.deposit.value:
        raise Refusal(Phrase("This declaration has no deposit."))


@correction(
    declarations,
    _("Contest the forfeit"),
    name="contest-deposit",
    by=THE_OWNER | THE_DEPOSITOR | THE_FACILITY | EXCHANGE,
    states=ONCE_APPROVED,
    check=_has_a_deposit,
    form=DeliveredForm,
    costs=lambda declaration, inputs: (
        declaration.facility.operator if inputs["delivered"] > declaration.delivered else declaration.member
    ),
)
def contest_deposit(actor: Actor, declaration: Declaration, asked: Correction, *, delivered: Decimal) -> None:
    require_was_approved(actor, declaration)
    if not declaration.arrived <= delivered <= declaration.quantity:
        message = Phrase(
            "Give a quantity from the %(arrived)s %(unit)s logged to the %(declared)s declared.",
            arrived=declaration.arrived,
            declared=declaration.quantity,
            unit=declaration.unit,
        )
        raise Refusal(message, field="delivered")
    if delivered == declaration.delivered:
        raise Refusal(Phrase("That is what is recorded."), field="delivered")
    declaration.found_delivered = delivered
    deposits.settle_again(actor, declaration)


class QuantityForm(CorrectionForm):
    edits = True

    quantity = QuantityField(label=_("Quantity"))


def _who_gives_way(declaration: Declaration, inputs: dict[str, Any]) -> Participant:
    """The warehouse loses room that it kept free, and any forfeit. Only the exchange can approve more."""
    return declaration.facility.operator if inputs["quantity"] < declaration.quantity else the_exchange()


@correction(
    declarations,
    _("Correct the declared quantity"),
    name="correct-quantity",
    by=ITS_MEMBER | EXCHANGE,
    states=ONCE_APPROVED,
    check=require_was_approved,
    form=QuantityForm,
    costs=_who_gives_way,
)
def correct_quantity(actor: Actor, declaration: Declaration, asked: Correction, *, quantity: Decimal) -> None:
    require_was_approved(actor, declaration)
    assert declaration.valid_through
    if not (more := quantity - declaration.quantity):
        raise Refusal(Phrase("That is what is recorded."), field="quantity")
    if more > 0:
        if declaration.state in Declaration.ENDED:
            raise Refusal(Phrase("Reopen the declaration before raising it."), field="quantity")
        follow_the_owner(actor, declaration)
        through = max(declaration.valid_through.value, actor.day)
        require_room(declaration.facility, declaration.product, more, actor.day, through)
    declaration.quantity = quantity
    refuse_if_any(one for one in problems_of(declaration, actor.day) if one.field == "quantity")
    if more < 0 and declaration.limit("domestic") < declaration.arrived:
        message = Phrase(
            "%(arrived)s %(unit)s has already come.", arrived=declaration.arrived, unit=declaration.unit
        )
        raise Refusal(message, field="quantity")
    deposits.adjust(actor, declaration)
    deposits.settle_again(actor, declaration)
