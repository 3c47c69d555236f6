from datetime import date
from pathlib import Path

import pytest
import time_machine
from django.db import connection
from django.db.backends.base.operations import BaseDatabaseOperations

from portal.demo.fill import fill
from portal.verification import differences
from tests.support.channels import Api, Pages
from tests.support.snapshots import built_once
from tests.support.world import START, World, morning

STANDALONE = [
    Path(__file__).parent / folder
    for folder in ("articles", "browser", "rulebook", "toolkit/files", "portal/language", "portal/rules")
]


def pytest_collection_modifyitems(items):
    for item in items:
        if any(folder in item.path.parents for folder in STANDALONE):
            item.add_marker("standalone")


@pytest.fixture
def traveller():
    with time_machine.travel(morning(START)) as clock:
        yield clock


@pytest.fixture
def world(db, traveller):
    """The demo's participants and facilities on a Monday, with no business. The books must balance after."""
    yield World.open(traveller)
    assert differences() == []


@pytest.fixture
def committed_world(transactional_db, traveller):
    """The same, with real commits, for threads and servers."""
    yield World.open(traveller)
    assert differences() == []


@pytest.fixture
def demo(db, traveller):
    """The filled demo, on a Sunday."""
    traveller.move_to(morning(date(2026, 12, 20)))
    built_once("demo", fill)


@pytest.fixture(params=[pytest.param(Pages, marks=pytest.mark.standalone), Api], ids=["pages", "api"])
def portal(request, world):
    """Runs a test twice: through the pages, and through the API."""
    return request.param()


@pytest.fixture
def api(world):
    return Api()


@pytest.fixture
def pages(world):
    return Pages()


@pytest.fixture(scope="session", autouse=True)
def _journals_can_be_emptied_between_tests():
    flush = BaseDatabaseOperations.execute_sql_flush

    def without_triggers(operations, statements):
        if connection.vendor == "postgresql":
            return flush(operations, ["SET LOCAL session_replication_role = replica", *statements])
        with connection.cursor() as cursor:
            triggers = cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        drops = [f"DROP TRIGGER {name}" for name, _ in triggers]
        return flush(operations, [*drops, *statements, *(sql for _, sql in triggers)])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", without_triggers)
        yield
