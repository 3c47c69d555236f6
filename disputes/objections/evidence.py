"""The other side answers, either side adds evidence, and the decider asks for more."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import (
    THE_CLAIMANT,
    THE_DECIDER,
    State,
    attach_evidence,
    objections,
)
from disputes.objections.models import Objection
from exchange.notices.services import notify
from exchange.participants.access import acts_for, party
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField
from toolkit.forms.uploads import EvidenceField

THE_RESPONDENT = party(Phrase("the respondent or its member"), "respondent")
UNANSWERED_RESPONDENT = Who(
    Phrase("a respondent that has yet to answer"),
    lambda actor, case: THE_RESPONDENT.includes(actor, case) and not case.answer,
)
A_HELPER = Who(
    Phrase("someone to whom it was passed on"),
    lambda actor, case: any(acts_for(actor, helper) for helper in case.helpers.all()),
)
HEARING = (State.FILED, State.MEDIATING)


class StatementForm(ActionForm):
    statement = NoteField(label=_("Statement"))
    evidence = EvidenceField()


@objections.action(
    _("Answer"), done=_("Answered"), by=UNANSWERED_RESPONDENT, states=Objection.OPEN, form=StatementForm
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
)
def add_evidence(actor: Actor, case: Objection, *, statement: str, evidence: Sequence[Any] = ()) -> None:
    _hear(actor, case, evidence, _("There is new evidence."))


def _hear(actor: Actor, case: Objection, evidence: Sequence[Any], news: Any) -> None:
    attach_evidence(actor, case, evidence)
    if acts_for(actor, case.asked):
        case.asked, case.question, case.reply_by = None, "", None
    notify({*case.sides, case.decider_id} - {actor.party_id}, case, news)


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
        yield Wait(_("Answer the other side"), case.respondent_id, action=answer)
    if case.asked_id:
        yield Wait(_("Send the further evidence asked for"), case.asked_id, case.reply_by, add_evidence)
