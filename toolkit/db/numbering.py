"""Business numbers, such as CD0000042, drawn without a lock that writers would queue on."""

from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import Max


def assign_numbers(records: Sequence[Any]) -> None:
    """Give unsaved records of one model their primary key and number. Call inside a transaction."""
    waiting = list(records)
    highest = 0
    while waiting:
        model = type(waiting[0])
        for record, pk in zip(waiting, _next_keys(model, len(waiting), highest), strict=True):
            record.pk, record.number = pk, f"{model.prefix}{pk:07d}"
            highest = pk
        # Imported records keep their own numbers, which may look like ours.
        same = model.objects.filter(number__in=[record.number for record in waiting])
        taken = set(same.values_list("number", flat=True))
        waiting = [record for record in waiting if record.number in taken]


def _next_keys(model: Any, count: int, above: int) -> Sequence[int]:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)",
                [model._meta.db_table, count],
            )
            return [row[0] for row in cursor.fetchall()]
    last = max(above, model.objects.aggregate(last=Max("pk"))["last"] or 0)
    return range(last + 1, last + 1 + count)
