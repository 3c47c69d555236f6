"""The exchange hears both sides of a pickup. One that stays silent has been heard once its days are over."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import party
from receipts.agreements.models import Hearing
from receipts.pickups.models import Pickup
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField
from toolkit.forms.uploads import EvidenceField
from toolkit.timeline import record
from toolkit.wording import as_phrase

State = Hearing.State
hearings = Process(Hearing, ends=(State.DECIDED, State.DISMISSED, State.CLOSED))
ITS_OWNER = party(Phrase("the owner or its member"), "pickup__owner")
ITS_FACTORY = party(Phrase("the facility's staff"), "pickup__facility__operator")


class StatementForm(ActionForm):
    statement = NoteField(label=_("What you ask for, and why"))
    evidence = EvidenceField()


def pending_hearing(pickup: Pickup) -> Hearing | None:
    return pickup.hearings.filter(state__in=Hearing.PENDING).first()


def open_hearing(
    actor: Actor, pickup: Pickup, *, owner_says: str = "", factory_says: str = "", opened_pickup: bool = False
) -> Hearing:
    """On a locked pickup that has none pending."""
    hearing = Hearing(
        pickup=pickup,
        state=State.HEARD if owner_says and factory_says else State.OPEN,
        owner_says=owner_says,
        factory_says=factory_says,
        opened_pickup=opened_pickup,
        opened_on=actor.day,
    )
    hearings.open(actor, hearing, _("Referred to the exchange"))
    _tell(actor, hearing, Phrase("%(pickup)s was referred to the exchange.", pickup=pickup))
    return hearing


def end_hearing(actor: Actor, pickup: Pickup, state: Hearing.State, decision: str = "") -> None:
    """The locked pickup's pending hearing, if it has one."""
    if pending := pending_hearing(pickup):
        with hearings.changing(actor, pending) as hearing:
            hearing.state, hearing.decision, hearing.ended_on = state, decision, actor.day
            record(actor, hearing, as_phrase(state.label))


def require_heard(actor: Actor, pickup: Pickup) -> None:
    citation = pickup.book.cite(pickup.book.require_factory().agreement, readings=("R25",))
    hearing = pending_hearing(pickup)
    if hearing is None:
        message = Phrase("Hear both sides first: use “Refer to the exchange”.")
        raise Refusal(message, citation=citation)
    if hearing.state == State.OPEN and actor.day <= (due := _statements_due(hearing)):
        message = Phrase(
            "A side has until %(day)s to state its case in %(hearing)s.", day=due, hearing=hearing
        )
        raise Refusal(message, citation=citation)


def add_evidence(actor: Actor, hearing: Hearing, evidence: Sequence[Any]) -> None:
    for upload in evidence:
        attach(actor, hearing, _("Evidence"), upload)


def _tell(actor: Actor, hearing: Hearing, text: Phrase) -> None:
    sides = (hearing.pickup.owner_id, hearing.pickup.facility.operator_id)
    notify([side for side in sides if side != actor.party_id], hearing, text)


@hearings.action(
    _("State your case"),
    done=_("Case stated"),
    by=ITS_OWNER | ITS_FACTORY,
    states=Hearing.PENDING,
    form=StatementForm,
    help=_("The other side and the exchange read it. It replaces your earlier statement."),
    remedy=DO_IT_AGAIN,
)
def state_case(actor: Actor, hearing: Hearing, *, statement: str, evidence: Sequence[Any] = ()) -> None:
    if ITS_OWNER.includes(actor, hearing):
        hearing.owner_says = statement
    else:
        hearing.factory_says = statement
    if hearing.owner_says and hearing.factory_says:
        hearing.state = State.HEARD
    add_evidence(actor, hearing, evidence)
    _tell(actor, hearing, Phrase("The other side has stated its case."))


def _statements_due(hearing: Hearing) -> date:
    return calendar().add_working_days(hearing.opened_on, TO_ANSWER.working_days)


def _stop_waiting(night: Actor, hearing: Hearing) -> None:
    hearing.state = State.HEARD
    record(night, hearing, _("No answer came, so the exchange decides."))


@hearings.waits
def _waits(hearing: Hearing) -> Iterator[Wait]:
    pickup = hearing.pickup
    if hearing.state == State.OPEN:
        said = ((pickup.owner_id, hearing.owner_says), (pickup.facility.operator_id, hearing.factory_says))
        for side in {side for side, statement in said if not statement}:
            label = _("State your case to the exchange")
            yield Wait(label, side, _statements_due(hearing), state_case, then=_stop_waiting)
    elif hearing.state == State.HEARD:
        label = _("Set a plan for the pickup, impose an agreement, or dismiss the hearing")
        yield Wait(label, None, TO_DECIDE, otherwise=LAST_RESORT)
