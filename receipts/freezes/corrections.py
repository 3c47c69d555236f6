"""A freeze that was recorded, dated, lifted or executed by mistake. The exchange decides, not the holder."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER, is_exchange
from exchange.participants.models import Participant, the_exchange
from receipts.freezes import checking
from receipts.freezes.execution import SECURITIES, holdings_changed
from receipts.freezes.layers import State, cases_beneath, freezes, lay, lift, lock_covered, lock_with_cases
from receipts.freezes.models import Freeze, QueuePlace
from receipts.freezes.services import run_out
from receipts.warrants import endings, journal, undoing
from receipts.warrants.expiry import lock_cases
from receipts.warrants.models import Movement, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import PROCESSES
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import DayField

ANY_PARTY = EXCHANGE | THE_OWNER | THE_FACILITY
TERMS: dict[str, Any] = {
    "by": ANY_PARTY,
    "costs": for_the_exchange,
    "help": _("The exchange decides. The record stands until then."),
}

struck_out = Signal()
"""Sent with `actor` and the `freeze` that should never have been recorded, or have lasted so long."""


@correction(
    freezes,
    _("Strike out as a mistake"),
    name="void",
    states=(*Freeze.OPEN, State.LIFTED, State.ENDED),
    danger=True,
    remedy=put_right_by("corrections/withdraw", "reinstate"),
    **TERMS,
)
def void(actor: Actor, freeze: Freeze, asked: Correction) -> None:
    text = _("Unfrozen: recorded by mistake")
    covered = lock_covered(actor, freeze)
    # The cases beneath must know, as they go on, that there never was an order.
    freeze.state, freeze.unchecked_since = State.VOID, None
    freeze.save()
    lift(actor, freeze, covered, text)
    struck_out.send(Freeze, actor=actor, freeze=freeze)
    endings.tell(actor, freeze, text)


class ParticularsForm(CorrectionForm):
    edits = True

    authority = forms.CharField(label=_("Ordered by"), max_length=120)
    reference = forms.CharField(label=_("Document number"), max_length=80)
    ends_on = DayField(
        label=_("Frozen through"), required=False, help_text=_("Blank if the order sets no end.")
    )


@correction(
    freezes,
    _("Correct the order's particulars"),
    name="correct",
    form=ParticularsForm,
    states=(*Freeze.OPEN, State.ENDED, State.LIFTED),
    **TERMS,
)
def correct(
    actor: Actor,
    freeze: Freeze,
    asked: Correction,
    *,
    authority: str,
    reference: str,
    ends_on: date | None = None,
) -> None:
    """A last day that has passed ends it now. One that ran out too soon is corrected, then reinstated."""
    if (authority, reference, ends_on) == (freeze.authority, freeze.reference, freeze.ends_on):
        raise Refusal(Phrase("That is what is recorded."))
    overran = ends_on and ends_on < min(actor.day, freeze.ends_on or date.max)
    if ends_on != freeze.ends_on:
        freeze.warned = False
    freeze.authority, freeze.reference, freeze.ends_on = authority, reference, ends_on
    if freeze.state in Freeze.OPEN and ends_on and ends_on < actor.day:
        freeze.save()
        run_out(actor, freeze)
    elif freeze.state in Freeze.OPEN:
        # The cases beneath wake on its last day, which they read afresh.
        with cases_beneath(actor, lock_covered(actor, freeze)):
            freeze.save()
    if overran:
        freeze.unchecked_since = None
        freeze.save()
        struck_out.send(Freeze, actor=actor, freeze=freeze)


def _require_running(actor: Actor, freeze: Freeze) -> None:
    if freeze.ends_on and freeze.ends_on < actor.day:
        raise Refusal(Phrase("The order ran through %(day)s. Correct that day first.", day=freeze.ends_on))


def _lifted(freeze: Freeze) -> QuerySet[Warrant]:
    return (
        freeze.warrants.exclude(pk__in=freeze.covered)
        .exclude(pk__in=freeze.places.values("warrant"))
        .exclude(pk__in=[line.warrant_id for line in undoing.handovers(freeze)])
    )


def _has_lifted(actor: Actor, freeze: Freeze) -> None:
    if not _lifted(freeze).exists():
        raise Refusal(Phrase("This freeze has not been lifted from any warrant."))


def _whose_word_is_enough(freeze: Freeze, inputs: dict[str, Any]) -> Participant:
    """The facility could record it anew, and while the exchange decided, the warrants could be sold."""
    keeper = freeze.facility.operator
    own_record = freeze.recorder == keeper and freeze.state != State.VOID
    return keeper if own_record else the_exchange()


@correction(
    freezes,
    _("Put the freeze back"),
    name="reinstate",
    by=ANY_PARTY,
    check=_has_lifted,
    form=undoing.UndoForm,
    costs=_whose_word_is_enough,
    help=_(
        "The facility that recorded it does so at once, and the exchange then checks. "
        "One that was struck out needs the exchange."
    ),
    remedy=put_right_by("corrections/withdraw", "unfreeze"),
)
def reinstate(actor: Actor, freeze: Freeze, asked: Correction, *, warrants: Sequence[Warrant] = ()) -> None:
    _require_running(actor, freeze)
    keys = undoing.narrowed(freeze, list(_lifted(freeze).values_list("pk", flat=True)), warrants)
    named = lock_with_cases(actor, Warrant.objects.filter(pk__in=keys))
    undoing.require_still_held(named, freeze.owner_id)
    checking.require_new(freeze, named)
    text = _("Frozen again: unfrozen by mistake")
    lay(actor, freeze, named, text)
    endings.tell(actor, freeze, endings.with_warrants(text, named))
    if not is_exchange(actor):
        checking.put_to_the_exchange(actor, freeze)


def _has_handed_on(actor: Actor, freeze: Freeze) -> None:
    if not undoing.handovers(freeze):
        raise Refusal(Phrase("No warrant was given up in this way under %(case)s.", case=freeze))


@correction(
    freezes,
    _("Hand the warrants back"),
    name="hand-back",
    by=EXCHANGE | THE_OWNER,
    form=undoing.UndoForm,
    check=_has_handed_on,
    costs=undoing.exchange_with_the_recipient_told,
    help=TERMS["help"],
    remedy=put_right_by("corrections/withdraw", "execute"),
)
def hand_back(actor: Actor, freeze: Freeze, asked: Correction, *, warrants: Sequence[Warrant] = ()) -> None:
    """With the pledges, margin and queued orders that the transfer ended. Other business starts afresh."""
    lines = undoing.handovers_of(freeze, warrants)
    back = undoing.hand_back(actor, freeze, lines)
    undoing.tell_the_recipient(asked, lines)
    _restore_securities(actor, lines, back)
    back = lock_with_cases(actor, back)
    if not freeze.ends_on or freeze.ends_on >= actor.day:
        lay(actor, freeze, back, _("Frozen"))
    elif not freeze.covered.exists():
        freeze.state = State.ENDED
    _restore_queue(actor, freeze, back)


def _restore_securities(actor: Actor, handovers: Sequence[Movement], back: Sequence[Warrant]) -> None:
    step_before = {line.warrant_id: line.sequence - 1 for line in handovers}
    by_key, secured = {warrant.pk: warrant for warrant in back}, defaultdict(list)
    for line in Movement.objects.filter(warrant__in=back, claim__in=SECURITIES):
        if line.sequence == step_before[line.warrant_id]:
            secured[line.claim_key].append(by_key[line.warrant_id])
    for given in lock_cases(secured):
        with PROCESSES[type(given)].changing(actor, given) as case:
            text = _("Restored: the transfer by order was undone")
            claim = journal.claimed(case.claim, case, getattr(case, "bank_id", None) or the_exchange().pk)
            journal.move(actor, secured[case.number], text, case, **claim)
            holdings_changed.send(type(case), case=case)
            endings.tell(actor, case, endings.with_warrants(text, secured[case.number]))


def _restore_queue(actor: Actor, freeze: Freeze, back: Sequence[Warrant]) -> None:
    places = QueuePlace.objects.filter(warrant__in=back, overtaken=True, freeze__owner=freeze.owner_id)
    running = Freeze.objects.filter(pk__in=places.values("freeze")).exclude(ends_on__lt=actor.day)
    for given in running.exclude(state__in=(State.VOID, State.LIFTED)).order_by("pk"):
        with freezes.changing(actor, given) as later:
            its_own = Warrant.objects.filter(pk__in=places.filter(freeze=later).values("warrant"))
            lay(actor, later, lock_with_cases(actor, its_own), _("Frozen"))
