"""What every kind of dispute shares: its opening, the lock on its warrants, and its end."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef
from django.dispatch import Signal, receiver
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import acts_for, party
from receipts.warrants import journal
from receipts.warrants.expiry import SURVIVING, lock_warrants
from receipts.warrants.models import Claim, Warrant
from receipts.warrants.models import State as WarrantState
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actions.hooks import verifier
from toolkit.actions.process import PROCESSES, Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor, Who
from toolkit.documents import attach
from toolkit.forms.selection import name_some
from toolkit.wording import Text, as_phrase
from warehouses.inspections.services import call_off_unreported

objections = Process(Objection, ends=Objection.ENDED)
State, Kind = Objection.State, Objection.Kind
THE_CLAIMANT = party(Phrase("the claimant or its member"), "claimant")
THE_RESPONDENT = party(Phrase("the respondent or its member"), "respondent")
A_HELPER = Who(
    Phrase("someone to whom it was passed on"),
    lambda actor, case: any(acts_for(actor, helper, case) for helper in case.helpers.all()),
)
THE_DECIDER = Who(
    Phrase("the staff who handle the dispute"), lambda actor, case: acts_for(actor, case.decider)
)
BY_REOPENING = put_right_by("reopen")
withdrawn = Signal()
"""Sent with `actor` and the locked `case`."""
closing = Signal()
"""The same, as it ends in any way."""
reopened = Signal()
"""The same, as it is opened again."""
MAX_FILES = 20
STAYING = (*SURVIVING, Claim.ACCEPTANCE, Claim.PICKUP, Claim.OUTBOUND, Claim.CHANGE, Claim.DISPUTE)
"""The claims under which a warrant is not on its way to a new holder."""


class DaysField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def offer(self, days: Iterable[object]) -> None:
        self.choices = [(str(day), str(day)) for day in days]


def attach_evidence(actor: Actor, case: Objection, evidence: Sequence[Any]) -> None:
    if len(evidence) > MAX_FILES:
        raise Refusal(Phrase("Send at most %(limit)s files at a time.", limit=MAX_FILES), field="evidence")
    for upload in evidence:
        attach(actor, case, Phrase("Evidence from %(party)s", party=actor.user.participant), upload)


def enter(actor: Actor, case: Objection, warrants: Sequence[Warrant], evidence: Sequence[Any]) -> Objection:
    """Save a new dispute over warrants that the caller has locked, and claim those that are free."""
    if warrants:
        case.quantity = sum(warrant.quantity for warrant in warrants)
        require_undisputed(case, warrants)
    case.save()
    case.warrants.add(*warrants)
    if case.kind != Kind.COMPLAINT:
        _claim(actor, case, warrants)
    attach_evidence(actor, case, evidence)
    kind = as_phrase(Kind(case.kind).label)
    notify(
        [case.respondent_id], case, Phrase("%(party)s has filed: %(kind)s", party=case.claimant, kind=kind)
    )
    return case


def require_undisputed(case: Objection, warrants: Sequence[Warrant]) -> None:
    alike = Objection.objects.filter(kind=case.kind, ground=case.ground, state__in=Objection.OPEN)
    if earlier := alike.filter(claimant=case.claimant, warrants__in=warrants).first():
        shared = list(earlier.warrants.filter(pk__in=[warrant.pk for warrant in warrants]))
        message = Phrase(
            "%(warrants)s: already in dispute under %(case)s.", warrants=name_some(shared), case=earlier
        )
        raise Refusal(message, field="warrants")


def _claim(actor: Actor, case: Objection, warrants: Sequence[Warrant]) -> None:
    """A warrant under another claim is locked by that one, unless it is on its way to a new holder."""
    held = [
        one for one in warrants if one.state != WarrantState.CANCELLED and one.holder_id == case.claimant_id
    ]
    refuse_if_any(journal.obstacles((one for one in held if one.claim not in ("", *STAYING)), spot_too=True))
    lock_free(actor, case, held)


def lock_free(actor: Actor, case: Objection, warrants: Iterable[Warrant]) -> None:
    if free := [one for one in warrants if not one.claim and one.holder_id == case.claimant_id]:
        journal.move(actor, free, _("Locked: in dispute"), case, **journal.claimed(Claim.DISPUTE, case))


@receiver(journal.claim_ended)
def lock_once_free(actor: Actor, under: object, warrants: Sequence[Warrant], **_signal: Any) -> None:
    """The oldest open dispute over a warrant takes over from the claim that has ended."""
    by_key = {warrant.pk: warrant for warrant in warrants}
    locking = Objection.objects.filter(state__in=Objection.OPEN).exclude(kind=Kind.COMPLAINT)
    for case in locking.filter(warrants__in=list(by_key)).distinct().order_by("pk"):
        # A dispute that is closing is not saved yet.
        if case != under:
            disputed = case.warrants.filter(pk__in=list(by_key)).order_by("pk")
            lock_free(actor, case, [by_key[key] for key in disputed.values_list("pk", flat=True)])


def close(actor: Actor, case: Objection, state: str, reasons: str = "") -> None:
    case.state, case.ruling, case.closed_on = state, reasons, actor.day
    case.asked, case.question, case.reply_by = None, "", None
    case.rulings.filter(state="proposed").update(state="withdrawn")
    closing.send(Objection, actor=actor, case=case)
    # Locking them all first ends any claim that ran out on a night not yet closed.
    if locked := [one for one in lock_warrants(actor, case.warrants.all()) if one.claim_key == case.number]:
        journal.move(actor, locked, _("Unlocked: the dispute has ended"), case, **journal.UNCLAIMED)
    news = Phrase("The dispute has ended: %(outcome)s", outcome=as_phrase(State(state).label))
    call_off_unreported(actor, case, news)
    notify([*case.sides, *case.helpers.values_list("pk", flat=True)], case, news)


def staff_wait(
    case: Objection,
    label: Text,
    action: Action[..., Any] | None = None,
    otherwise: tuple[str, ...] = LAST_RESORT,
) -> Wait:
    """Exchange staff are led to the case page in the admin."""
    if case.is_with_the_exchange:
        return Wait(label, None, TO_DO_THE_WORK, action, url=admin_url(case), otherwise=otherwise)
    # From the filing, so that a warehouse gains no time by proposing a ruling and sending it back.
    due = calendar().add_working_days(case.opened_on, TO_DO_THE_WORK.working_days)
    return Wait(label, case.decider_id, due, action, otherwise=("refer",))


def admin_url(case: Objection) -> str:
    return reverse("admin:disputes_objection_change", args=[case.pk])


@contextmanager
def relisting_its_window(actor: Actor, case: Objection) -> Iterator[None]:
    """Goods have their window among the deadlines only while no objection to them stands."""
    if case.inspector_id and (source := PROCESSES.get(case.subject_model)):
        with source.changing(actor, case.subject):
            yield
            Objection.objects.filter(pk=case.pk).update(state=case.state)
    else:
        yield


@objections.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_CLAIMANT,
    states=Objection.OPEN,
    danger=True,
    help=_("You give up the claim, and any award in it. Its last day to file may have passed."),
    remedy=put_right_by("reopen", "pickups/contest-blame", "pickups/contest-attendance"),
)
def withdraw(actor: Actor, case: Objection) -> None:
    with relisting_its_window(actor, case):
        close(actor, case, State.WITHDRAWN)
    withdrawn.send(Objection, actor=actor, case=case)


@verifier
def locks_match_their_disputes() -> Iterator[Phrase]:
    backing = Objection.objects.filter(
        state__in=Objection.OPEN, number=OuterRef("claim_key"), claimant=OuterRef("holder")
    )
    for warrant in Warrant.objects.filter(claim=Claim.DISPUTE).exclude(Exists(backing)):
        yield Phrase("Warrant %(warrant)s is locked for a dispute that is not open.", warrant=warrant)
