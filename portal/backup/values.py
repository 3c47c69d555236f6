"""Stored values, read in bulk and spelt the same whichever database holds them."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db import connection

MICROSECOND = timedelta(microseconds=1)


def stream(sql: str, values: Sequence[Any] = ()) -> Iterator[tuple[Any, ...]]:
    with connection.chunked_cursor() as cursor:
        cursor.execute(sql, values)
        while rows := cursor.fetchmany(2000):
            yield from rows


def as_text(value: Any) -> str | int:
    """What JSON has no type for, as SQLite keeps it. Times are in UTC. Seals depend on this spelling."""
    match value:
        case datetime():
            return str(value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value)
        case date() | time() | Decimal():
            return str(value)
        case UUID():
            return value.hex
        case timedelta():
            return value // MICROSECOND
        case bytes() | memoryview():
            return b64encode(value).decode()
    raise TypeError(f"{type(value)} has no portable spelling")


def reader_for(field: Any) -> Callable[[Any], Any] | None:
    """How to turn a backup's value into the database's, where it cannot go in as it is."""
    kind = field.get_internal_type()
    if kind == "BinaryField":
        return b64decode
    if kind == "DurationField" and connection.vendor == "postgresql":
        return lambda count: count * MICROSECOND
    if kind == "JSONField" and connection.vendor == "sqlite":
        return lambda text: json.dumps(json.loads(text))
    return None
