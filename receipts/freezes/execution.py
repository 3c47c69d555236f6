"""An order hands frozen warrants on, free of the claims beneath it and the orders behind it."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import Q
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.corrections.models import Correction
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, HOLDING_ROLES
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant
from receipts.freezes.forms import LiftForm
from receipts.freezes.layers import State, cases_beneath, freezes, lock_covered, restate, tell_case
from receipts.freezes.models import Freeze, QueuePlace
from receipts.warrants import endings, journal
from receipts.warrants.calling_off import call_off
from receipts.warrants.expiry import lock_cases, lock_warrants
from receipts.warrants.models import Claim, Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import PROCESSES
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.selection import name_some
from toolkit.timeline import record

SECURITIES = (Claim.PLEDGE, Claim.MARGIN)
taking = Signal()
"""Sent by a case's model, with `actor`, the locked `case` and the `warrants` that an order is about to take.

A case that gives them up and carries on with its others is not called off.
"""
holdings_changed = Signal()
"""Sent by a pledge's or margin's model, with the locked `case` that lost warrants or got them back."""


class ExecuteForm(LiftForm):
    recipient = CounterpartyField(*HOLDING_ROLES, label=_("Hand to"), help_text=_("The participant's code."))
    ends_security = forms.BooleanField(
        label=_("The order ends any pledge or margin on these warrants"),
        required=False,
        help_text=_("Its holder is told, and looks to the court for its share of the proceeds."),
    )

    def prepare(self) -> None:
        self.choices_of("warrants").offer(self.subject.held.select_related("facility").order_by("pk"))


@freezes.action(
    _("Transfer by order"),
    done=_("Transferred by order"),
    by=EXCHANGE,
    states=Freeze.HOLDING,
    form=ExecuteForm,
    danger=True,
    help=_(
        "Title passes at once. Open business on the warrants is called off, and queued freezes on them end."
    ),
    remedy=put_right_by("hand-back"),
)
def execute(
    actor: Actor,
    freeze: Freeze,
    *,
    recipient: Participant,
    reference: str,
    document: Any,
    warrants: Sequence[Warrant] = (),
    ends_security: bool = False,
) -> None:
    refuse_if_any(endings.recipient_problems(freeze, recipient, actor.day, "recipient"))
    named = lock_covered(actor, freeze, warrants, among=freeze.held)
    _call_off_business(actor, freeze, named)
    named = lock_warrants(actor, named)
    _require_clear(named, ends_security)
    news = Phrase(
        "Transferred by order under %(freeze)s: %(warrants)s", freeze=freeze, warrants=name_some(named)
    )
    with cases_beneath(actor, named) as cases:
        changes = {"holder": recipient, "overlying_freeze": "", **journal.UNCLAIMED}
        journal.move_by_order(actor, named, _("Transferred by order"), freeze, **changes)
        for case, some in cases:
            tell_case(actor, freeze, case, endings.with_warrants(_("Transferred by order"), some))
            holdings_changed.send(type(case), case=case)
    _overtake(actor, named, news)
    attach(actor, freeze, _("Order to transfer"), document)
    endings.tell_of_handover(actor, freeze, recipient, _("Transferred by order"), named)
    restate(freeze, State.EXECUTED)


def _call_off_business(actor: Actor, freeze: Freeze, warrants: Sequence[Warrant]) -> None:
    reason = str(Phrase("A court's order takes the warrants (%(freeze)s).", freeze=freeze))
    for given in lock_cases(warrant.claim_key for warrant in warrants):
        its_own = [warrant for warrant in warrants if warrant.claim_key == given.number]
        if its_own[0].claim == Claim.OUTBOUND:
            _require_undisputed(freeze, given)
        with PROCESSES[type(given)].changing(actor, given) as case:
            taking.send(type(case), actor=actor, case=case, warrants=its_own)
        if Warrant.objects.filter(pk__in=[one.pk for one in its_own], claim_key=case.number).exists():
            call_off(actor, case, reason)


def _require_undisputed(freeze: Freeze, outbound: Any) -> None:
    """The goods may have left. The debtor's own word on that holds nothing up."""
    about_it = Q(subject_key=outbound.key) | Q(case_key=outbound.key)
    undecided = Correction.objects.filter(about_it, state__in=Correction.OPEN)
    if waiting := undecided.exclude(proposer=freeze.owner_id).first():
        raise Refusal(Phrase("%(correction)s still awaits a decision.", correction=waiting))


def _require_clear(warrants: Sequence[Warrant], ends_security: bool) -> None:
    if leaving := [one for one in warrants if one.claim == Claim.OUTBOUND]:
        message = Phrase(
            "%(warrants)s: goods have begun to leave under %(case)s. "
            "Hand the rest over by order there, and name only the others here.",
            warrants=name_some(leaving),
            case=leaving[0].claim_key,
        )
        raise Refusal(message, field="warrants")
    if busy := [one for one in warrants if one.claim not in (Claim.FREEZE, Claim.DISPUTE, *SECURITIES)]:
        message = Phrase(
            "%(warrants)s: %(case)s must give them up first.",
            warrants=name_some(busy),
            case=busy[0].claim_key,
        )
        raise Refusal(message, field="warrants")
    if not ends_security and (secured := [one for one in warrants if one.claim in SECURITIES]):
        message = Phrase(
            "%(warrants)s: security under %(case)s. Say whether the order ends it.",
            warrants=name_some(secured),
            case=secured[0].claim_key,
        )
        raise Refusal(message, field="ends_security")


def _overtake(actor: Actor, warrants: Sequence[Warrant], news: Phrase) -> None:
    """The later orders were against a holder who has these warrants no more."""
    places = QueuePlace.objects.filter(warrant__in=warrants, overtaken=False)
    for given in Freeze.objects.filter(pk__in=places.values("freeze")).order_by("pk"):
        with freezes.changing(actor, given) as later:
            places.filter(freeze=later).update(overtaken=True)
            record(actor, later, news)
            notify({later.recorder_id} - {actor.party_id}, later, news)
            restate(later, State.OVERTAKEN)
