"""Keeps the deadline table equal to what each record waits for, and tells people about it."""

from dataclasses import replace
from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import Signal, receiver

from exchange.calendar.current import calendar
from exchange.calendar.services import calendar_changed
from exchange.deadlines.models import Deadline
from exchange.installation import installation, update_installation
from exchange.notices.services import notice, send
from exchange.participants.models import the_exchange
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.hooks import WAIT_DATERS, nightly_first
from toolkit.actions.process import PROCESSES, Process, waits_changed
from toolkit.actions.waits import Wait, Within
from toolkit.actors import SYSTEM, Actor, acting, current_actor
from toolkit.db.locking import lock
from toolkit.db.records import Case, Record, about
from toolkit.web.resources import action_url
from toolkit.wording import as_phrase

rules_changed = Signal()
"""Sent with `actor` on the first night after an upgrade or an added version, before waits are listed anew."""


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
        wanted.since = (row and row.since) or current_actor().day
        if isinstance(wait.due, Within):
            wanted.due = calendar().add_working_days(wanted.since, wait.due.working_days)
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


def with_listed_days(subject: Record, waits: list[Wait]) -> list[Wait]:
    if not any(isinstance(wait.due, Within) for wait in waits):
        return waits
    days = {row.label: row.due for row in Deadline.objects.filter(**about(subject))}
    return [
        replace(wait, due=days.get(as_phrase(wait.label or ""))) if isinstance(wait.due, Within) else wait
        for wait in waits
    ]


WAIT_DATERS.append(with_listed_days)


@receiver(calendar_changed)
def rework_open_deadlines(actor: Actor, **_signal: Any) -> None:
    for model, process in PROCESSES.items():
        keys = Deadline.objects.filter(subject_type=model._meta.label_lower).values("subject_key")
        if issubclass(model, Case):
            rows = model._default_manager
            _rework(actor, process, rows.filter(number__in=keys) | rows.filter(wake_on__isnull=False))


@nightly_first
def list_waits_after_an_upgrade(night: Actor) -> None:
    """New periods run from today, however old the night that is being closed."""
    if not installation().waits_outdated:
        return
    with acting(SYSTEM):
        rules_changed.send(None, actor=SYSTEM)
        rework_open_deadlines(SYSTEM)
        for model, process in PROCESSES.items():
            if issubclass(model, Case) and process.ends:
                at_rest = Q(state__in=(*process.ends, *process.rests))
                _rework(SYSTEM, process, model._default_manager.exclude(at_rest))
    update_installation(waits_outdated=False)


def _rework(actor: Actor, process: Process[Any], cases: QuerySet[Any]) -> None:
    for case in lock(cases):
        process.refresh(case, min(case.wake_on or actor.day, actor.day))
