import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime
from io import StringIO
from threading import Barrier, Event

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction

from portal.dayend.closing import close_days, last_closed_day
from portal.dayend.models import ClosedDay
from portal.seals import sealing
from portal.seals.journals import JOURNALS, VERSION, seal_of
from portal.verification import audit, differences
from receipts.warrants.models import Movement
from rulebook.errors import Refusal
from rulebook.text import Phrase
from tests.support.warrants import stock
from tests.support.world import START, morning
from toolkit import timeline
from toolkit.clock import DAY
from toolkit.db.records import JournalEntry

on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer")


def note(day, **fields):
    return timeline.Event.objects.create(day=day, text=Phrase("Issued"), **fields)


def sealed(journal):
    return [day.seal_parts[journal]["count"] for day in ClosedDay.objects.order_by("day")]


def tamper(table, sql):
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL session_replication_role = replica")
        else:
            for verb in ("update", "delete"):
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_append_only_{verb}")
        cursor.execute(sql.format(table))


def test_the_seal_is_shown_for_keeping(world, api, pages):
    stock(world, count=2)
    world.go_to("05-13", day_end=False)
    call_command("day_end", "--json", stdout=(printed := StringIO()))
    first, second = ClosedDay.objects.order_by("day")
    assert json.loads(printed.getvalue())["seals"] == {"2026-05-11": first.seal, "2026-05-12": second.seal}
    assert api.read("owner", second)["previous_seal"] == first.seal != second.seal
    assert first.seal in pages.text("owner", first)
    assert first.seal in world.notices(world.exchange)[-1]
    call_command("verify", f"--seal=2026-05-12={second.seal}", stdout=StringIO())
    with pytest.raises(CommandError, match="2026-05-12 does not have the seal"):
        call_command("verify", f"--seal=2026-05-12={first.seal}")
    with pytest.raises(CommandError, match="64 characters"):
        call_command("verify", "--seal=2026-05-12")


def test_each_entry_is_sealed_once_whatever_day_it_bears(world):
    note(START + 2 * DAY)
    world.go_to("05-12")
    note(START)
    note(START + 2 * DAY)
    world.go_to("05-15")
    assert sealed("events")[1:] == [1, 2, 0]
    assert sum(sealed("events")) == timeline.Event.objects.count()
    assert audit() == []


def test_verify_names_the_day_that_was_tampered_with(world):
    world.go_to("05-12")
    stock(world, count=2)
    world.go_to("05-14")
    first = Movement.objects.earliest("pk").pk
    for table, sql, message in [
        ("receipts_movement", "UPDATE {} SET subject_key = 'X'", "sealed on 2026-05-12 has been altered"),
        (
            "receipts_movement",
            "UPDATE {} SET day = '2026-05-13'",
            "2026-05-12 covers 2 entries, but there are now 0",
        ),
        ("receipts_movement", f"DELETE FROM {{}} WHERE id = {first}", "2026-05-12 covers 2 entries"),
        ("portal_closedday", "DELETE FROM {} WHERE day = '2026-05-12'", "2026-05-13 does not follow"),
        ("portal_closedday", "UPDATE {} SET seal_parts = '{{}}'", "2026-05-12 has been altered"),
    ]:
        with transaction.atomic():
            tamper(table, sql)
            assert message in " ".join(differences())
            transaction.set_rollback(True)


def test_verify_finds_an_entry_slipped_in(world):
    world.go_to("05-13")
    with transaction.atomic():
        note(START, pk=-1)
        assert "the seal of 2026-05-11 covers" in str(*audit())
        transaction.set_rollback(True)
    note(START, recorded_at=morning(START))
    assert "entries of 2026-05-11 were added later" in str(*audit())
    world.go_to("05-15")
    assert "entries of 2026-05-11 were added later" in str(*audit())


def test_version_1_is_spelt_the_same_on_every_database(db):
    moment = datetime(2026, 5, 11, 1, 2, 3, 450, UTC)
    note(START, pk=7, recorded_at=moment, stored_details=[{"bb": "铜", "c": 1, "a": None}])
    [(_, _, line)] = JOURNALS[1]["events"].entries("WHERE id = 7")
    assert line.startswith(b'[7,"2026-05-11","2026-05-11 01:02:03.000450",null,"","",{')
    assert line.endswith(b'[{"a":null,"bb":"\\u94dc","c":1}]]\n')
    assert (
        seal_of(1, date(2026, 5, 11), "", {})
        == "a1046ee4135863a72d6eb4b28c9d191c0fee1c57aa31b6f0710c26ec31e2d47f"
    )


@pytest.mark.standalone
def test_every_column_of_every_journal_is_sealed():
    """If this fails, add a version to JOURNALS, and leave the earlier ones as they are."""
    common = {"id", *(field.column for field in JournalEntry._meta.fields)}
    assert {
        journal.table: {*common, *journal.plain.split(), *journal.documents.split()}
        for journal in JOURNALS[VERSION].values()
    } == {
        model._meta.db_table: {field.column for field in model._meta.fields}
        for model in JournalEntry.__subclasses__()
    }


def in_thread(work):
    try:
        return work()
    finally:
        connection.close()


@on_postgresql
def test_two_day_ends_wait_for_an_entry_in_flight_and_agree(committed_world, monkeypatch):
    written, release, together = Event(), Event(), Barrier(2)

    @transaction.atomic
    def slow_writer():
        note(START)
        written.set()
        release.wait(30)

    def day_end():
        together.wait(30)
        close_days()

    with ThreadPoolExecutor(3) as pool:
        running = [pool.submit(in_thread, slow_writer)]
        assert written.wait(30)
        note(START)
        committed_world.go_to("05-12", day_end=False)
        with monkeypatch.context() as patch:
            patch.setattr(sealing, "PATIENCE_SECONDS", 0.1)
            with pytest.raises(Refusal, match="still being written"):
                close_days()
        running += [pool.submit(in_thread, day_end) for _ in range(2)]
        release.wait(0.5)
        assert last_closed_day() is None
        release.set()
        for one in running:
            one.result()
    assert sealed("events") == [timeline.Event.objects.count()]
    assert sum("are sealed" in text for text in committed_world.notices(committed_world.exchange)) == 1
