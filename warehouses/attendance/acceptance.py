"""An absent owner has accepted the results, so it cannot have the same goods tested or weighed again."""

from collections.abc import Iterator

from django.db.models import QuerySet

from exchange.participants.access import is_exchange
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from warehouses.attendance.models import Attendance
from warehouses.inspections.lot_goods import tankers_of
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import BARS_TO_A_REQUEST
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece


def _accepted_in_absence(actor: Actor, trucks: QuerySet[Arrival]) -> Iterator[Problem]:
    """An owner who attended for some of them keeps its say."""
    found = list(Attendance.objects.filter(trucks__in=trucks).distinct().order_by("pk"))
    if found and all(_is_absence(actor, one) for one in found):
        message = Phrase(
            "The owner did not attend the intake (%(attendance)s), so it is taken to accept the results.",
            attendance=found[0],
        )
        yield Problem(message, None, found[0].citation)


def _is_absence(actor: Actor, attendance: Attendance) -> bool:
    """Even if the night that says so has not been run yet."""
    if attendance.state == Attendance.State.AWAITED:
        return not attendance.seen and attendance.answer_by < actor.day
    return attendance.state == Attendance.State.ABSENT


def _second_opinion(actor: Actor, request: Inspection) -> Iterator[Problem]:
    """Goods that are now described otherwise need a new report, whoever attended."""
    if request.purpose != Purpose.INTAKE or not request.book.liquid or is_exchange(actor):
        return
    trucks = tankers_of(request)
    reported = Inspection.objects.filter(
        facility=request.facility_id, purpose=Purpose.INTAKE, state__in=Inspection.REPORTED
    )
    on_a_truck = reported.filter(subject_key__in=trucks.values("number"))
    on_their_lot = reported.filter(lot__in=trucks.exclude(lot="").values("lot"))
    if any(one.described == request.described for one in on_a_truck | on_their_lot):
        yield from _accepted_in_absence(actor, trucks)


BARS_TO_A_REQUEST.append(_second_opinion)


def require_weight_open(actor: Actor, piece: Piece) -> None:
    """A weight that the warehouse has changed since the intake is not a result that the owner accepted."""
    if piece.first_weight is None and piece.arrival_id:
        refuse_if_any(_accepted_in_absence(actor, Arrival.objects.filter(pk=piece.arrival_id)))
