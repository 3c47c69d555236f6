"""What every measured job shares."""

import resource
import time
from abc import ABC, abstractmethod
from datetime import date
from typing import Any

from django.db import connection, transaction

from exchange.installation import installation
from exchange.participants.access import Role
from exchange.participants.models import Participant, User, the_exchange
from portal.dayend.closing import last_closed_day
from portal.demo.cast import add_user
from toolkit import clock
from toolkit.actors import Actor
from toolkit.scope import scope


class Job(ABC):
    """`prepare` and `measure` run in separate processes, so they share only the database."""

    target_seconds: float | None = None
    target_mb: float | None = None

    def __init__(self, scale: float) -> None:
        self.scale = scale

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))

    @abstractmethod
    def set_up(self) -> None: ...

    @abstractmethod
    def run(self) -> None: ...

    @abstractmethod
    def work_done(self) -> dict[str, Any]:
        """Counts of what `run` did. It fails unless they are what was asked for."""

    def baseline(self) -> None:
        """Plain SQL over the same rows, with no rules. What it writes is rolled back."""
        raise NotImplementedError

    def prepare(self) -> dict[str, Any]:
        with scope(), transaction.atomic():
            self.set_up()
        return {}

    def measure(self) -> dict[str, Any]:
        started, computing = time.perf_counter(), time.process_time()
        self.run()
        seconds, computing = time.perf_counter() - started, time.process_time() - computing
        peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        return {
            "seconds": round(seconds, 2),
            "cpu_seconds": round(computing, 2),
            "peak_mb": round(peak_mb),
            "target_seconds": self.target_seconds,
            "target_mb": self.target_mb,
            "work": self.work_done(),
            "baseline_seconds": self._time_baseline(),
        }

    def _time_baseline(self) -> float | None:
        with transaction.atomic():
            started = time.perf_counter()
            try:
                self.baseline()
            except NotImplementedError:
                return None
            connection.check_constraints()
            transaction.set_rollback(True)
            return round(time.perf_counter() - started, 2)


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise RuntimeError(f"{what}: {found}, where {wanted} was expected")


def sql(statement: str, *values: Any) -> int:
    with connection.cursor() as cursor:
        cursor.execute(statement, values or None)
        return cursor.rowcount


def analyze(*models: Any) -> None:
    sql(f"ANALYZE {', '.join(model._meta.db_table for model in models)}")


def open_day() -> date:
    """The first day that the day-end has not closed."""
    last = last_closed_day()
    return last + clock.DAY if last else installation().opened_on or clock.today()


def staff() -> Actor:
    return _user("jobs-exchange", the_exchange())


def someone(role: Role) -> Actor:
    """The jobs' own participant of this role. Its owner is a client of its member."""
    member = someone(Role.MEMBER).user.participant if role == Role.OWNER else None
    terms = {"name": f"示例批量 {role}", "role": role, "member": member}
    return _user(f"jobs-{role}", Participant.objects.get_or_create(terms, code=f"JOBS-{role.upper()}")[0])


def _user(username: str, participant: Participant) -> Actor:
    user = User.objects.filter(username=username).first()
    return user.actor if user else add_user(username, participant)
