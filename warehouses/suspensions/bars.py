"""What a suspension forbids. Each process asks here."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.wording import as_phrase
from warehouses.suspensions.models import Stop, Suspension


def suspensions_of(stop: str, **where: Any) -> list[Suspension]:
    """Lifted ones too, oldest first."""
    found = Suspension.objects.filter(**where).select_related("facility").order_by("pk")
    return [one for one in found if stop in one.stops]


def in_force(stop: str, **where: Any) -> list[Suspension]:
    return suspensions_of(stop, state=Suspension.State.IN_FORCE, **where)


def stopping(stop: str, facility_id: int, product: str) -> Suspension | None:
    return next(iter(in_force(stop, facility=facility_id, product__in=("", product))), None)


def problem_of(suspension: Suspension, stop: str, field: str | None = None) -> Problem:
    message = Phrase(
        "%(stop)s is suspended at %(facility)s, under %(suspension)s.",
        stop=as_phrase(Stop(stop).label),
        facility=suspension.facility,
        suspension=suspension,
    )
    return Problem(message, field)


def require_running(stop: str, facility_id: int, product: str, field: str | None = None) -> None:
    if suspension := stopping(stop, facility_id, product):
        refuse_if_any([problem_of(suspension, stop, field)])


def suspended_day_problems(facility_id: int, product: str, day: date, *, is_new: bool) -> Iterator[Problem]:
    """Goods that came before a suspension can still be logged.

    Its first day has a before and an after, so a truck of that day waits until it is lifted.
    """
    for one in suspensions_of(Stop.INTAKE, facility=facility_id, product__in=("", product)):
        inside = one.opened_on < day < (one.lifted_on or date.max)
        if inside or (is_new and day == one.opened_on and not one.lifted_on):
            message = Phrase(
                "On %(day)s, intake was suspended at %(facility)s, under %(suspension)s.",
                day=day,
                facility=one.facility,
                suspension=one,
            )
            yield Problem(message, "arrived_on")
