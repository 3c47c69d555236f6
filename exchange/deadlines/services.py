"""Keeps the deadline table equal to what each record waits for, and tells people about it."""

from typing import Any

from django.dispatch import receiver

from exchange.calendar.services import calendar_changed
from exchange.deadlines.models import Deadline
from exchange.notices.services import notice, send
from exchange.participants.models import the_exchange
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import PROCESSES, Wait, waits_changed
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.db.records import Case, Record, about
from toolkit.web.resources import action_url
from toolkit.wording import as_phrase


@receiver(waits_changed)
def rewrite_deadlines(subject: Record, waits: list[Wait], **_signal: Any) -> None:
    listed = Deadline.objects.filter(**about(subject))
    if not waits:
        listed.delete()
        return
    stale = {(row.label, row.party_id): row for row in listed}
    news = []
    for wait in waits:
        wanted = _as_row(subject, wait)
        row = stale.pop((wanted.label, wanted.party_id), None)
        if row is None or row.due != wanted.due:
            wanted.pk = row.pk if row else None
            wanted.save()
            if not wait.quiet:
                news.append(notice(wanted.party_id, subject, _announcement(wanted, moved=row is not None)))
    if stale:
        Deadline.objects.filter(pk__in=[row.pk for row in stale.values()]).delete()
    send(news)


def _as_row(subject: Record, wait: Wait) -> Deadline:
    assert wait.label
    form_url = action_url(wait.action, None if wait.action.starts else subject) if wait.action else ""
    return Deadline(
        **about(subject),
        label=as_phrase(wait.label),
        party_id=wait.party_id or the_exchange().pk,
        due=wait.day,
        citation=wait.due.citation if isinstance(wait.due, Working) else None,
        action_url=wait.url or form_url,
    )


def _announcement(deadline: Deadline, *, moved: bool) -> Phrase:
    if deadline.due is None:
        return Phrase("To do: %(task)s", task=deadline.label)
    if moved:
        return Phrase("The last day is now %(day)s: %(task)s", task=deadline.label, day=deadline.due)
    return Phrase("To do by %(day)s: %(task)s", task=deadline.label, day=deadline.due)


@receiver(calendar_changed)
def rework_open_deadlines(actor: Actor, **_signal: Any) -> None:
    for model, process in PROCESSES.items():
        keys = Deadline.objects.filter(subject_type=model._meta.label_lower, due__isnull=False).values(
            "subject_key"
        )
        if issubclass(model, Case):
            rows = model._default_manager
            for case in lock(rows.filter(number__in=keys) | rows.filter(wake_on__isnull=False)):
                process.refresh(case, min(case.wake_on or actor.day, actor.day))
