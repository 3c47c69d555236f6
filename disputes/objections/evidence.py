"""The other side answers, either side adds evidence, and the decider asks for more."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import (
    A_HELPER,
    THE_CLAIMANT,
    THE_DECIDER,
    THE_RESPONDENT,
    State,
    attach_evidence,
    objections,
)
from disputes.objections.models import Objection
from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import acts_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField
from toolkit.forms.uploads import EvidenceField

UNANSWERED_RESPONDENT = Who(
    Phrase("a respondent that has yet to answer"),
    lambda actor, case: THE_RESPONDENT.includes(actor, case) and not case.answer,
)
HEARING = (State.FILED, State.MEDIATING)
WITHOUT_A_REPLY: dict[str, tuple[str, ...]] = {
    State.FILED: ("uphold", "dismiss"),
    State.PROPOSED: ("approve", "send-back"),
    State.MEDIATING: ("end-mediation",),
}


class StatementForm(ActionForm):
    statement = NoteField(label=_("Statement"))
    evidence = EvidenceField()


@objections.action(
    _("Answer"),
    done=_("Answered"),
    by=UNANSWERED_RESPONDENT,
    states=Objection.OPEN,
    form=StatementForm,
    remedy=put_right_by("add-evidence"),
)
def answer(actor: Actor, case: Objection, *, statement: str, evidence: Sequence[Any] = ()) -> None:
    case.answer = statement
    _hear(actor, case, evidence, _("The respondent has answered."))


@objections.action(
    _("Add evidence"),
    done=_("Evidence added"),
    by=THE_CLAIMANT | THE_RESPONDENT | A_HELPER,
    states=Objection.OPEN,
    form=StatementForm,
    help=_("Both sides see it."),
    remedy=DO_IT_AGAIN,
)
def add_evidence(actor: Actor, case: Objection, *, statement: str, evidence: Sequence[Any] = ()) -> None:
    _hear(actor, case, evidence, _("There is new evidence."))


def _hear(actor: Actor, case: Objection, evidence: Sequence[Any], news: Any) -> None:
    attach_evidence(actor, case, evidence)
    if acts_for(actor, case.asked, case):
        case.asked, case.question, case.reply_by = None, "", None
    notify({*case.sides, *case.further_sides, case.decider_id} - {actor.party_id}, case, news)


class QuestionForm(ActionForm):
    side = forms.ChoiceField(
        label=_("Of"), choices=[("claimant", _("Claimant")), ("respondent", _("Respondent"))]
    )
    question = NoteField(label=_("What is needed"))
    reply_by = DayField(label=_("Reply by"))


@objections.action(
    _("Ask for more"),
    done=_("More asked for"),
    by=THE_DECIDER,
    states=HEARING,
    form=QuestionForm,
    help=_("This replaces any earlier request. You can rule without a reply."),
    remedy=DO_IT_AGAIN,
)
def ask_for_more(actor: Actor, case: Objection, *, side: str, question: str, reply_by: date) -> None:
    if reply_by < actor.day:
        raise Refusal(Phrase("Give a day from today, %(day)s.", day=actor.day), field="reply_by")
    case.asked = case.claimant if side == "claimant" else case.respondent
    case.question, case.reply_by = question, reply_by


@objections.waits
def _awaiting_the_sides(case: Objection) -> Iterator[Wait]:
    if case.state not in Objection.OPEN:
        return
    if not case.answer and case.respondent_id != case.decider_id:
        ways = _ways_past(case, case.respondent_id)
        yield Wait(_("Answer the other side"), case.respondent_id, TO_DECIDE, answer, otherwise=ways)
    if case.asked_id:
        label = _("Send the further evidence asked for")
        yield Wait(
            label, case.asked_id, case.reply_by, add_evidence, otherwise=_ways_past(case, case.asked_id)
        )


def _ways_past(case: Objection, silent_id: int) -> tuple[str, ...]:
    return ("refer",) if case.decider_id in (None, silent_id) else WITHOUT_A_REPLY[case.state]
