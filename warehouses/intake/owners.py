"""Goods that were declared for the wrong client."""

from django.db.models import Q
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER, Role
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, problems_of
from warehouses.inspections.corrections import change_owner
from warehouses.inspections.models import Inspection
from warehouses.intake.process import arrivals
from warehouses.pieces.models import Piece
from warehouses.pieces.stock import require_untouched

State = Declaration.State
owner_corrected = Signal()
"""Sent with `actor` and the locked `declaration`, which names its new owner."""


class OwnerForm(CorrectionForm):
    owner = CounterpartyField(Role.OWNER, Role.MEMBER, label=_("Owner's code"))


@correction(
    declarations,
    _("Correct the owner"),
    name="correct-owner",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=(State.APPROVED, State.RECEIVED, State.COMPLETED),
    form=OwnerForm,
    costs=for_the_exchange,
    help=_("For goods declared under the wrong code. Recall any warrants first. The exchange decides."),
)
def correct_owner(actor: Actor, declaration: Declaration, asked: Correction, *, owner: Participant) -> None:
    _require_can_own(declaration, owner)
    lock_one(declaration.facility)
    pieces = Piece.objects.filter(arrival__declaration=declaration)
    dropped = Q(in_stock=False, claim_key="") & (
        Q(stocked_on=None) | Q(standing=Piece.Standing.UNDELIVERABLE)
    )
    require_untouched(pieces.exclude(dropped))
    declaration.owner = owner
    refuse_if_any(one for one in problems_of(declaration, actor.day) if one.field == "owner")
    pieces.update(owner=owner)
    trucks = list(declaration.arrivals.order_by("pk"))
    for given in trucks:
        with arrivals.changing(actor, given) as truck:
            truck.owner = owner
    numbers = [declaration.number, *(truck.number for truck in trucks)]
    for inspection in Inspection.objects.filter(subject_key__in=numbers).order_by("pk"):
        change_owner(actor, inspection, owner)
    owner_corrected.send(Declaration, actor=actor, declaration=declaration)
    notify(
        [owner.pk], declaration, Phrase("These goods were declared under another code, and are now yours.")
    )


def _require_can_own(declaration: Declaration, owner: Participant) -> None:
    if owner == declaration.owner:
        raise Refusal(Phrase("That is what is recorded."), field="owner")
    if declaration.member_id not in (owner.pk, owner.member_id):
        raise Refusal(Phrase("A member declares only for itself and its own clients."), field="owner")
    if declaration.applied or declaration.warranted:
        raise Refusal(Phrase("Withdraw or recall its warrants first."))
