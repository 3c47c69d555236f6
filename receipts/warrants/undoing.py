"""Undoing a case's release of warrants, or its handing them on, by further lines in their journal."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.notices.services import notify
from exchange.participants.access import is_exchange
from exchange.participants.models import Participant, the_exchange
from receipts.warrants import endings, journal
from receipts.warrants.calling_off import call_off_offers
from receipts.warrants.cases import WarrantCase
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, Movement, State, Warrant
from receipts.warrants.standstill import take_stock
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor, current_actor
from toolkit.clock import DAY
from toolkit.forms.selection import SelectionField, name_some

handed_back = Signal()
"""Sent with `actor`, the rightful `payer` of storage, and `since`: its first day by each warrant's key."""


class UndoForm(CorrectionForm):
    warrants = SelectionField(
        Warrant, label=_("Warrants"), required=False, help_text=_("Name none for all that it gave up.")
    )

    def prepare(self) -> None:
        # Whoever gave them up may no longer be able to open them.
        if self.subject:
            self.choices_of("warrants").visible = self.subject.warrants


def _last_lines(case: WarrantCase) -> list[Movement]:
    lines = Movement.objects.filter(subject_key=case.number).order_by("pk")
    return list({line.warrant_id: line for line in lines}.values())


def narrowed(case: WarrantCase, keys: Sequence[int], some: Sequence[Warrant]) -> list[int]:
    """The primary keys of the warrants named, which must be among `keys`, or else all of them."""
    among = set(keys)
    if others := [warrant for warrant in some if warrant.pk not in among]:
        message = Phrase(
            "%(warrants)s: not given up in this way under %(case)s.", warrants=name_some(others), case=case
        )
        raise Refusal(message, field="warrants")
    if not keys:
        raise Refusal(Phrase("No warrant was given up in this way under %(case)s.", case=case))
    return [warrant.pk for warrant in some] or list(keys)


def released_by(case: WarrantCase, some: Sequence[Warrant] = ()) -> list[int]:
    freed = [
        line.warrant_id
        for line in _last_lines(case)
        if line.holder_id == case.owner_id and line.claim_key != case.number
    ]
    return narrowed(case, freed, some)


def require_still_held(warrants: Sequence[Warrant], holder_id: int) -> None:
    if gone := [one for one in warrants if one.holder_id != holder_id or one.state == State.CANCELLED]:
        message = Phrase(
            "%(warrants)s: passed on or cancelled since, and beyond recall. Name the others.",
            warrants=name_some(gone),
        )
        raise Refusal(message, field="warrants")


def claim_again(actor: Actor, case: WarrantCase, claimant_id: int, some: Sequence[Warrant] = ()) -> None:
    """Put released warrants back under the locked case, beneath any freeze that they are now under."""
    warrants = lock_warrants(actor, Warrant.objects.filter(pk__in=released_by(case, some)))
    require_still_held(warrants, case.owner_id)
    refuse_if_any(journal.obstacles((one for one in warrants if one.claim != Claim.FREEZE), spot_too=True))
    text, claim = _("Restored: released by mistake"), journal.claimed(case.claim, case, claimant_id)
    free, frozen = [one for one in warrants if not one.claim], journal.by_freeze(warrants)
    journal.move(actor, free, text, case, **claim)
    for number, those in frozen.items():
        journal.move_by_order(actor, those, text, case, **claim, overlying_freeze=number)
    take_stock(actor, case)


def handovers(case: WarrantCase) -> list[Movement]:
    return [line for line in _last_lines(case) if line.holder_id != case.owner_id]


def handovers_of(case: WarrantCase, some: Sequence[Warrant] = ()) -> list[Movement]:
    """The lines by which the case gave warrants to one new holder."""
    lines = {line.warrant_id: line for line in handovers(case)}
    named = [lines[key] for key in narrowed(case, list(lines), some)]
    if len({line.holder_id for line in named}) > 1:
        raise Refusal(Phrase("Name warrants that went to one participant."), field="warrants")
    return named


def exchange_with_the_recipient_told(case: WarrantCase, inputs: dict[str, Any]) -> Participant:
    """As a correction's `costs`. Two holders cannot undo by themselves what the exchange has done."""
    lines = handovers_of(case, inputs.get("warrants") or ())
    if not is_exchange(current_actor()):
        text = Phrase(
            "The former holder asks the exchange to take back %(warrants)s, as passed to you by mistake. "
            "Tell the exchange if that is wrong.",
            warrants=name_some([line.warrant for line in lines]),
        )
        notify([lines[0].holder_id], lines[0].warrant, text)
    return the_exchange()


def tell_the_recipient(asked: Correction, lines: Sequence[Movement]) -> None:
    """It can then open the correction, and read why it lost the warrants."""
    asked.told.add(lines[0].holder_id)


def hand_back(actor: Actor, case: WarrantCase, lines: Sequence[Movement], **claim: Any) -> list[Warrant]:
    """To the case's owner, if the recipient still holds them, and has done no more than offer them."""
    given = Warrant.objects.filter(pk__in=[line.warrant_id for line in lines])
    call_off_offers(actor, given.filter(holder=lines[0].holder_id))
    warrants = lock_warrants(actor, given)
    require_still_held(warrants, lines[0].holder_id)
    refuse_if_any(journal.obstacles(warrants, spot_too=True))
    text = _("Handed back: passed on by mistake")
    journal.move(actor, warrants, text, case, holder=case.owner, **claim)
    endings.tell(actor, case, endings.with_warrants(text, warrants))
    since = {line.warrant_id: line.day + DAY for line in lines}
    handed_back.send(Warrant, actor=actor, payer=case.owner, since=since)
    return warrants
