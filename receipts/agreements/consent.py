"""One side proposes, and the other consents or declines. Each kind of agreement declares its own effect."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.corrections.services import require_second_person
from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY, THE_OWNER, acts_for, party
from receipts.agreements.hearing import end_hearing, open_hearing, pending_hearing
from receipts.agreements.models import AGAINST_A_TERMINATION, OWN_TERMS, Agreement, AgreementDay, Hearing
from receipts.pickups.application import call_off, pickups
from receipts.pickups.models import Pickup
from receipts.scheduling.plans import PlanRows
from receipts.warrants.models import State as WarrantState
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.db.records import EVERYTHING
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from toolkit.grids import Grid
from toolkit.timeline import record
from toolkit.wording import Text, as_phrase

State = Agreement.State
Effect = Callable[[Actor, Agreement, Pickup], None]

agreements = Process(Agreement, ends=[state for state in State if state != State.PROPOSED])
EITHER_SIDE = THE_OWNER | THE_FACILITY
THE_PROPOSER = party(Phrase("the side that proposed it"), "proposer")
THE_RESPONDENT = party(Phrase("the other side"), "respondent")
A_DECISION = _("the exchange's decision")
_EFFECTS: dict[str, Effect] = {}


def effect_of(kind: Agreement.Kind) -> Callable[[Effect], Effect]:
    """It runs on consent, with the pickup locked, and refuses if the pickup has moved on."""
    return lambda effect: _EFFECTS.setdefault(kind, effect)


def require_no_proposal(actor: Actor, pickup: Pickup) -> None:
    for found in pickup.agreements.filter(state=State.PROPOSED):
        if not found.wake_on or found.wake_on >= actor.day:
            raise Refusal(Phrase("%(agreement)s still awaits an answer.", agreement=found))


def propose(
    actor: Actor,
    pickup: Pickup,
    kind: Agreement.Kind,
    *,
    plan: PlanRows = (),
    document: Any = None,
    **terms: Any,
) -> Agreement:
    for stale in pickup.agreements.filter(wake_on__lt=actor.day):
        agreements.catch_up(lock_one(stale), before=actor.day)
    sides = [pickup.owner, pickup.facility.operator]
    proposer, respondent = sides if acts_for(actor, pickup.owner, pickup) else reversed(sides)
    agreement = Agreement.objects.create(
        pickup=pickup, kind=kind, proposer=proposer, respondent=respondent, proposing_user=actor.user, **terms
    )
    AgreementDay.objects.bulk_create(AgreementDay(agreement=agreement, **row) for row in plan)
    if document:
        attach(actor, agreement, _("Signed agreement"), document)
    record(actor, agreement, _("Proposed"))
    agreements.refresh(agreement, actor.day)
    return agreement


def _displaces_a_termination(agreement: Agreement, pickup: Pickup) -> bool:
    waiting = pickup.termination_lodged_on and not pickup.price_day and pickup.state in Pickup.RUNNING
    return bool(waiting) and pickup.agreements.filter(AGAINST_A_TERMINATION, pk=agreement.pk).exists()


def _require_no_later_termination(agreement: Agreement, pickup: Pickup) -> None:
    """Lodging sets such a proposal aside, but an earlier version left it open."""
    later = (pickup.termination_lodged_on or date.min) > agreement.opened_on
    if later and agreement.proposer_id == pickup.owner_id and _displaces_a_termination(agreement, pickup):
        raise Refusal(Phrase("The owner has lodged termination since it proposed this. Decline it."))


class ConsentForm(ActionForm):
    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        if not _displaces_a_termination(self.subject, self.subject.pickup):
            return ()
        effect = Phrase("The termination that the owner lodged gives way to this, and so does its refund.")
        return [(_("If it is made today"), Grid({"effect": _("What")}, [{"effect": effect}]))]


@agreements.action(
    _("Consent"),
    done=_("Agreed by both sides"),
    by=THE_RESPONDENT,
    states=(State.PROPOSED,),
    check=require_second_person,
    form=ConsentForm,
    help=_("It takes effect at once, and binds both sides."),
    remedy=put_right_by("pickups/propose-plan", "pickups/file-agreement", "pickups/ask-exchange"),
)
def consent(actor: Actor, agreement: Agreement) -> None:
    text = Phrase(
        "Agreed by both sides: %(kind)s, %(agreement)s",
        kind=as_phrase(Agreement.Kind(agreement.kind).label),
        agreement=agreement,
    )
    with pickups.changing(actor, agreement.pickup) as pickup:
        if pickup.state == Pickup.State.WITHDRAWN:
            raise Refusal(Phrase("%(pickup)s has been called off. Decline this.", pickup=pickup))
        _require_no_later_termination(agreement, pickup)
        record(actor, pickup, text)
        _EFFECTS[agreement.kind](actor, agreement, pickup)
        end_hearing(actor, pickup, Hearing.State.CLOSED)
    agreement.state, agreement.agreed_on = State.ACCEPTED, actor.day
    notify([agreement.proposer_id], agreement, text)


@agreements.action(
    _("Decline"),
    done=_("Declined"),
    by=THE_RESPONDENT,
    states=(State.PROPOSED,),
    form=ReasonForm,
    danger=True,
    help=_("If it concerns expired warrants, the exchange then decides."),
    remedy=ENDS_A_REQUEST,
)
def decline(actor: Actor, agreement: Agreement, *, reason: str) -> None:
    _drop(actor, agreement, State.DECLINED, reason)
    notify(
        [agreement.proposer_id], agreement, Phrase("Your proposal was declined: %(reason)s", reason=reason)
    )


@agreements.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_PROPOSER,
    states=(State.PROPOSED,),
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, agreement: Agreement) -> None:
    _drop(actor, agreement, State.WITHDRAWN)
    notify([agreement.respondent_id], agreement, _("The proposal was withdrawn."))


def _drop(actor: Actor, agreement: Agreement, state: Agreement.State, refusal: str = "") -> None:
    """A refusal does not end what is owed on expired warrants: both sides have then had their say (R25)."""
    agreement.state = state
    if agreement.kind not in OWN_TERMS:
        return
    with pickups.changing(actor, agreement.pickup) as pickup:
        if pickup.state != Pickup.State.APPLIED or pending_hearing(pickup):
            return
        if state == State.DECLINED and holds_expired_warrants(pickup, actor.day):
            refer_proposal(actor, pickup, agreement, refusal)
        else:
            text = _("Negotiated pickup called off")
            record(actor, pickup, text)
            call_off(actor, pickup, text)


def holds_expired_warrants(pickup: Pickup, day: date) -> bool:
    return pickup.items.filter(
        Q(warrant__state=WarrantState.SPOT) | Q(warrant__valid_through__lt=day)
    ).exists()


def refer_proposal(actor: Actor, pickup: Pickup, agreement: Agreement, answer: str = "") -> None:
    """Its terms stand as its proposer's statement."""
    said = (agreement.terms, answer)
    owner_says, factory_says = said if agreement.proposer_id == pickup.owner_id else reversed(said)
    open_hearing(actor, pickup, owner_says=owner_says, factory_says=factory_says)


def set_proposal_aside(actor: Actor, pickup: Pickup, cause: Text, which: Q = EVERYTHING) -> None:
    """A proposal is made on the facts as they stand. Nobody may wait for better ones, and then consent."""
    for proposed in pickup.agreements.filter(which, state=State.PROPOSED):
        with agreements.changing(actor, proposed) as agreement:
            agreement.state = State.LAPSED
            text = Phrase(
                "%(agreement)s has lapsed, overtaken by %(cause)s. Either side can propose anew.",
                agreement=agreement,
                cause=as_phrase(cause),
            )
            record(actor, agreement, text)
        notify([pickup.owner_id, pickup.facility.operator_id], agreement, text)


def answer_due(proposed_on: date) -> date:
    return calendar().add_working_days(proposed_on, TO_DECIDE.working_days)


def _lapse(actor: Actor, agreement: Agreement) -> None:
    """A negotiated pickup's application runs out or is referred by itself, on the same night."""
    agreement.state = State.LAPSED
    text = _("The plan's first day passed without consent.")
    record(actor, agreement, text)
    notify([agreement.proposer_id], agreement, text)


@agreements.waits
def _awaiting_consent(agreement: Agreement) -> Iterator[Wait]:
    if agreement.state == State.PROPOSED:
        first_day = min(agreement.plan, default=None)
        yield Wait(
            _("Consent to the proposal, or decline it"),
            agreement.respondent_id,
            min(answer_due(agreement.opened_on), first_day or date.max),
            consent,
            otherwise=("withdraw", "pickups/ask-exchange"),
        )
        if first_day:
            yield Wait(None, due=first_day, then=_lapse)
