"""Once a party has let its last day pass, the exchange may act in its place."""

from typing import Any

from exchange.deadlines.models import Deadline
from exchange.participants.access import at_path, is_exchange
from exchange.participants.models import Participant
from rulebook.text import Phrase
from toolkit.actors import Actor, Who
from toolkit.db.records import Record, about


def is_overdue(actor: Actor, subject: Record, party: Participant) -> bool:
    """A party that is switched off cannot answer, so nobody need wait for its last day."""
    tasks = Deadline.objects.filter(**about(subject), party=party)
    return (tasks.filter(due__lt=actor.day) if party.active else tasks).exists()


def in_place_of(path: str) -> Who:
    """Exchange staff, when the participant at a path from the record is overdue on it."""

    def includes(actor: Actor, subject: Any) -> bool:
        party = at_path(subject, path) if is_exchange(actor) else None
        return party is not None and is_overdue(actor, subject, party)

    return Who(Phrase("exchange staff once the last day has passed"), includes)
