"""Who picks the inspector. For goods in tanks it is the owner, who pays, and the warehouse may object."""

from collections.abc import Iterator
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import in_place_of
from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import THE_FACILITY, THE_OWNER
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, NotAllowed
from toolkit.db.records import about
from toolkit.wording import Text
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import (
    InspectorForm,
    choice_citation,
    hand_to,
    inspections,
    invite_objection,
    tell_parties,
    withdrawn,
)
from warehouses.intake.models import Arrival
from warehouses.intake.process import THE_WAREHOUSE, arrivals

State = Inspection.State
FOR_THE_OWNER = THE_OWNER | in_place_of("owner")
EITHER_SIDE = FOR_THE_OWNER | THE_WAREHOUSE
"""For asking on an arrival or a declaration, with `require_the_picker` as the action's check."""


def require_the_picker(actor: Actor, goods: Arrival | Declaration) -> None:
    if goods.book.liquid and not FOR_THE_OWNER.includes(actor, goods):
        message = Phrase("The owner picks the inspector of these goods. The warehouse can then object.")
        raise NotAllowed(message, citation=choice_citation(goods.book))


def asking_step(arrival: Arrival, label: Text, action: Action[..., Any]) -> Wait:
    """The picker's, and the exchange's to take once it is overdue."""
    picker = arrival.owner_id if arrival.book.liquid else arrival.facility.operator_id
    return Wait(label, picker, TO_DECIDE, action, otherwise=(action.name, "void"))


@declarations.waits
def _awaiting_the_owners_pick(declaration: Declaration) -> Iterator[Wait]:
    """For many trucks. A sole one lists the task itself."""
    if declaration.state != Declaration.State.RECEIVED or not declaration.book.liquid:
        return
    asked = Inspection.objects.filter(facility=declaration.facility_id, purpose=Purpose.INTAKE).exclude(
        state=State.WITHDRAWN
    )
    unasked = (
        declaration.arrivals.filter(state=Arrival.State.LOGGED, sole=False)
        .exclude(number__in=asked.values("subject_key"))
        .exclude(lot__in=asked.filter(**about(declaration)).values("lot"))
    )
    if unasked.exists():
        label, action = _("Ask an inspector to inspect the goods"), declarations.named("inspect-lots")
        yield Wait(label, declaration.owner_id, TO_DECIDE, action, otherwise=("inspect-lots",))


def relist_the_pick(actor: Actor, declaration: Declaration) -> None:
    if declaration.book.liquid:
        with declarations.changing(actor, declaration):
            pass


@receiver(withdrawn)
def ask_again_after_a_withdrawal(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    if inspection.purpose != Purpose.INTAKE:
        return
    goods = inspection.subject
    if isinstance(goods, Arrival):
        with arrivals.changing(actor, goods) as truck:
            goods = truck.declaration
    relist_the_pick(actor, goods)


@inspections.action(
    _("Pick another inspector"),
    name="pick-inspector",
    done=_("Another inspector picked"),
    by=THE_OWNER,
    states=(State.CONTESTED,),
    form=InspectorForm,
    help=_("The one that you have agreed on with the warehouse."),
    remedy=put_right_by("object", "withdraw"),
)
def pick_inspector(actor: Actor, inspection: Inspection, *, inspector: Participant) -> None:
    if inspector == inspection.inspector:
        message = Phrase("The warehouse objects to this one. Pick another, or let the exchange decide.")
        raise Refusal(message, field="inspector", citation=choice_citation(inspection.book))
    hand_to(
        actor, inspection, inspector, Phrase("%(inspector)s now inspects the goods.", inspector=inspector)
    )
    invite_objection(inspection)


@inspections.action(
    _("Drop the objection"),
    done=_("Objection dropped"),
    by=THE_FACILITY,
    states=(State.CONTESTED,),
    remedy=put_right_by("object"),
)
def drop_objection(actor: Actor, inspection: Inspection) -> None:
    inspection.state, inspection.objected_to = State.REQUESTED, None
    tell_parties(inspection, _("The warehouse no longer objects to the inspector."))
