"""Carrying a correction out, for real or to see what it would do."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from exchange.corrections.inputs import from_json
from exchange.corrections.models import Correction
from exchange.ledger.models import Entry
from exchange.ledger.posting import Transfer, noting_transfers
from exchange.participants.access import Role
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actors import Actor
from toolkit.db.locking import rolled_back
from toolkit.wording import as_phrase

MOST_LINES = 30


@dataclass(frozen=True)
class Kind:
    action: Action[..., Correction]
    put_right: Callable[..., object]


KINDS: dict[str, Kind] = {}


def carry_out(actor: Actor, correction: Correction, subject: Any) -> list[Phrase]:
    """Change the locked subject, and say what that did to the books. The record may have moved on."""
    kind = KINDS[correction.kind]
    if kind.action.states and subject.state not in kind.action.states:
        raise Refusal(
            Phrase(
                "%(record)s has changed since, and can no longer be corrected in this way.", record=subject
            )
        )
    with noting_transfers() as posted:
        kind.put_right(actor, subject, correction, **from_json(correction.inputs))
    return _in_words(posted, correction.told.all())


def foreseen(actor: Actor, correction: Correction) -> list[Phrase]:
    process = KINDS[correction.kind].action.process
    with rolled_back(), process.changing(actor, correction.subject) as subject:
        return carry_out(actor, correction, subject)


def _in_words(posted: list[Transfer], told: Iterable[Participant]) -> list[Phrase]:
    """Dealings with anyone who has no part in the correction are not its parties' business."""
    known = {key for party in told for key in (party.pk, party.member_id)}
    lines = [
        _line(transfer)
        for transfer in posted
        if all(
            one.pk in known or one.role == Role.EXCHANGE for one, _purse in (transfer.source, transfer.target)
        )
    ]
    more = [Phrase("And %(count)s more entries.", count=len(lines) - MOST_LINES)]
    return lines[:MOST_LINES] + more if len(lines) > MOST_LINES else lines


def _line(transfer: Transfer) -> Phrase:
    figures = {"memo": as_phrase(transfer.memo), "amount": f"{abs(transfer.amount):,.2f}"}
    if charge := transfer.charge:
        figures |= {"payer": str(charge.payer), "payee": str(charge.payee)}
        if (transfer.amount > 0) == (transfer.effect == Entry.Effect.CHARGE):
            return Phrase("%(memo)s: %(payer)s owes %(payee)s %(amount)s CNY more.", **figures)
        return Phrase("%(memo)s: %(payer)s owes %(payee)s %(amount)s CNY less.", **figures)
    ends = (transfer.source, transfer.target)
    (giver, out_of), (taker, into) = ends if transfer.amount > 0 else reversed(ends)
    return Phrase(
        "%(memo)s: %(amount)s CNY moves from “%(out_of)s” of %(giver)s to “%(into)s” of %(taker)s.",
        out_of=as_phrase(out_of.label),
        giver=giver,
        into=as_phrase(into.label),
        taker=taker,
        **figures,
    )
