"""Makes transactions overlap in the same way every time.

Each rival runs on its own connection until it is about to commit, or PostgreSQL makes it wait. Only then
does the next one start, so none sees what another wrote. When all have got that far, they are let go.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event
from time import monotonic

import pytest
from django.db import IntegrityError, connection

from rulebook.errors import Refusal

ON_POSTGRESQL = pytest.mark.skipif(
    connection.vendor != "postgresql", reason="SQLite has one writer at a time"
)
PATIENCE = 60
"""Seconds. Only a broken test waits this long."""


@dataclass
class Outcome:
    results: list = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    constraints: set[str] = field(default_factory=set)
    """Those that fired, whether or not the caller got to see it."""

    @property
    def winners(self):
        return len(self.results)


def race(*rivals, locks=True, writing=None):
    """With `writing`, a rival is held only in a transaction that writes to that model's table.

    Any exception but a Refusal fails the test.
    """
    outcome, go = Outcome(), Event()
    runners = [_Runner(rival, outcome, go, locks, writing) for rival in rivals]
    with ThreadPoolExecutor(len(runners)) as pool:
        try:
            futures = []
            for runner in runners:
                futures.append(pool.submit(runner.run))
                runner.wait_until_stopped()
        finally:
            go.set()
    for future in futures:
        future.result()
    assert runners[0].held, f"The first rival never came to a commit, so nothing raced: {outcome}"
    return outcome


class _Runner:
    def __init__(self, work, outcome, go, locks, writing):
        self.work, self.outcome, self.go, self.locks = work, outcome, go, locks
        self.table = f'"{writing._meta.db_table}"' if writing else ""
        self.stopped, self.backend, self.wrote, self.held = Event(), None, False, False

    def run(self):
        try:
            # `connection` is this thread's own, so neither change outlives it.
            connection.features.has_select_for_update = self.locks
            self.commit, connection.commit = connection.commit, self._hold_then_commit
            connection.ensure_connection()
            self.backend = connection.connection.info.backend_pid
            with connection.execute_wrapper(self._watch):
                self.outcome.results.append(self.work())
        except Refusal as refusal:
            self.outcome.refusals.append(str(refusal))
        finally:
            self.stopped.set()
            connection.close()

    def wait_until_stopped(self):
        give_up = monotonic() + PATIENCE
        while not (self.stopped.wait(0.005) or self._is_blocked()):
            assert monotonic() < give_up, "A rival neither finished nor waited"

    def _is_blocked(self):
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_blocking_pids(%s)", [self.backend])
            return bool(cursor.fetchone()[0])

    def _watch(self, execute, sql, *rest):
        if connection.in_atomic_block and sql.startswith(("INSERT", "UPDATE")) and self.table in sql:
            self.wrote = True
        try:
            return execute(sql, *rest)
        except IntegrityError as error:
            self.outcome.constraints.add(error.__cause__.diag.constraint_name)
            raise

    def _hold_then_commit(self):
        if self.wrote:
            self.held = True
            self.stopped.set()
            assert self.go.wait(PATIENCE)
        self.commit()
