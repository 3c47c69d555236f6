"""Setting up through the services takes thousands of queries, so later tests get a copy of the rows."""

from copy import deepcopy
from datetime import time, timedelta

from django.db import connection, transaction

from toolkit import clock

_taken = {}


def built_once(name, build):
    """Fill the empty database as `build` does, and return what it returns."""
    if name in _taken:
        _insert(_taken[name][1])
    else:
        # Each test's clock starts again at the same moment, and must find these rows in its past.
        with clock.pretend(clock.now() - timedelta(minutes=10)):
            _taken[name] = build(), _all_rows()
    return deepcopy(_taken[name][0])


def _all_rows():
    rows = {}
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            if not table.startswith(("django_", "auth_")):
                cursor.execute(f"SELECT * FROM {table}")
                rows[table] = [list(map(_writable, row)) for row in cursor.fetchall()]
    return {table: found for table, found in rows.items() if found}


def _writable(value):
    """SQLite reads a time of day, but cannot take one back."""
    return value.isoformat() if isinstance(value, time) else value


def _insert(rows):
    with transaction.atomic(), connection.cursor() as cursor:
        for table, found in rows.items():
            cursor.executemany(f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(found[0]))})", found)
