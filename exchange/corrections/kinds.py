"""How a process declares a fact of its own that can be corrected."""

from collections.abc import Callable, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.corrections.effects import KINDS, Kind, changes_today, foreseen
from exchange.corrections.inputs import to_json
from exchange.corrections.models import KIND_LABELS, Correction
from exchange.corrections.services import CorrectionForm, State, add_evidence_to, corrections, make
from exchange.notices.services import notify
from exchange.participants.access import Role, acts_for, is_exchange, sides_of
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Action, Reply
from toolkit.actions.process import Process
from toolkit.actions.remedies import ITSELF, put_right_by
from toolkit.actors import Actor, current_actor
from toolkit.db.records import Record, about
from toolkit.timeline import record
from toolkit.wording import as_phrase

Costs = Callable[[Any, dict[str, Any]], Participant | None]


def for_the_exchange(subject: Any, inputs: dict[str, Any]) -> Participant:
    """As `costs`: no side's consent is enough."""
    return the_exchange()


def correction(
    process: Process[Any],
    label: StrOrPromise,
    *,
    name: str,
    form: type[CorrectionForm] = CorrectionForm,
    costs: Costs | None = None,
    part_of: Callable[[Any], Record] | None = None,
    **terms: Any,
) -> Callable[[Callable[..., object]], Action[..., Any]]:
    """Declare an action that asks for a correction. Its function puts the fact right, or refuses.

    The function is called as `put_right(actor, subject, correction, **inputs)`: on trial when the correction
    is asked for, and for real when it is agreed or upheld. It checks rules, but not who the actor is.
    `costs` names who must agree, by default the other of the record's `opposed`. A correction is made at
    once if the exchange asks, or if it costs nobody but its proposer.
    """
    code = f"{process.model.slug}/{name}"
    terms.setdefault("corrects", True)
    terms.setdefault("done", _("Correction asked for"))
    terms.setdefault("remedy", put_right_by("corrections/withdraw", "corrections/contest", ITSELF))
    terms.setdefault(
        "help", _("The party that it costs agrees or contests. Failing agreement, the exchange decides.")
    )
    own_check = terms.pop("check", None)

    def check(actor: Actor, subject: Any) -> None:
        """Each side has one open request, so that neither can block the other's."""
        if waiting := open_corrections(subject).filter(kind=code, proposer=_proposer(actor, subject)).first():
            message = Phrase(
                "%(correction)s still awaits a decision. To change it, withdraw it first.", correction=waiting
            )
            raise Refusal(message)
        if own_check:
            own_check(actor, subject)

    def declare(put_right: Callable[..., object]) -> Action[..., Any]:
        def ask(
            actor: Actor, subject: Any, *, reason: str, evidence: Sequence[Any] = (), **inputs: Any
        ) -> Reply:
            asked = Correction(
                **about(subject),
                kind=code,
                case_key=part_of(subject).key if part_of else "",
                reason=reason,
                inputs=to_json(inputs),
                unchanged=_unchanged(form, subject, inputs),
                opened_on=actor.day,
            )
            asked.stored_changes = changes_today(actor, asked, subject)
            _name_the_parties(actor, asked, subject, (lambda: costs(subject, inputs)) if costs else None)
            add_evidence_to(actor, asked, evidence)
            return _make_or_propose(actor, asked, subject)

        ask.__module__ = put_right.__module__
        action: Action[..., Any] = process.action(label, name=name, form=form, check=check, **terms)(ask)
        KINDS[code], KIND_LABELS[code] = Kind(action, put_right), label
        return action

    return declare


def open_corrections(subject: Record) -> Any:
    return Correction.objects.filter(**about(subject), state__in=Correction.OPEN)


def _unchanged(form: type[CorrectionForm], subject: Any, inputs: dict[str, Any]) -> list[str]:
    """Of a form that starts from the record."""
    blank = form(actor=current_actor(), subject=subject)
    started = {
        name: field.initial for name, field in blank.fields.items() if form.edits and hasattr(subject, name)
    }
    return [
        name
        for name, value in started.items()
        if name in inputs and inputs[name] == value == getattr(subject, name)
    ]


def _sides_acted_for(actor: Actor, subject: Any) -> list[Participant]:
    return [side for side in dict.fromkeys(sides_of(subject)) if acts_for(actor, side, subject)]


def _proposer(actor: Actor, subject: Any) -> Participant:
    if not is_exchange(actor) and (sides := _sides_acted_for(actor, subject)):
        return sides[0]
    return Participant.objects.get(pk=actor.party_id) if actor.party_id else the_exchange()


def _name_the_parties(
    actor: Actor, asked: Correction, subject: Any, costed: Callable[[], Participant | None] | None
) -> None:
    """And save it."""
    sides = sides_of(subject)
    asked.proposer, asked.proposing_user = _proposer(actor, subject), actor.user
    other = costed() if costed else next((side for side in sides if side != asked.proposer), the_exchange())
    if is_exchange(actor):
        asked.respondent = None
    elif len(_sides_acted_for(actor, subject)) > 1:
        # A member's word for one client at another's cost binds neither.
        asked.respondent = the_exchange()
    else:
        asked.respondent = None if other == asked.proposer else other
    asked.save()
    asked.told.set({one for one in (*sides, asked.proposer, other) if one and one.role != Role.EXCHANGE})


def _make_or_propose(actor: Actor, asked: Correction, subject: Any) -> Reply:
    record(actor, asked, _("Correction asked for"))
    asked.reader = actor
    with corrections.saving(asked, actor.day):
        if asked.respondent is None:
            make(actor, asked, subject)
            return Reply(asked, Phrase("The correction is made."))
        asked.stored_effects, concerned = foreseen(actor, asked)
        asked.told.add(*concerned)
        if asked.respondent.role == Role.EXCHANGE:
            asked.state, asked.respondent = State.REFERRED, None
    text = Phrase(
        "A correction of %(record)s is asked for (%(kind)s): %(reason)s",
        record=asked.subject_key,
        kind=as_phrase(KIND_LABELS[asked.kind]),
        reason=asked.reason,
    )
    # The respondent hears of it as a task.
    notify(set(concerned) - {asked.proposer_id, asked.respondent_id}, asked, text)
    return Reply(asked, Phrase("Asked for. The record stands until the correction is agreed or upheld."))
