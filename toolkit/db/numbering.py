"""Business numbers, such as CD0000042, drawn without a lock that writers would queue on."""

from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import Max

DIGITS = 7


def assign_numbers(records: Sequence[Any]) -> None:
    """Give unsaved records of one model their primary key and number. Call inside a transaction.

    Imported records keep their own numbers, which may look like ours. Those are passed over.
    """
    if not records:
        return
    model = type(records[0])
    free_keys = _from_the_sequence if connection.vendor == "postgresql" else _after_the_last
    for record, pk in zip(records, free_keys(model, len(records)), strict=True):
        record.pk, record.number = pk, number_for(model, pk)


def number_for(model: Any, pk: int) -> str:
    return f"{model.prefix}{pk:0{DIGITS}d}"


def _from_the_sequence(model: Any, count: int) -> list[int]:
    table = model._meta.db_table
    statement = f"""
        WITH drawn AS (SELECT nextval(pg_get_serial_sequence(%s, 'id')) AS pk FROM generate_series(1, %s))
        SELECT pk FROM drawn WHERE NOT EXISTS (
            SELECT FROM {connection.ops.quote_name(table)}
            WHERE number = %s || lpad(pk::text, greatest({DIGITS}, length(pk::text)), '0'))
        ORDER BY pk
    """
    keys: list[int] = []
    with connection.cursor() as cursor:
        while len(keys) < count:
            cursor.execute(statement, [table, count - len(keys), model.prefix])
            keys += [row[0] for row in cursor.fetchall()]
    return keys


def _after_the_last(model: Any, count: int) -> list[int]:
    keys: list[int] = []
    last = model.objects.aggregate(last=Max("pk"))["last"] or 0
    while missing := count - len(keys):
        drawn = {number_for(model, pk): pk for pk in range(last + 1, last + 1 + missing)}
        taken = set(model.objects.filter(number__in=drawn).values_list("number", flat=True))
        keys += [pk for number, pk in drawn.items() if number not in taken]
        last += missing
    return keys
