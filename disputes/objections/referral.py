"""A dispute that the parties were to settle goes to the exchange when one of them lets it lie."""

from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import THE_CLAIMANT, THE_RESPONDENT, State, objections
from disputes.objections.models import Objection
from exchange.deadlines.overdue import in_place_of, is_overdue
from exchange.notices.services import notify
from exchange.participants.access import is_exchange
from exchange.participants.models import the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import final
from toolkit.actors import Actor, Who
from toolkit.forms.fields import ReasonForm

ANYONE_HELD_UP = THE_CLAIMANT | THE_RESPONDENT | in_place_of("claimant") | in_place_of("respondent")


def _is_held_up(actor: Actor, case: Objection) -> None:
    is_claimant = THE_CLAIMANT.includes(actor, case)
    answered_in_vain = is_claimant and case.state == State.PASSED_ON and case.answer
    other = case.respondent if is_claimant else case.claimant
    if not (is_exchange(actor) or answered_in_vain or is_overdue(actor, case, other)):
        raise Refusal(Phrase("The other side has not missed a last day."))


@objections.action(
    _("Hand to the exchange"),
    done=_("Handed to the exchange"),
    by=Who(
        Phrase("a side, or exchange staff once one is overdue, in a dispute left to the two sides"),
        lambda actor, case: not case.is_with_the_exchange and ANYONE_HELD_UP.includes(actor, case),
    ),
    states=Objection.OPEN,
    check=_is_held_up,
    form=ReasonForm,
    help=_("The exchange rules in the warehouse's place. A complaint goes to mediation."),
    remedy=final(Phrase("It changes only who handles the dispute. Both sides are still heard.")),
)
def refer(actor: Actor, case: Objection, *, reason: str) -> None:
    case.rulings.filter(state="proposed").update(state="withdrawn")
    case.decider = the_exchange()
    case.state, case.asked, case.question, case.reply_by = case.hearing_state, None, "", None
    text = Phrase("The exchange now handles the dispute: %(reason)s", reason=reason)
    notify({*case.sides, *case.further_sides} - {actor.party_id}, case, text)
