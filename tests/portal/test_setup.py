import os
from contextlib import ExitStack

from tests.support.processes import Program, scratch_database

DESCRIBE = """
from django.db import connection
from portal.setup import has_pending_migrations
print(has_pending_migrations())
with connection.cursor() as cursor:
    look = connection.introspection
    for table in sorted(name for name in look.table_names() if not name.startswith(("django_", "auth_"))):
        columns = look.get_table_description(cursor, table)
        print(table, sorted((column.name, column.type_code, column.null_ok) for column in columns))
        kinds = ("columns", "unique", "check", "foreign_key", "index")
        constraints = look.get_constraints(cursor, table).values()
        print(sorted({str([one[kind] for kind in kinds]) for one in constraints}))
    sqlite = "SELECT name FROM sqlite_master WHERE type = 'trigger' ORDER BY 1"
    postgres = "SELECT tgname FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1"
    cursor.execute(sqlite if connection.vendor == "sqlite" else postgres)
    print(cursor.fetchall())
"""


def test_a_new_database_is_the_same_as_a_migrated_one(tmp_path):
    described = []
    for command in ("init", "migrate"):
        with ExitStack() as stack:
            server = (
                {"DATABASE_URL": stack.enter_context(scratch_database())} if os.getenv("DATABASE_URL") else {}
            )
            program = Program(tmp_path / command, **server)
            program.output(command)
            described.append(program.output("shell", "-v0", "-c", DESCRIBE).splitlines())
    assert described[0] == described[1]
    assert described[0][0] == "False"
    assert "movement_append_only" in described[0][-1]
