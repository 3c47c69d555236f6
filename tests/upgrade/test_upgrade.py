"""A release's database and its backup open whole under today's code, on the database under test."""

import json
import os
from collections import Counter
from contextlib import ExitStack
from zipfile import ZipFile

import pytest

from tests.support.processes import Program, scratch_database
from tests.upgrade.releases import RELEASES, fill_demo, released_program


@pytest.fixture
def new_database():
    """Gives the environment for an empty one. On SQLite, a home folder of its own is enough."""
    with ExitStack() as stack:
        on_a_server = os.getenv("DATABASE_URL", "").startswith("postgres")
        yield lambda: {"DATABASE_URL": stack.enter_context(scratch_database())} if on_a_server else {}


def contents(backup):
    """The rows of each table, and the uploads."""
    tables, uploads = {}, {}
    with ZipFile(backup) as archive:
        for name in archive.namelist():
            if name.startswith("tables/"):
                columns, *rows = map(json.loads, archive.read(name).splitlines())
                tables[name.removeprefix("tables/").removesuffix(".jsonl")] = columns, rows
            elif name.startswith("uploads/"):
                uploads[name] = archive.read(name)
    return tables, uploads


def losses(released, upgraded):
    """Released values that are gone. An upgrade may add tables, columns and rows."""
    for table, (columns, rows) in released.items():
        now_columns, now_rows = upgraded.get(table, ([], []))
        if gone := [column for column in columns if column not in now_columns]:
            yield f"{table} has lost the columns {gone}"
            continue
        places = [now_columns.index(column) for column in columns]
        kept = Counter(tuple(row[place] for place in places) for row in now_rows)
        if lost := list(Counter(map(tuple, rows)) - kept):
            example = dict(zip(columns, lost[0], strict=True))
            yield f"{table} has lost or changed {len(lost)} rows, such as {example}"


def assert_whole(program, commit, backup, *, restored):
    tables, uploads = contents(backup)
    columns, rows = tables["portal_closedday"]
    days = [dict(zip(columns, row, strict=True)) for row in rows]
    assert days
    assert uploads
    seals = [f"--seal={day['day']}={day['seal']}" for day in days]
    again = program.home.with_suffix(".zip")
    # One process for all three, since starting one costs more than verifying.
    script = (
        "from django.core.management import call_command",
        "from tests.upgrade.checks import run",
        f"call_command('verify', *{seals})",
        f"call_command('backup', {str(again)!r})",
        f"run({commit!r}, restored={restored})",
    )
    printed = program.output("shell", "-v0", "-c", "\n".join(script))
    assert "every_list_opens" in printed
    now_tables, now_uploads = contents(again)
    assert list(losses(tables, now_tables)) == []
    assert uploads.items() <= now_uploads.items()


@pytest.mark.parametrize("commit", RELEASES)
def test_the_demo_and_its_backup_open_whole(commit, new_database, tmp_path):
    """One test for both, so that parallel workers do not each fill the demo."""
    database, backup = new_database(), tmp_path / "released.zip"
    released = released_program(commit, tmp_path, **database)
    fill_demo(released, commit)
    released.output("backup", backup)

    migrated = Program(released.home, **database)
    migrated.output("migrate")
    assert_whole(migrated, commit, backup, restored=False)

    restored = Program(tmp_path / "restored", **new_database())
    restored.output("restore", backup)
    assert_whole(restored, commit, backup, restored=True)


@pytest.mark.standalone
def test_a_lost_row_value_or_column_is_noticed():
    released = {"a": (["id", "weight"], [[1, 25], [2, 30]])}
    assert not list(losses(released, {"a": (["weight", "new", "id"], [[30, 0, 2], [25, 0, 1], [9, 0, 3]])}))
    for columns, rows in (
        (["id", "weight"], [[1, 25]]),
        (["id", "weight"], [[1, 25], [2, 31]]),
        (["id"], [[1], [2]]),
    ):
        assert list(losses(released, {"a": (columns, rows)}))


@pytest.mark.standalone
@pytest.mark.parametrize(("ci", "outcome"), [("", pytest.skip), ("true", pytest.fail)], ids=["local", "ci"])
def test_a_missing_commit_is_skipped_except_in_ci(monkeypatch, tmp_path, ci, outcome):
    monkeypatch.setenv("CI", ci)
    monkeypatch.setattr("tests.upgrade.releases.ROOT", tmp_path)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="commit 0000000") as raised:
        released_program("0000000", tmp_path)
    assert raised.type is outcome.Exception
