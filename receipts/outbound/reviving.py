"""A cancelled warrant is title again only if the exchange says so, as it does for an issue."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from exchange.corrections.effects import KINDS
from exchange.corrections.kinds import Costs
from exchange.corrections.models import Correction
from exchange.notices.services import notify
from exchange.participants.access import Role, acts_for, is_exchange
from exchange.participants.models import Participant, the_exchange
from receipts.outbound.models import Outbound, OutboundLoad
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor, current_actor
from toolkit.db.locking import rolled_back


def other_side(case: Any) -> Participant:
    return case.facility.operator if acts_for(current_actor(), case.owner, case) else case.owner


def _cancelled(outbound: Outbound) -> set[int]:
    return set(outbound.lines.values_list("warrant", flat=True))


def exchange_if_it_revives(kind: str, otherwise: Costs | None = None) -> Costs:
    """As the `costs` of a correction of an outbound or a load. Only a trial shows what it would do."""

    def costs(subject: Any, inputs: dict[str, Any]) -> Participant | None:
        actor, outbound = current_actor(), getattr(subject, "outbound", subject)
        if not is_exchange(actor):
            before = _cancelled(outbound)
            with rolled_back(), KINDS[kind].action.process.changing(actor, subject) as on_trial:
                KINDS[kind].put_right(actor, on_trial, Correction(), **inputs)
                revives = bool(before - _cancelled(outbound))
            if revives:
                return the_exchange()
        return otherwise(subject, inputs) if otherwise else other_side(outbound)

    return costs


def require_the_exchange(actor: Actor, asked: Correction) -> None:
    """The warrant may have been cancelled after the other side was asked."""
    if asked.respondent and asked.respondent.role != Role.EXCHANGE and not is_exchange(actor):
        raise Refusal(
            Phrase("This would now revive cancelled warrants, so the exchange decides. Contest it.")
        )


@contextmanager
def on_its_own_word(actor: Actor, load: OutboundLoad) -> Iterator[None]:
    """Nearly every load out of a tank cancels a warrant, so a slip can be put right on its own day."""
    outbound = load.outbound
    before = _cancelled(outbound)
    yield
    if before - _cancelled(outbound):
        if load.day != actor.day:
            raise Refusal(Phrase("This would revive cancelled warrants. Ask for a correction of the load."))
        text = Phrase("The warehouse put %(load)s right, which revived cancelled warrants.", load=load)
        notify([the_exchange().pk], outbound, text)
