"""A warrant that was moved in for the wrong holder, or that should not have been moved in at all."""

from itertools import pairwise
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import HOLDING_ROLES, is_exchange
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant
from receipts.moving_in.importing import warrants
from receipts.warrants import journal
from receipts.warrants.endings import holder_problems
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from receipts.warrants.undoing import handed_back
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor, Who
from warehouses.pieces.models import Piece

FOR_ONE_MOVED_IN = Who(
    Phrase("exchange staff, for a warrant that was moved in"),
    lambda actor, warrant: is_exchange(actor) and warrant.issue_id is None,
)
TERMS: dict[str, Any] = {
    "by": FOR_ONE_MOVED_IN,
    "states": (State.LIVE, State.SPOT),
    "costs": lambda warrant, inputs: warrant.holder,
}


def _untraded(actor: Actor, given: Warrant) -> Warrant:
    """A fresh copy, since only the journal may write a warrant's row."""
    [warrant] = lock_warrants(actor, [given])
    lines = list(warrant.movements.order_by("sequence"))
    if any(
        line.holder_id != before.holder_id and line.subject_type != Correction._meta.label_lower
        for before, line in pairwise(lines)
    ):
        raise Refusal(Phrase("%(warrant)s has changed hands since it was moved in.", warrant=warrant))
    refuse_if_any(journal.obstacles([warrant], field="reason", spot_too=True))
    return warrant


def _move_storage(actor: Actor, warrant: Warrant, payer: Participant) -> None:
    since = {warrant.pk: warrant.movements.get(sequence=1).day}
    handed_back.send(Warrant, actor=actor, payer=payer, since=since)


class HolderForm(CorrectionForm):
    holder = CounterpartyField(*HOLDING_ROLES, label=_("Holder"), help_text=_("The participant's code."))


@correction(
    warrants,
    _("Correct the holder"),
    name="correct-holder",
    form=HolderForm,
    help=_("Title passes at once, and both holders are told."),
    remedy=DO_IT_AGAIN,
    **TERMS,
)
def correct_holder(actor: Actor, given: Warrant, asked: Correction, *, holder: Participant) -> None:
    warrant = _untraded(actor, given)
    if holder == warrant.holder:
        raise Refusal(Phrase("That is what is recorded."), field="holder")
    refuse_if_any(holder_problems(holder, warrant.product, actor.day, "holder"))
    journal.move(actor, [warrant], _("Holder corrected"), asked, holder=holder)
    _move_storage(actor, warrant, holder)
    asked.told.add(holder)


@correction(
    warrants,
    _("Strike out as a mistake"),
    name="strike-out",
    danger=True,
    help=_("The warrant is cancelled, and its pieces leave the books. Its number cannot be used again."),
    remedy=put_right_by("import"),
    **TERMS,
)
def strike_out(actor: Actor, given: Warrant, asked: Correction) -> None:
    warrant = _untraded(actor, given)
    pieces = Piece.objects.filter(
        pk__in=list(warrant.pieces.filter(bound=True).values_list("piece", flat=True))
    )
    journal.move(actor, [warrant], _("Cancelled: moved in by mistake"), asked, **journal.CANCELLED)
    pieces.update(in_stock=False, stocked_on=None)
    # Nobody pays storage to themselves.
    _move_storage(actor, warrant, warrant.facility.operator)
