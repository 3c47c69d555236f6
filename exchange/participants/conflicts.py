"""Matters in which a member faces its own client (R26)."""

from collections.abc import Iterator
from itertools import permutations

from django.db.models import F, Q

from exchange.participants.access import (
    FURTHER_CONFLICTS,
    Role,
    bar_to_member,
    further_conflicts,
    noting_clients,
    on_behalf,
    traders_among,
)
from exchange.participants.models import Participant
from toolkit.actions.process import PROCESSES
from toolkit.actions.steps import Step, watcher
from toolkit.actors import Actor, NotAllowed, explaining_bars
from toolkit.db.records import NOTHING, Record


@watcher
def refuse_dealing_with_oneself(step: Step) -> Iterator[None]:
    """For an action whose matter is known only once it has run, as when it starts a record."""
    with noting_clients() as clients, explaining_bars():
        yield
    if isinstance(step.subject, Record):
        for client in dict.fromkeys(clients):
            if why := bar_to_member(client, step.subject):
                raise NotAllowed(why)


def to_be_done_by(actor: Actor) -> Q:
    """Of deadlines: the actor's own, and those of its clients that it may act on."""
    theirs = on_behalf(actor, "party")
    if actor.role != Role.MEMBER:
        return theirs
    return theirs & (Q(party=actor.party_id) | Q(party__active=True) & ~_about_conflicts(actor.party_id))


def left_to_the_exchange() -> Q:
    """Of deadlines: those of a participant that `has_nobody`."""
    without_users = Participant.objects.filter(member__isnull=False).exclude(users__is_active=True)
    unrepresented = Q(party__member__active=False) | _about_conflicts()
    return Q(party__active=False) | unrepresented & Q(party__in=without_users)


def _about_conflicts(member_id: int | None = None) -> Q:
    """Rows about a record in which this member, or any, faces a client of its own."""
    found = NOTHING
    for model in PROCESSES:
        facing = NOTHING
        for member, client in permutations(traders_among(model.opposed), 2):
            is_member = Q(**{member: member_id} if member_id else {f"{member}__role": Role.MEMBER})
            facing |= is_member & Q(**{f"{client}__member": F(member)})
        if facing is not NOTHING:
            keys = model._default_manager.filter(facing).values(model.key_field)
            found |= Q(subject_type=model._meta.label_lower, subject_key__in=keys)
    for model in FURTHER_CONFLICTS:
        rows = further_conflicts(model, **{"facing_member": member_id} if member_id else {})
        found |= Q(subject_type=model._meta.label_lower, subject_key__in=rows.values(model.key_field))
    return found
