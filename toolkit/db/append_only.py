from typing import Any

from django.db import models
from django.db.backends.ddl_references import Statement, Table

CREATE = {
    "sqlite": [
        f"CREATE TRIGGER %(name)s_{verb} BEFORE {verb} ON %(table)s "
        "BEGIN SELECT RAISE(ABORT, 'This journal is append-only'); END"
        for verb in ("update", "delete")
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION refuse_journal_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        "RAISE EXCEPTION 'This journal is append-only' "
        "USING ERRCODE = 'integrity_constraint_violation'; END $$",
        "CREATE TRIGGER %(name)s BEFORE UPDATE OR DELETE OR TRUNCATE ON %(table)s "
        "FOR EACH STATEMENT EXECUTE FUNCTION refuse_journal_change()",
    ],
}
REMOVE = {
    "sqlite": [f"DROP TRIGGER IF EXISTS %(name)s_{verb}" for verb in ("update", "delete")],
    "postgresql": ["DROP TRIGGER IF EXISTS %(name)s ON %(table)s"],
}


class AppendOnly(models.BaseConstraint):
    """Triggers that refuse updates and deletes.

    Being a constraint, they come back when a migration on SQLite rebuilds the table.
    """

    def statements(self, templates: dict[str, list[str]], model: Any, connection: Any) -> list[Statement]:
        table = Table(model._meta.db_table, connection.ops.quote_name)
        return [Statement(sql, name=self.name, table=table) for sql in templates[connection.vendor]]

    def constraint_sql(self, model: Any, schema_editor: Any) -> Any:
        schema_editor.deferred_sql.extend(self.statements(CREATE, model, schema_editor.connection))

    def create_sql(self, model: Any, schema_editor: Any) -> Any:
        self.constraint_sql(model, schema_editor)

    def remove_sql(self, model: Any, schema_editor: Any) -> Any:
        for statement in self.statements(REMOVE, model, schema_editor.connection):
            schema_editor.execute(statement)

    def validate(self, *args: Any, **kwargs: Any) -> None:
        """There is nothing to check in a single row."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AppendOnly) and self.name == other.name
