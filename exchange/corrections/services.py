"""The party that a correction costs agrees to it. If it contests or stays silent, the exchange decides."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.corrections.effects import KINDS, carry_out, changes_today, foreseen
from exchange.corrections.models import KIND_LABELS, Correction, change_grid, effect_grid, readable_by
from exchange.corrections.wording import effects_in_words
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, acts_for, party
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, THE_LAST_WORD, final, put_right_by
from toolkit.actors import Actor, NotAllowed, Who
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm
from toolkit.forms.uploads import EvidenceField
from toolkit.grids import Grid
from toolkit.timeline import record
from toolkit.wording import Text, as_phrase

State = Correction.State
corrections = Process(Correction, ends=(State.MADE, State.REJECTED, State.WITHDRAWN))
THE_PROPOSER = party(Phrase("the side that asked for it"), "proposer")
THE_RESPONDENT = party(Phrase("the other side"), "respondent")
A_PARTY = Who(
    Phrase("one of its parties"),
    lambda actor, correction: any(acts_for(actor, one, correction) for one in correction.told.all()),
)


class CorrectionForm(ReasonForm):
    """The base of every correction's form. Its own fields come first."""

    evidence = EvidenceField()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in ("reason", "evidence"):
            self.fields[name] = self.fields.pop(name)


class AnswerForm(ActionForm):
    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        if self.subject.state not in Correction.OPEN:
            return ()
        asked = self.subject
        try:
            lines = readable_by(self.actor, foreseen(self.actor, asked)[0])
        except Refusal as refusal:
            lines = [str(refusal)]
        reason = Grid(
            {"by": _("Asked for by"), "reason": _("Reason")}, [{"by": asked.proposer, "reason": asked.reason}]
        )
        return [
            (KIND_LABELS[asked.kind], reason),
            (_("What is asked"), change_grid(changes_today(self.actor, asked, asked.subject))),
            (_("If it is made today"), effect_grid(lines)),
        ]


class DecisionForm(AnswerForm, ReasonForm):
    pass


class ContestForm(AnswerForm, CorrectionForm):
    pass


def add_evidence_to(actor: Actor, correction: Correction, evidence: Sequence[Any]) -> None:
    for upload in evidence:
        attach(actor, correction, _("Evidence"), upload)


def make(actor: Actor, correction: Correction, subject: Any) -> None:
    """The subject is locked, and the caller saves both."""
    correction.stored_changes = changes_today(actor, correction, subject)
    correction.stored_effects = effects_in_words(carry_out(actor, correction, subject), foreseen=False)
    correction.state, correction.made_on = State.MADE, actor.day
    record(actor, subject, Phrase("Corrected under %(correction)s", correction=correction))
    text = Phrase(
        "%(record)s was corrected (%(kind)s): %(reason)s",
        record=correction.subject_key,
        kind=as_phrase(KIND_LABELS[correction.kind]),
        reason=correction.reason,
    )
    notify(set(correction.parties) - {actor.party_id}, correction, text)
    _refer_its_rivals(actor, correction)


def _refer_its_rivals(actor: Actor, made: Correction) -> None:
    """They were asked for against a record that no longer stands, so nobody may simply agree to them."""
    alike = Correction.objects.filter(subject_key=made.subject_key, kind=made.kind, state__in=Correction.OPEN)
    for given in alike.exclude(pk=made.pk).order_by("pk"):
        with corrections.changing(actor, given) as rival:
            rival.state, rival.respondent = State.REFERRED, None
            text = Phrase(
                "%(correction)s has corrected the same record, so the exchange decides.", correction=made
            )
            record(actor, rival, text)
            notify(rival.parties, rival, text)


def _make_now(actor: Actor, correction: Correction) -> None:
    with KINDS[correction.kind].action.process.changing(actor, correction.subject) as subject:
        make(actor, correction, subject)


def require_second_person(actor: Actor, proposal: Any) -> None:
    if actor.user and actor.user.pk == proposal.proposing_user_id:
        raise NotAllowed(Phrase("You proposed this. Someone else must consent for the other side."))


@corrections.action(
    _("Agree"),
    done=_("Agreed by both sides"),
    by=THE_RESPONDENT,
    states=Correction.OPEN,
    check=require_second_person,
    form=AnswerForm,
    help=_("It takes effect at once, and binds both sides."),
    remedy=final(Phrase("Both sides have agreed. Either can ask for a further correction of the record.")),
)
def agree(actor: Actor, correction: Correction) -> None:
    _make_now(actor, correction)


@corrections.action(
    _("Contest"),
    done=_("Contested"),
    by=THE_RESPONDENT,
    states=(State.PROPOSED,),
    form=ContestForm,
    help=_("The exchange decides. The record stands until then."),
    remedy=put_right_by("agree", "uphold"),
)
def contest(actor: Actor, correction: Correction, *, reason: str, evidence: Sequence[Any] = ()) -> None:
    add_evidence_to(actor, correction, evidence)
    correction.state = State.REFERRED


@corrections.action(
    _("Add evidence"),
    done=_("Evidence added"),
    by=A_PARTY,
    states=Correction.OPEN,
    form=CorrectionForm,
    remedy=put_right_by("add-evidence"),
)
def add_evidence(actor: Actor, correction: Correction, *, reason: str, evidence: Sequence[Any] = ()) -> None:
    add_evidence_to(actor, correction, evidence)


@corrections.action(
    _("Make the correction"),
    done=_("Correction upheld"),
    by=EXCHANGE,
    states=Correction.OPEN,
    form=DecisionForm,
    remedy=THE_LAST_WORD,
)
def uphold(actor: Actor, correction: Correction, *, reason: str) -> None:
    _make_now(actor, correction)


@corrections.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=Correction.OPEN,
    form=DecisionForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, correction: Correction, *, reason: str) -> None:
    correction.state = State.REJECTED
    notify(correction.parties, correction, Phrase("The correction was rejected: %(reason)s", reason=reason))


@corrections.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_PROPOSER,
    states=Correction.OPEN,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, correction: Correction) -> None:
    correction.state = State.WITHDRAWN


def _refer(actor: Actor, correction: Correction) -> None:
    correction.state = State.REFERRED
    text = _("No answer came, so the exchange decides.")
    record(actor, correction, text)
    notify(correction.parties, correction, text)


@corrections.waits
def _waits(correction: Correction) -> Iterator[Wait]:
    if correction.state == State.PROPOSED:
        due = calendar().add_working_days(correction.opened_on, TO_ANSWER.working_days)
        yield Wait(_("Agree to the correction, or contest it"), correction.respondent_id, due, then=_refer)
    elif correction.state == State.REFERRED:
        yield Wait(_("Decide on the correction"), None, TO_DECIDE, otherwise=("withdraw",))
