"""One side proposes, and the other consents or declines. Each kind of agreement declares its own effect."""

from collections.abc import Callable, Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY, THE_OWNER, acts_for, party
from receipts.agreements.models import Agreement, AgreementDay
from receipts.pickups.application import call_off, pickups
from receipts.pickups.models import Pickup
from receipts.scheduling.plans import PlanRows
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor, NotAllowed
from toolkit.db.locking import lock_one
from toolkit.documents import attach
from toolkit.forms.fields import ReasonForm
from toolkit.timeline import record
from toolkit.wording import as_phrase

State = Agreement.State
Effect = Callable[[Actor, Agreement, Pickup], None]

agreements = Process(Agreement)
EITHER_SIDE = THE_OWNER | THE_FACILITY
THE_PROPOSER = party(Phrase("the side that proposed it"), "proposer")
THE_RESPONDENT = party(Phrase("the other side"), "respondent")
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
    proposer, respondent = sides if acts_for(actor, pickup.owner) else reversed(sides)
    agreement = Agreement.objects.create(
        pickup=pickup, kind=kind, proposer=proposer, respondent=respondent, proposing_user=actor.user, **terms
    )
    AgreementDay.objects.bulk_create(AgreementDay(agreement=agreement, **row) for row in plan)
    if document:
        attach(actor, agreement, _("Signed agreement"), document)
    record(actor, agreement, _("Proposed"))
    agreements.refresh(agreement, actor.day)
    return agreement


def _second_person(actor: Actor, agreement: Agreement) -> None:
    if actor.user and actor.user.pk == agreement.proposing_user_id:
        raise NotAllowed(Phrase("You proposed this. Someone else must consent for the other side."))


@agreements.action(
    _("Consent"),
    done=_("Agreed by both sides"),
    by=THE_RESPONDENT,
    states=(State.PROPOSED,),
    check=_second_person,
    help=_("It takes effect at once, and binds both sides."),
)
def consent(actor: Actor, agreement: Agreement) -> None:
    text = Phrase(
        "Agreed by both sides: %(kind)s, %(agreement)s",
        kind=as_phrase(Agreement.Kind(agreement.kind).label),
        agreement=agreement,
    )
    with pickups.changing(actor, agreement.pickup) as pickup:
        record(actor, pickup, text)
        _EFFECTS[agreement.kind](actor, agreement, pickup)
    agreement.state, agreement.agreed_on = State.ACCEPTED, actor.day
    notify([agreement.proposer_id], agreement, text)


@agreements.action(
    _("Decline"),
    done=_("Declined"),
    by=THE_RESPONDENT,
    states=(State.PROPOSED,),
    form=ReasonForm,
    danger=True,
)
def decline(actor: Actor, agreement: Agreement, *, reason: str) -> None:
    _drop(actor, agreement, State.DECLINED)
    notify(
        [agreement.proposer_id], agreement, Phrase("Your proposal was declined: %(reason)s", reason=reason)
    )


@agreements.action(_("Withdraw"), done=_("Withdrawn"), by=THE_PROPOSER, states=(State.PROPOSED,), danger=True)
def withdraw(actor: Actor, agreement: Agreement) -> None:
    _drop(actor, agreement, State.WITHDRAWN)
    notify([agreement.respondent_id], agreement, _("The proposal was withdrawn."))


def _drop(actor: Actor, agreement: Agreement, state: Agreement.State) -> None:
    agreement.state = state
    if agreement.kind == Agreement.Kind.NEGOTIATED:
        with pickups.changing(actor, agreement.pickup) as pickup:
            text = _("Negotiated pickup called off")
            record(actor, pickup, text)
            call_off(actor, pickup, text)


def _lapse(actor: Actor, agreement: Agreement) -> None:
    """A negotiated pickup's application runs out by itself, on the same night."""
    agreement.state = State.LAPSED
    text = _("The plan's first day passed without consent.")
    record(actor, agreement, text)
    notify([agreement.proposer_id], agreement, text)


@agreements.waits
def _awaiting_consent(agreement: Agreement) -> Iterator[Wait]:
    if agreement.state == State.PROPOSED:
        first_day = min(agreement.plan, default=None)
        yield Wait(
            _("Consent to the proposal, or decline it"), agreement.respondent_id, first_day, consent, _lapse
        )
