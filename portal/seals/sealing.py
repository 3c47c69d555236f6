"""A day is sealed as it is closed, in the same row.

Its seal takes every entry that exists by then, is dated that day or earlier, and is under no earlier seal.
"""

import time
from datetime import date
from typing import Any

from django.db import connection
from django.db.models.signals import post_save
from django.dispatch import receiver

from exchange.notices.services import notify
from exchange.participants.access import Role
from exchange.participants.models import Participant
from portal.dayend.models import ClosedDay
from portal.seals.journals import JOURNALS, VERSION, Journal, Tally, seal_of
from rulebook.errors import Refusal
from rulebook.text import Phrase

PATIENCE_SECONDS = 60
WRITERS = """
    SELECT virtualtransaction FROM pg_locks
    WHERE mode = 'RowExclusiveLock' AND granted AND pid IS DISTINCT FROM pg_backend_pid()
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
    AND relation = ANY(%s::regclass[])
"""


def seal_fields(day: date) -> dict[str, Any]:
    """The fields of the day's `ClosedDay`. It only reads, so it needs no transaction."""
    journals = JOURNALS[VERSION]
    before = ClosedDay.objects.filter(day__lt=day).order_by("-day").first() or ClosedDay(day=date.min)
    sealed_to = {name: before.last_id(name) for name in journals}
    ends = _ends(journals)
    _await_writers(day, [journals[name].table for name in journals if ends[name][0] > sealed_to[name]])
    parts = {}
    for name, journal in journals.items():
        last_id, last_day = ends[name]
        tally = Tally(max(last_id, sealed_to[name]))
        if sealed_to[name] and last_day > str(before.day):
            # The "+ 0" keeps the database on the index of days, and off a walk through the whole journal.
            waiting = "WHERE day > %s AND day <= %s AND id + 0 <= %s ORDER BY id + 0"
            for *_, line in journal.entries(waiting, [before.day, day, sealed_to[name]]):
                tally.add(line)
        if last_id > sealed_to[name]:
            new = "WHERE id > %s AND id <= %s AND day <= %s ORDER BY id"
            for *_, line in journal.entries(new, [sealed_to[name], last_id, day]):
                tally.add(line)
        parts[name] = tally.part()
    return {
        "seal": seal_of(VERSION, day, before.seal, parts),
        "previous_seal": before.seal,
        "seal_version": VERSION,
        "seal_parts": parts,
        "entry_count": sum(part["count"] for part in parts.values()),
    }


def _ends(journals: dict[str, Journal]) -> dict[str, tuple[int, str]]:
    """Each journal's highest id and latest day."""
    selects = (
        f"SELECT '{name}', (SELECT MAX(id) FROM {journal.table}), (SELECT MAX(day) FROM {journal.table})"
        for name, journal in journals.items()
    )
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(selects))
        return {name: (last_id or 0, str(day or "")) for name, last_id, day in cursor.fetchall()}


def _await_writers(day: date, tables: list[str]) -> None:
    """On PostgreSQL an open transaction may hold a lower id than the highest we saw.

    It took its table lock before it drew that id, so waiting for the present holders is enough, and
    unlike a lock of our own it holds nobody up.
    """
    if connection.vendor != "postgresql" or not tables:
        return

    def writers() -> set[tuple[str]]:
        with connection.cursor() as cursor:
            cursor.execute(WRITERS, [tables])
            return set(cursor.fetchall())

    awaited, give_up = writers(), time.monotonic() + PATIENCE_SECONDS
    while awaited:
        if time.monotonic() > give_up:
            raise Refusal(
                Phrase("%(day)s cannot be sealed while entries are still being written. Try again.", day=day)
            )
        time.sleep(0.05)
        awaited &= writers()


@receiver(post_save, sender=ClosedDay)
def _announce(instance: ClosedDay, **_: Any) -> None:
    if instance.entry_count:
        text = Phrase(
            "The journals of %(day)s are sealed. Keep this seal outside the portal: %(seal)s",
            day=instance.day,
            seal=instance.seal,
        )
        notify(Participant.objects.filter(role=Role.EXCHANGE).values_list("pk", flat=True), instance, text)
