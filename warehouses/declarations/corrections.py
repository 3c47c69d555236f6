"""The exchange returns a declaration, and the member corrects it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import EXCHANGE
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.fields import ReasonForm
from warehouses.declarations import deposits
from warehouses.declarations.deposit_holder import follow_the_owner
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import (
    ITS_MEMBER,
    DeclarationForm,
    declarations,
    problems_of,
    require_warehouse,
    tell,
)
from warehouses.facilities.models import Facility

State = Declaration.State


class CorrectionForm(DeclarationForm):
    edits = True
    owner = None  # type: ignore[assignment]
    product = None  # type: ignore[assignment]


@declarations.action(
    _("Return for correction"),
    name="return",
    done=_("Returned for correction"),
    by=EXCHANGE,
    states=(State.SUBMITTED,),
    form=ReasonForm,
    remedy=put_right_by("resubmit"),
)
def return_for_correction(actor: Actor, declaration: Declaration, *, reason: str) -> None:
    declaration.state = State.RETURNED
    tell(declaration, Phrase("The declaration was returned for correction: %(reason)s", reason=reason))


@declarations.action(
    _("Correct and resubmit"),
    done=_("Resubmitted"),
    by=ITS_MEMBER,
    states=(State.RETURNED,),
    form=CorrectionForm,
    help=_("The deposit follows the new quantity, and the exchange's time to decide starts again."),
    remedy=put_right_by("return", "withdraw"),
)
def resubmit(
    actor: Actor,
    declaration: Declaration,
    *,
    facility: Facility,
    quantity: Decimal,
    expected_on: date,
    producer: str = "",
    grade: str = "",
    brand: str = "",
) -> None:
    follow_the_owner(actor, declaration)
    require_warehouse(facility, declaration.product, actor.day)
    declaration.facility, declaration.quantity, declaration.expected_on = facility, quantity, expected_on
    declaration.producer, declaration.brand, declaration.grade = producer, brand, grade
    refuse_if_any(problems_of(declaration, actor.day))
    declaration.state, declaration.resubmitted_on = State.SUBMITTED, actor.day
    deposits.adjust(actor, declaration)


@declarations.waits
def _awaiting_correction(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state == State.RETURNED:
        yield Wait(
            _("Correct the declaration"),
            declaration.owner.agent.pk,
            TO_DECIDE,
            resubmit,
            otherwise=("reject",),
        )
