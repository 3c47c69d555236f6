"""The day-end. It can run twice, late, or on two workers at once."""

import logging
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from typing import Any

from django.db.models import Max, QuerySet

from exchange.installation import installation
from portal.dayend.models import ClosedDay
from portal.rules.added import require_adopted_versions
from portal.seals.sealing import seal_fields
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.hooks import NIGHTLY_STEPS
from toolkit.actions.process import PROCESSES, Process
from toolkit.actors import SYSTEM
from toolkit.clock import DAY
from toolkit.db.locking import atomically, lock, lock_one
from toolkit.db.records import Case
from toolkit.scope import forget, scope

log = logging.getLogger(__name__)
CASES_A_SET = 40
"""Few enough that whoever needs one of them, or its accounts, waits well under a second."""


def last_closed_day() -> date | None:
    return ClosedDay.objects.aggregate(day=Max("day"))["day"]


def close_days(through: date | None = None) -> list[date]:
    """Close every finished day that is not yet closed, and return those days."""
    yesterday = clock.today() - DAY
    if through and through > yesterday:
        message = Phrase(
            "%(day)s has not ended. The latest day that has is %(last)s.", day=through, last=yesterday
        )
        raise Refusal(message, field="through")
    last = last_closed_day()
    day = last + DAY if last else installation().opened_on
    if day and day <= yesterday:
        require_adopted_versions()  # A worker that was not restarted still has the files that it began with.
    closed, failed_on = [], None
    while day and day <= (through or yesterday):
        # One bad record must not hold up the others, on this day or later ones. The day stays open for it.
        if not _run_night(day):
            failed_on = failed_on or day
        if not failed_on:
            ClosedDay.objects.get_or_create(day=day, defaults=seal_fields(day))
            closed.append(day)
        day += DAY
    if failed_on:
        raise Refusal(Phrase("%(day)s could not be closed. The log says why.", day=failed_on))
    return closed


def _run_night(day: date) -> bool:
    succeeded = True
    with scope():
        for name, work in _work_for(day):
            try:
                atomically(work)
            except Exception:
                log.exception("The day-end of %s failed at %s", day, name)
                succeeded = False
    return succeeded


def _work_for(day: date) -> Iterator[tuple[str, Callable[[], object]]]:
    for model, process in PROCESSES.items():
        if issubclass(model, Case):
            due = model._default_manager.filter(wake_on__lte=day).order_by("pk")
            if hasattr(model, "read_ahead"):
                _wake_in_sets(process, due, day)
            for case in list(due.only("number")):
                yield case.number, partial(_wake, process, case, day)
    for step in NIGHTLY_STEPS:
        yield step.__name__, partial(step, SYSTEM.at_end_of(day))


def _wake_in_sets(process: Process[Any], due: QuerySet[Any], day: date) -> None:
    """For cases that wake every night by the thousand. A set that fails stays due, to be woken singly."""

    def wake(keys: list[int]) -> None:
        cases = lock(due.filter(pk__in=keys))
        process.model.read_ahead(cases)
        for case in cases:
            process.catch_up(case, before=day + DAY)

    keys = list(due.values_list("pk", flat=True))
    for start in range(0, len(keys), CASES_A_SET):
        try:
            atomically(partial(wake, keys[start : start + CASES_A_SET]))
        except Exception:
            log.warning("The day-end of %s will wake a set of cases singly", day, exc_info=True)
            forget()


def _wake(process: Process[Any], case: Case, day: date) -> None:
    process.catch_up(lock_one(case), before=day + DAY)
