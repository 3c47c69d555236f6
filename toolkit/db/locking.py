"""Row locks, always taken in order of primary key. SQLite has one writer at a time and needs none."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import OperationalError, connection, models, transaction

M = TypeVar("M", bound=models.Model)
T = TypeVar("T")
DEADLOCK = "40P01"
ATTEMPTS = 3


def lock(rows: models.QuerySet[M]) -> list[M]:
    return list(rows.select_for_update(of=("self",), no_key=True).order_by("pk"))


def lock_one(row: M) -> M:
    """A fresh copy of the row, locked."""
    return lock(type(row)._default_manager.filter(pk=row.pk))[0]


def atomically(work: Callable[[], T]) -> T:
    """Run in a transaction, and again if PostgreSQL ended it to break a deadlock."""
    retries = 0 if connection.in_atomic_block else ATTEMPTS - 1
    while True:
        try:
            with transaction.atomic():
                return work()
        except OperationalError as error:
            if not retries or getattr(error.__cause__, "sqlstate", None) != DEADLOCK:
                raise
            retries -= 1


@contextmanager
def snapshot() -> Iterator[None]:
    """Read as of one moment, while others go on writing."""
    if connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        # Django's own transactions take SQLite's write lock, which a reader has no need of.
        cursor.execute(
            "BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
        )
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")
