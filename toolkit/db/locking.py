"""Row locks, always taken in order of primary key. SQLite has one writer at a time and needs none."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import DatabaseError, connection, models, transaction

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.scope import forget

log = logging.getLogger(__name__)

M = TypeVar("M", bound=models.Model)
T = TypeVar("T")
DEADLOCK, UNIQUE_VIOLATION = "40P01", "23505"
CONFLICTS = (DEADLOCK, UNIQUE_VIOLATION, "SQLITE_CONSTRAINT_UNIQUE")
ATTEMPTS = 3


class Conflict(Refusal):
    pass


def lock(rows: models.QuerySet[M]) -> list[M]:
    return list(_for_update(rows).order_by("pk"))


def _for_update(rows: models.QuerySet[M]) -> models.QuerySet[M]:
    return rows.select_for_update(of=("self",), no_key=True)


def lock_one(row: M) -> M:
    """A fresh copy of the row, locked, with the fixed relations named in its model's `locked_with`."""
    rows, joins = type(row)._default_manager.filter(pk=row.pk), getattr(row, "locked_with", ())
    return _for_update(rows.select_related(*joins) if joins else rows).get()


def atomically(work: Callable[[], T], *, savepoint: bool = True) -> T:
    """Run in a transaction, and again if it lost a race: a deadlock, or a unique value taken meanwhile.

    The next attempt sees what the winner wrote, so the work's own checks say what is wrong. Only the
    outermost transaction can start afresh. Without `savepoint`, a failure spoils the enclosing one.
    """
    if connection.in_atomic_block:
        with transaction.atomic(savepoint=savepoint):
            return work()
    for _attempt in range(ATTEMPTS):
        try:
            with transaction.atomic():
                return work()
        except DatabaseError as error:
            if not _is_conflict(error):
                raise
            conflict = error
            forget()
    # The database's own message quotes the values, which may be personal.
    constraint = getattr(getattr(conflict.__cause__, "diag", None), "constraint_name", None)
    log.error("Gave up after %s conflicts: %s", ATTEMPTS, constraint or type(conflict).__name__)
    raise Conflict(
        Phrase("This clashes with another entry, so nothing was saved. Look at what is there, and try again.")
    ) from conflict


def _is_conflict(error: DatabaseError) -> bool:
    cause = error.__cause__
    return (getattr(cause, "sqlstate", None) or getattr(cause, "sqlite_errorname", None)) in CONFLICTS


@contextmanager
def rolled_back() -> Iterator[None]:
    """For finding out what some work would do."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
    forget()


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
