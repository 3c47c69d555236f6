"""Corrections to an arrival that cost the other side something: its day, and its having been voided."""

from collections.abc import Iterator
from copy import copy
from datetime import date

from django.db.models import Q
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.intake import Consignment
from rulebook.intake.piece_checks import piece_problems
from rulebook.intake.terms import Terms
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import DayField
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, revive
from warehouses.inspections.coverage import first_report_day
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import inspections
from warehouses.intake.admission import age_problems, day_problems, room_problems, truck_problems
from warehouses.intake.checking import check_draft
from warehouses.intake.draft import Draft
from warehouses.intake.models import Arrival
from warehouses.intake.preview import BATCH, as_piece
from warehouses.intake.process import arrivals
from warehouses.intake.services import join_earlier_trucks
from warehouses.liquids.checks import no_precheck, without_precheck
from warehouses.pieces.models import Piece
from warehouses.pieces.stock import require_nowhere_else

State = Arrival.State
EITHER_SIDE = THE_OWNER | THE_FACILITY | EXCHANGE
day_corrected = Signal()
"""Sent with `actor` and the saved, locked `arrival`."""


class DayForm(CorrectionForm):
    edits = True

    arrived_on = DayField(label=_("Arrived on"))


@correction(
    arrivals,
    _("Correct the day"),
    name="correct-day",
    by=EITHER_SIDE,
    states=[state for state in State if state != State.VOID],
    form=DayForm,
    part_of=lambda arrival: arrival.declaration,
)
def correct_day(actor: Actor, arrival: Arrival, asked: Correction, *, arrived_on: date) -> None:
    if arrived_on == arrival.arrived_on:
        raise Refusal(Phrase("That is what is recorded."), field="arrived_on")
    if arrived_on > arrival.opened_on:
        message = Phrase("The goods were already logged on %(day)s.", day=arrival.opened_on)
        raise Refusal(message, field="arrived_on")
    lock_one(arrival.declaration)
    before, arrival.arrived_on = copy(arrival), arrived_on
    refuse_if_any([*day_problems(arrival, actor.day), *truck_problems(arrival)])
    if arrival.listing == Arrival.Listing.COMMITTED:
        refuse_if_any(_pieces_out_of_time(before, arrival))
    elif arrival.goods_date:
        refuse_if_any(age_problems(arrival, actor.day))
    unchecked = without_precheck(arrival.declaration)
    Arrival.objects.filter(pk=arrival.pk).update(arrived_on=arrived_on)
    if arrival.state != State.LOGGED and without_precheck(arrival.declaration) - unchecked:
        refuse_if_any([no_precheck(arrival.book)])
    arrival.pieces.exclude(stocked_on=None).update(stocked_on=arrived_on)
    _move_first_report_days(actor, arrival)
    if arrival.listing == Arrival.Listing.PREVIEW and not arrival.rows.filter(entered={}).exists():
        check_draft(arrival, Draft.of(arrival), actor.day)
    day_corrected.send(Arrival, actor=actor, arrival=arrival)


def _pieces_out_of_time(before: Arrival, after: Arrival) -> Iterator[Problem]:
    """The first sound piece that passed on the day logged, but does not on the true one."""
    then, now = (
        Terms(one.book, calendar(), Consignment(one.arrived_on, one.origin, one.bonded))
        for one in (before, after)
    )
    sound = after.pieces.exclude(standing=Piece.Standing.UNDELIVERABLE).select_related("listed")
    for listed in (as_piece(piece.listed) for piece in sound.iterator(BATCH) if piece.listed):
        if (faults := list(piece_problems(now, listed))) and not any(piece_problems(then, listed)):
            message = Phrase("Piece %(piece)s: %(problem)s", piece=listed.number, problem=faults[0].message)
            yield Problem(message, "arrived_on", faults[0].citation)
            return


def _move_first_report_days(actor: Actor, arrival: Arrival) -> None:
    shared = {arrival.lot, *arrival.pieces.values_list("lot", flat=True).distinct()} - {""}
    here = Inspection.objects.filter(facility=arrival.facility_id, purpose=Purpose.INTAKE)
    found = here.filter(Q(subject_key=arrival.number) | Q(lot__in=shared), earliest_on__isnull=False)
    for given in found.exclude(state=Inspection.State.WITHDRAWN).order_by("pk"):
        in_lot = Q(lot=given.lot) | Q(pieces__lot=given.lot) if given.lot in shared else Q(pk=arrival.pk)
        trucks = Arrival.objects.filter(in_lot, facility=arrival.facility_id).exclude(state=State.VOID)
        with inspections.changing(actor, given) as inspection:
            first = inspection.earliest_on = first_report_day(trucks.latest("arrived_on"))
            if first and inspection.reported_on and inspection.reported_on < first:
                message = Phrase(
                    "%(inspection)s reported on these goods on %(day)s.",
                    inspection=inspection,
                    day=inspection.reported_on,
                )
                raise Refusal(message, field="arrived_on")


@correction(
    arrivals,
    _("Restore the arrival"),
    name="restore",
    by=EITHER_SIDE,
    states=(State.VOID,),
    part_of=lambda arrival: arrival.declaration,
)
def restore(actor: Actor, arrival: Arrival, asked: Correction) -> None:
    with declarations.changing(actor, arrival.declaration) as declaration:
        lock_one(arrival.facility)
        arrival.declaration = declaration
        refuse_if_any(
            [
                *day_problems(arrival, actor.day),
                *truck_problems(arrival),
                *room_problems(arrival, arrival.quantity, leftovers=bool(arrival.listing)),
            ]
        )
        if declaration.approved_on is None or declaration.owner_id != arrival.owner_id:
            raise Refusal(Phrase("The approval that these goods came under no longer stands."))
        pieces = arrival.pieces.filter(Q(standing=Piece.Standing.LOOSE) | Q(listed__faulty=True))
        require_nowhere_else(list(pieces))
        pieces.update(in_stock=True, stocked_on=arrival.arrived_on)
        revive(actor, declaration)
        has_others = join_earlier_trucks(actor, declaration)
        arrival.state, arrival.sole = State.LOGGED, arrival.sole and not has_others
        Arrival.objects.filter(pk=arrival.pk).update(state=arrival.state, sole=arrival.sole)
        if arrival.sole:
            declaration.state, declaration.open_through = Declaration.State.RECEIVED, None
