"""Writing many rows of one model, without the cost of the ORM's own bulk statements. No signal is sent."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from django.db import connections, transaction
from django.db.models import Model

BATCH = 5000
FEWEST_TO_COPY = 20


def insert_rows(rows: Iterable[Model]) -> None:
    """Like `bulk_create`, but a row need not learn its primary key: give all of them one, or none."""
    waiting = iter(rows)
    batch = list(islice(waiting, BATCH))
    if not batch:
        return
    with transaction.atomic(savepoint=False):
        while batch:
            if len(batch) >= FEWEST_TO_COPY and connections["default"].vendor == "postgresql":
                _copy(batch)
            else:
                type(batch[0])._default_manager.bulk_create(batch)
            batch = list(islice(waiting, BATCH))


def _copy(rows: Sequence[Model]) -> None:
    database, meta = connections["default"], rows[0]._meta
    fields = [field for field in meta.concrete_fields if rows[0].pk is not None or not field.primary_key]
    quote = database.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields)
    # Nothing else may use the connection during a COPY, so the values are ready before it.
    values = [_prepared(field, rows, database) for field in fields]
    with (
        database.cursor() as cursor,
        database.wrap_database_errors,
        cursor.copy(f"COPY {quote(meta.db_table)} ({columns}) FROM STDIN") as stream,
    ):
        for line in zip(*values, strict=True):
            stream.write_row(line)
    for row in rows:
        row._state.adding, row._state.db = False, database.alias


def _prepared(field: Any, rows: Sequence[Model], database: Any) -> list[Any]:
    """One column. Rows share most of their values, and each object is converted once."""
    values = [field.pre_save(row, True) for row in rows]
    distinct = {id(value): value for value in values}
    converted = {key: field.get_db_prep_save(value, database) for key, value in distinct.items()}
    return [converted[id(value)] for value in values]


def update_rows(rows: Iterable[Model], names: Sequence[str]) -> None:
    """Like `bulk_update`, for plain values."""
    if not (changed := list(rows)):
        return
    database, meta = connections["default"], changed[0]._meta
    fields: list[Any] = [meta.get_field(name) for name in names]
    quote = database.ops.quote_name
    settings = ", ".join(f"{quote(field.column)} = %s" for field in fields)
    statement = f"UPDATE {quote(meta.db_table)} SET {settings} WHERE {quote(str(meta.pk.column))} = %s"
    values = [
        [field.get_db_prep_save(getattr(row, field.attname), database) for field in (*fields, meta.pk)]
        for row in changed
    ]
    with transaction.atomic(savepoint=False), database.cursor() as cursor:
        cursor.executemany(statement, values)
