"""Carrying a correction out, for real or to see what it would do."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from exchange.corrections.inputs import from_json
from exchange.corrections.models import Correction
from exchange.corrections.wording import changes_in_words, effects_in_words
from exchange.ledger.posting import Transfer, noting_transfers
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actors import Actor
from toolkit.db.locking import rolled_back


@dataclass(frozen=True)
class Kind:
    action: Action[..., Correction]
    put_right: Callable[..., object]


KINDS: dict[str, Kind] = {}


def carry_out(actor: Actor, correction: Correction, subject: Any) -> list[Transfer]:
    """Change the locked subject, and return what that posted. The record may have moved on."""
    kind = KINDS[correction.kind]
    if kind.action.states and subject.state not in kind.action.states:
        raise Refusal(
            Phrase(
                "%(record)s has changed since, and can no longer be corrected in this way.", record=subject
            )
        )
    # What was left as it stood follows the record, so that it undoes nothing done meanwhile.
    left_alone = {name: getattr(subject, name) for name in correction.unchanged}
    with noting_transfers() as posted:
        kind.put_right(actor, subject, correction, **from_json(correction.inputs) | left_alone)
    return posted


def foreseen(actor: Actor, correction: Correction) -> tuple[list[dict[str, Any]], list[int]]:
    """Its effects, and its parties. The work may find more of those than the record names."""
    process = KINDS[correction.kind].action.process
    with rolled_back(), process.changing(actor, correction.subject) as subject:
        return effects_in_words(carry_out(actor, correction, subject), foreseen=True), correction.parties


def changes_today(actor: Actor, correction: Correction, subject: Any) -> list[list[Any]]:
    form, inputs = KINDS[correction.kind].action.form, from_json(correction.inputs)
    return list(changes_in_words(actor, form, subject, inputs, correction.unchanged))
