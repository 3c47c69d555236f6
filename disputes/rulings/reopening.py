"""A dispute that ended by a slip, or on a warehouse's word in its own cause, is heard again."""

from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import (
    A_HELPER,
    THE_CLAIMANT,
    THE_RESPONDENT,
    Kind,
    lock_free,
    objections,
    relisting_its_window,
    reopened,
    require_undisputed,
    withdrawn,
)
from disputes.objections.models import Objection
from disputes.rulings.effects import EFFECTS, cancel_award
from disputes.rulings.models import Ruling
from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.participants.access import EXCHANGE
from exchange.participants.models import the_exchange
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State as WarrantState
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor


def _is_about_goods(actor: Actor, case: Objection) -> None:
    if case.kind in EFFECTS:
        raise Refusal(Phrase("Contest it afresh, on the page of %(record)s.", record=case.subject_key))


@correction(
    objections,
    _("Reopen the dispute"),
    name="reopen",
    done=_("Reopening asked for"),
    by=THE_CLAIMANT | THE_RESPONDENT | A_HELPER | EXCHANGE,
    states=Objection.ENDED,
    check=_is_about_goods,
    help=_(
        "For a slip, or against a warehouse's own ruling. The other side agrees, or the exchange decides. "
        "Any award stands until a new ruling replaces it."
    ),
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "uphold", "dismiss"),
)
def reopen(actor: Actor, case: Objection, asked: Correction) -> None:
    """It keeps its filing day, so a period to object that has run out since is no bar."""
    with relisting_its_window(actor, case):
        warrants = lock_warrants(actor, case.warrants.all())
        require_undisputed(case, warrants)
        case.rulings.filter(state=Ruling.State.APPROVED).update(state=Ruling.State.REOPENED)
        case.decider = the_exchange() if case.decider_id else None
        case.state, case.ruling, case.closed_on = case.hearing_state, "", None
        if case.kind != Kind.COMPLAINT:
            lock_free(actor, case, [one for one in warrants if one.state != WarrantState.CANCELLED])
        reopened.send(Objection, actor=actor, case=case)


@receiver(withdrawn)
def give_up_any_award(actor: Actor, case: Objection, **_signal: Any) -> None:
    """Or a claimant could keep an award that was reopened for being too high."""
    cancel_award(actor, case)
