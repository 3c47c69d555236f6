import json
import os
from hashlib import sha256
from pathlib import Path
from urllib.request import Request, urlopen
from zipfile import ZipFile

import psycopg
import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connection

from portal.backup.archive import open_checked
from portal.backup.restoring import restore
from portal.backup.saving import back_up
from portal.backup.schema import known_migrations
from portal.dayend.models import ClosedDay
from receipts.pickups.models import Pickup
from rulebook.errors import Refusal
from tests.support.processes import Program, scratch_database
from tests.support.steps import confirmed_pickup
from toolkit.documents import Document, attach

long_run = pytest.mark.skipif(
    not (os.getenv("DATABASE_URL") and os.getenv("CANGDAN_LONG_TESTS")),
    reason="needs PostgreSQL, and CANGDAN_LONG_TESTS=1",
)
LOOK = """
import json
from django.core.files.storage import default_storage
from django.db import IntegrityError, transaction
from portal.verification import audit
with transaction.atomic():
    pickup, seal = Pickup.objects.get(), ClosedDay.objects.earliest("day")
    found = [audit(), seal.seal, pickup.collector_id]
    found.append(default_storage.open(Document.objects.last().path).read().decode())
    old = pickup.number
    pickup.pk, pickup.number = None, ""
    pickup.save()
    found.append(pickup.number > old)
    try:
        ClosedDay.objects.update(seal="")
    except IntegrityError:
        found.append("append-only")
    transaction.set_rollback(True)
print(json.dumps(found))
"""


def look(program):
    return json.loads(program.output("shell", "-v0", "-c", LOOK))


@pytest.fixture
def migrated(db, settings):
    """The tests' database is made without migrations, and a backup records them."""
    settings.MIGRATION_MODULES = {}
    with connection.cursor() as cursor:
        cursor.execute("CREATE TABLE django_migrations (app text, name text)")
        cursor.executemany("INSERT INTO django_migrations VALUES (%s, %s)", sorted(known_migrations()))


@pytest.fixture
def saved(world, api, migrated, tmp_path):
    """A backup, and what `look` should find wherever it is restored."""
    confirmed_pickup(api)
    pickup = Pickup.objects.get()
    attach(world.exchange, pickup, "Issued", ContentFile("示例".encode(), "a.txt"))
    world.go_to("05-13")
    path = tmp_path / "first.zip"
    assert back_up(path) == []
    assert pickup.collector_id
    return path, [
        [],
        ClosedDay.objects.earliest("day").seal,
        pickup.collector_id,
        "示例",
        True,
        "append-only",
    ]


def rewritten(path, members=None, *, checksums=True, **facts):
    with ZipFile(path) as source:
        content = {name: source.read(name) for name in source.namelist()} | (members or {})
    manifest = json.loads(content.pop("manifest.json")) | facts
    if checksums:
        manifest["sha256"] = {name: sha256(data).hexdigest() for name, data in content.items()}
    with ZipFile(copy := path.with_name("changed.zip"), "w") as target:
        for name, data in (content | {"manifest.json": json.dumps(manifest)}).items():
            target.writestr(name, data)
    return copy


def test_a_restore_is_whole_or_leaves_nothing(saved, tmp_path):
    path, expected = saved
    assert path.stat().st_mode & 0o777 == 0o600
    program = Program(tmp_path / "restored")
    with ZipFile(path) as archive:
        no_warrants = archive.read("tables/receipts_warrant.jsonl").splitlines(keepends=True)[0]
    failed = program.run("restore", rewritten(path, {"tables/receipts_warrant.jsonl": no_warrants}))
    assert failed.returncode == 1
    assert "Traceback" not in failed.stderr
    assert not [one for one in program.home.iterdir() if one.name.startswith(("uploads", "secret_key."))]
    program.output("restore", path)
    assert look(program) == expected


@pytest.mark.standalone
def test_what_is_refused(saved, tmp_path, settings):
    path, _ = saved

    def refused(file, message):
        with pytest.raises(Refusal, match=message), open_checked(file):
            pass

    for content in (b"", b"date,price\n", path.read_bytes()[:-50]):
        (tmp_path / "other").write_bytes(content)
        refused(tmp_path / "other", "damaged")
    refused(rewritten(path, {"keys.json": b'["other"]'}, checksums=False), "damaged")
    refused(rewritten(path, kind="something else"), "not a Cangdan backup")
    refused(rewritten(path, format=2), "later version")
    for name in ("uploads/../../outside", str(tmp_path / "outside"), "secret_key"):
        refused(rewritten(path, {name: b"x"}), "damaged")
    with pytest.raises(Refusal, match="is not empty"):
        restore(path)
    with pytest.raises(Refusal, match="already exists"):
        back_up(path)
    settings.MEDIA_ROOT = tmp_path / "emptied"
    assert sha256("示例".encode()).hexdigest() in back_up(tmp_path / "second.zip")


def rows_of(path):
    """Row counts of tables that serving leaves alone, though its timer is closing months of days."""
    with ZipFile(path) as archive:
        names = ("receipts_warrant", "receipts_pickup", "toolkit_document", "exchange_historicalparticipant")
        return [len(archive.read(f"tables/{name}.jsonl").splitlines()) for name in names]


@pytest.mark.standalone
def test_values_under_an_older_key_need_it_in_the_backup_and_after_a_restore(saved, tmp_path, settings):
    _, expected = saved
    older, settings.SECRET_KEY = settings.SECRET_KEY, "the newer key"
    with pytest.raises(CommandError, match=r"1 cannot be read.*CANGDAN_OLD_SECRET_KEYS"):
        call_command("backup", tmp_path / "without.zip")
    settings.SECRET_KEY_FALLBACKS = [older]
    call_command("backup", tmp_path / "with.zip")

    program = Program(tmp_path / "restored")
    assert str(keys := program.home / "old_secret_keys") in program.output("restore", "with.zip")
    assert "1 cannot be read" in program.run("verify").stderr
    assert look(Program(program.home, CANGDAN_OLD_SECRET_KEYS=keys.read_text())) == expected


@pytest.mark.skipif(not os.getenv("DATABASE_URL"), reason="needs PostgreSQL")
def test_the_move_from_sqlite_to_postgresql(saved, tmp_path):
    """As docs/backup.md gives it: the home folder stays, and only DATABASE_URL changes."""
    path, expected = saved
    embedded = Program(tmp_path / "home")
    embedded.output("restore", path)
    embedded.output("backup", "move.zip")
    with scratch_database() as url:
        moved = Program(embedded.home, DATABASE_URL=url)
        moved.output("restore", "move.zip")
        assert look(moved) == expected
        with psycopg.connect(url) as database, ZipFile(path) as archive:
            for name in (Path(name) for name in archive.namelist() if name.startswith("tables/")):
                [count] = database.execute(f"SELECT count(*) FROM {name.stem}").fetchone()
                assert count == archive.read(name.as_posix()).count(b"\n") - 1, name


@long_run
def test_the_move_to_postgresql_and_back_while_serving(saved, tmp_path):
    path, expected = saved
    first, last = Program(tmp_path / "first"), Program(tmp_path / "last")
    first.output("restore", path)
    headers = {"Authorization": f"Bearer {first.output('token', 'owner').strip()}"}
    with first.serving("serve"):
        first.output("backup", "sqlite.zip")
    with scratch_database() as url:
        assert (
            "another installation"
            in Program(_other_home(tmp_path), DATABASE_URL=url).run("restore", path).stderr
        )
        moved = Program(tmp_path / "moved", DATABASE_URL=url)
        moved.output("restore", "sqlite.zip")
        assert look(moved) == expected
        with moved.serving("serve") as (address, _):
            document = f"{address}/api/v1/documents/{Document.objects.last().pk}/"
            with urlopen(Request(document, headers=headers)) as response:
                assert response.read().decode() == "示例"
            moved.output("backup", "postgresql.zip")
    last.output("restore", "postgresql.zip")
    assert look(last) == expected
    assert rows_of(tmp_path / "postgresql.zip") == rows_of(path)


def _other_home(tmp_path):
    (tmp_path / "other" / "uploads" / "00").mkdir(parents=True)
    return tmp_path / "other"


@long_run
def test_a_backup_from_before_a_migration_is_brought_up_to_date(saved, tmp_path):
    path, expected = saved
    earlier, later = Program(tmp_path / "earlier"), Program(tmp_path / "later")
    assert "later version" in earlier.run("restore", rewritten(path, migrations=[["portal", "9999"]])).stderr
    wrong_key = Program(earlier.home, CANGDAN_SECRET_KEY="another key")
    assert "not the backup's key" in wrong_key.run("restore", path).stderr
    earlier.output("restore", path)
    earlier.output("migrate", "sessions", "zero")
    earlier.output("backup", "earlier.zip")
    later.output("restore", "earlier.zip")
    later.output("clearsessions")
    assert look(later) == expected
