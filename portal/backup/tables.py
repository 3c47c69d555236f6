"""Copying whole tables: a line of column names, then a line of JSON for each row."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.db import connection

from portal.backup.values import as_text, reader_for, stream

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=as_text).encode


def _columns(model: Any) -> dict[str, Any]:
    return {field.column: field for field in model._meta.local_concrete_fields if not field.generated}


def _quoted(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def dump(model: Any) -> Iterator[bytes]:
    columns = list(_columns(model))
    yield f"{_encode(columns)}\n".encode()
    rows = stream(f"SELECT {_quoted(*columns)} FROM {_quoted(model._meta.db_table)}")
    while batch := list(islice(rows, 1000)):
        yield "".join(f"{_encode(row)}\n" for row in batch).encode()


def load(model: Any, lines: Iterator[bytes]) -> None:
    columns, fields = json.loads(next(lines)), _columns(model)
    if sorted(columns) != sorted(fields):
        raise ValueError(f"{model._meta.db_table} has other columns")
    rows = _rows([fields[column] for column in columns], lines)
    target = f"{_quoted(model._meta.db_table)} ({_quoted(*columns)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            while batch := list(islice(rows, 1000)):
                cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", batch)


def _rows(fields: list[Any], lines: Iterable[bytes]) -> Iterator[list[Any]]:
    readers = [(place, read) for place, field in enumerate(fields) if (read := reader_for(field))]
    for line in lines:
        row = json.loads(line)
        for place, read in readers:
            if row[place] is not None:
                row[place] = read(row[place])
        yield row
