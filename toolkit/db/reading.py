"""Reads that cost less than the ORM's usual ones."""

from typing import Any, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Model, Q, QuerySet
from django.db.models.expressions import RawSQL

M = TypeVar("M", bound=Model)


def one_or_none(rows: QuerySet[M]) -> M | None:
    """For a unique condition. `first` would sort, and compiling that takes longer than the query."""
    return next(iter(rows), None)


def among(column: str, texts: list[str]) -> Q:
    """`in`, for thousands of texts. PostgreSQL takes them as one array, which is far quicker to send."""
    if connection.vendor != "postgresql":
        return Q((f"{column}__in", texts))
    return Q((f"{column}__in", RawSQL("SELECT unnest(%s::text[])", [texts])))


def count_up_to(rows: QuerySet[Any], limit: int) -> int:
    if connection.vendor != "postgresql":
        return rows.order_by().values("pk")[:limit].count()
    return sum(_of_the_first_found("count(*)", rows, limit))


def some_keys(rows: QuerySet[Any], limit: int) -> list[int]:
    """Whichever are found first."""
    if connection.vendor != "postgresql":
        return list(rows.order_by().values_list("pk", flat=True)[:limit])
    return _of_the_first_found("*", rows, limit)


def _of_the_first_found(column: str, rows: QuerySet[Any], limit: int) -> list[int]:
    try:
        sql, values = rows.order_by().values("pk").query.sql_with_params()
    except EmptyResultSet:
        return []
    # Shown the limit, PostgreSQL walks the table hoping to be lucky. Behind this fence it takes the index.
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH found AS MATERIALIZED ({sql}) SELECT {column} FROM (SELECT * FROM found LIMIT %s) few",
            [*values, limit],
        )
        return [row[0] for row in cursor.fetchall()]
