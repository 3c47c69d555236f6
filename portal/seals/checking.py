"""Hash the journals again, and compare them with their seals."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import cache

from django.db import connection

from portal.dayend.models import ClosedDay
from portal.seals.journals import JOURNALS, VERSION, Tally, seal_of
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier
from toolkit.documents import Document

LONGEST_TRANSACTION = timedelta(hours=1)


@verifier
def broken_seals() -> Iterator[Phrase]:
    days = list(ClosedDay.objects.order_by("day"))
    previous, sound = "", []
    for closed in days:
        if closed.previous_seal != previous:
            yield Phrase("The seal of %(day)s does not follow from the seal before it.", day=closed.day)
        previous = closed.seal
        if _is_sound(closed):
            sound.append(closed)
        else:
            yield Phrase("The seal of %(day)s has been altered.", day=closed.day)
    if len(sound) == len(days):
        for version in sorted({closed.seal_version for closed in days}):
            for name in JOURNALS[version]:
                yield from _check_journal(version, name, [day for day in days if name in day.seal_parts])


def _is_sound(closed: ClosedDay) -> bool:
    return (
        closed.seal_version in JOURNALS
        and closed.seal == seal_of(closed.seal_version, closed.day, closed.previous_seal, closed.seal_parts)
        and closed.entry_count == sum(part["count"] for part in closed.seal_parts.values())
    )


def _check_journal(version: int, name: str, days: list[ClosedDay]) -> Iterator[Phrase]:
    """One pass over the journal: an entry belongs to the first seal that reaches both its id and its day."""
    journal = JOURNALS[version][name]
    dates, last_ids = [closed.day for closed in days], [closed.last_id(name) for closed in days]
    tallies = [Tally(last_id) for last_id in last_ids]
    for pk, day, line in journal.entries("WHERE id <= %s ORDER BY id", [max(last_ids, default=0)]):
        place = max(bisect_left(dates, day or date.min), bisect_left(last_ids, pk))
        if place < len(tallies):
            tallies[place].add(line)
    for closed, tally in zip(days, tallies, strict=True):
        sealed = closed.seal_parts[name]
        if closed.seal_version != version or tally.part() == sealed:
            continue
        if tally.count == sealed["count"]:
            yield Phrase(
                "%(journal)s: an entry sealed on %(day)s has been altered.",
                journal=journal.title,
                day=closed.day,
            )
        else:
            yield Phrase(
                "%(journal)s: the seal of %(day)s covers %(sealed)s entries, but there are now %(found)s.",
                journal=journal.title,
                day=closed.day,
                sealed=sealed["count"],
                found=tally.count,
            )


def backdated_entries() -> Iterator[Phrase]:
    """Entries that came after a seal, yet claim to have been recorded well before it.

    An honest entry for a closed day bears the time at which it was really made.
    """
    days = list(ClosedDay.objects.order_by("day"))
    for name, journal in JOURNALS[VERSION].items():
        # Of the days that end at one id, the latest is the strictest.
        sealed_at = {closed.last_id(name): closed.closed_at for closed in days if name in closed.seal_parts}
        ends = [*sealed_at, 2**63 - 1]
        for (after, moment), through in zip(sealed_at.items(), ends[1:], strict=True):
            earliest = connection.ops.adapt_datetimefield_value(moment - LONGEST_TRANSACTION)
            with connection.cursor() as cursor:
                cursor.execute(
                    f"SELECT day, COUNT(*) FROM {journal.table} "
                    "WHERE id > %s AND id <= %s AND recorded_at < %s GROUP BY day ORDER BY day",
                    [after, through, earliest],
                )
                found = cursor.fetchall()
            for day, count in found:
                yield Phrase(
                    "%(journal)s: entries of %(day)s were added later than they claim (%(count)s in all).",
                    journal=journal.title,
                    day=day,
                    count=count,
                )


def spoiled_uploads() -> Iterator[Phrase]:
    """A seal covers a document's hash, and so vouches only for a file that still has that hash."""
    intact = cache(lambda digest: Document(sha256=digest).is_intact())
    documents = Document.objects.order_by("pk").values_list("subject_key", "name", "sha256")
    for record, name, digest in documents.iterator():
        if not intact(digest):
            yield Phrase(
                "%(record)s: the upload %(name)s is missing or damaged (uploads/%(path)s).",
                record=record,
                name=name,
                path=Document(sha256=digest).path,
            )


def unlike_those_kept(kept: Iterable[tuple[date, str]]) -> Iterator[Phrase]:
    for day, seal in kept:
        if not ClosedDay.objects.filter(day=day, seal=seal).exists():
            yield Phrase("%(day)s does not have the seal that was kept for it.", day=day)
