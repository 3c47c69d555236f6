import pytest
from django.db import connection

from tests.support.world import World


@pytest.fixture
def world(transactional_db, traveller):
    """With real commits. A control spoils the books, so each test runs `verify` before its control."""
    return World.open(traveller)


@pytest.fixture(scope="module", autouse=True)
def _tables_are_emptied_quickly():
    """TRUNCATE makes new files for every table and index, which takes longer than the races."""

    def delete_rows(style, tables, **options):
        return [f"DELETE FROM {connection.ops.quote_name(table)}" for table in tables]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(connection.ops, "sql_flush", delete_rows)
        yield
