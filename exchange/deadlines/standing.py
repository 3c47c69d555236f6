"""When a participant is switched off or on, or moves, its tasks are listed anew and those concerned told."""

from collections.abc import Iterator
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.models import Deadline
from exchange.notices.services import notice, notify, send
from exchange.participants.access import sides_of
from exchange.participants.models import Participant
from exchange.participants.standing import (
    Change,
    Stake,
    cases_naming,
    open_cases_of,
    stakes,
    standing_changed,
)
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock


@receiver(standing_changed)
def relist_tasks(actor: Actor, change: Change, **_signal: Any) -> None:
    """Some tasks are the member's, so they follow the client. Last days stay as they are."""
    participant = change.participant
    if not (participant.member_id or change.had_member):
        return
    for process, cases in cases_naming(participant):
        listed = Deadline.objects.filter(subject_type=process.model._meta.label_lower).values("subject_key")
        for case in lock(cases.filter(number__in=listed)):
            process.refresh(case, min(case.wake_on or actor.day, actor.day))


@receiver(standing_changed)
def tell_those_concerned(change: Change, **_signal: Any) -> None:
    participant = change.participant
    if change.moved:
        _tell_of_the_move(change)
    if change.switched_off:
        text = Phrase(
            "%(party)s is switched off. The exchange acts for it in what is open.", party=participant
        )
    elif change.switched_on:
        text = Phrase("%(party)s is switched on again.", party=participant)
    else:
        return
    notify([participant.member_id, *participant.clients.values_list("pk", flat=True)], None, text)
    for _process, cases in open_cases_of(participant):
        paths = cases.model.opposed
        send(
            notice(side.pk, case, text)
            for case in (cases.select_related(*paths) if paths else ())
            if participant in (sides := sides_of(case))
            for side in sides
            if side != participant
        )


def _tell_of_the_move(change: Change) -> None:
    client, former = change.participant, change.had_member
    if former:
        notify([former.pk], None, Phrase("%(client)s is no longer your client.", client=client))
    if client.member:
        news = Phrase("%(client)s is now a client of %(member)s.", client=client, member=client.member)
    else:
        news = Phrase("%(client)s no longer has a member.", client=client)
    notify([client.pk], None, news)


@stakes
def _tasks(participant: Participant) -> Iterator[Stake]:
    yield Stake(
        _("Tasks"),
        Deadline.objects.filter(party=participant).count(),
        _("Their last days run on. They are listed on your home page."),
        _("They move to the new member's worklist."),
    )
