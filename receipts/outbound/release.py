"""The goods leave: they are weighed, the warrants are cancelled, and the owner countersigns."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY, THE_OWNER
from receipts.outbound.application import State, outbounds
from receipts.outbound.inspection import is_inspectable, report_on, require_no_report_pending
from receipts.outbound.models import Outbound, OutboundLine
from receipts.outbound.settlement import charge, settle_weight
from receipts.outbound.weighing import Load, Pieces, loads_of, weigh
from receipts.pieces.models import WarrantPiece
from receipts.warrants import claims, journal
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, NumberField, QuantityField
from toolkit.forms.rows import RowsField
from toolkit.forms.selection import MAX_SELECTED
from warehouses.inspections.models import Inspection
from warehouses.liquids.checks import outbound_problems
from warehouses.pieces.models import Piece
from warehouses.tariffs.models import FeeKind


class ReleaseForm(ActionForm):
    weight = QuantityField(
        label=_("Scale weight of everything"),
        required=False,
        help_text=_("Net of packaging and of the vehicle."),
    )
    weights = RowsField(
        {
            "number": forms.CharField(label=_("Warrant or piece"), max_length=60),
            "weight": QuantityField(label=_("Scale weight")),
        },
        label=_("Or weights one by one"),
        required=False,
        max_rows=MAX_SELECTED,
    )
    scale_agreed = forms.BooleanField(
        label=_("Beyond the scale difference, the owner agrees that the scale weight counts"), required=False
    )
    temperature = NumberField(
        label=_("Temperature (°C)"), required=False, min_value=-50, max_value=400, decimal_places=1
    )
    handed_over_on = DayField(label=_("Handed over on, if not today"), required=False)
    vehicles = forms.CharField(label=_("Vehicles or vessel"), max_length=200, required=False)
    objection = NoteField(label=_("Objection that the collector raises at handover"), required=False)

    def prepare(self) -> None:
        book = self.subject.book
        self.fields["weight"].label = f"{self.fields['weight'].label} ({book.unit})"
        if book.liquid:
            self.fields["weight"].help_text = _("Where an inspector has reported, its figures count.")
            del self.fields["weights"]
        else:
            del self.fields["temperature"]
        if book.liquid or book.bullion:
            del self.fields["scale_agreed"]


def _signature(actor: Actor) -> str:
    return (actor.user.name or actor.user.username) if actor.user else ""


def pieces_under(warrants: Sequence[Warrant]) -> Pieces:
    pieces = defaultdict(list)
    for link in WarrantPiece.objects.filter(warrant__in=warrants, bound=True).select_related("piece"):
        pieces[link.warrant_id].append(link.piece)
    return pieces


@outbounds.action(
    _("Release the goods"),
    done=_("Goods released, and warrants cancelled"),
    by=THE_FACILITY,
    states=(State.VERIFIED,),
    form=ReleaseForm,
    check=require_no_report_pending,
    help=_("Enter this once everything has left. It cancels the warrants, and cannot be undone."),
)
def release(
    actor: Actor,
    outbound: Outbound,
    *,
    weight: Decimal | None = None,
    weights: Sequence[Mapping[str, Any]] = (),
    scale_agreed: bool = False,
    temperature: Decimal | None = None,
    handed_over_on: date | None = None,
    vehicles: str = "",
    objection: str = "",
) -> None:
    book, report = outbound.book, report_on(outbound)
    outbound.handed_over_on, outbound.temperature = handed_over_on or actor.day, temperature
    outbound.vehicles, outbound.objection = vehicles, objection
    outbound.inspected = bool(report) if is_inspectable(outbound) else None
    problems = list(_day_problems(actor, outbound))
    if report:
        outbound.reported_on = report.reported_on
    if report and book.liquid:
        problems += _disagreements(report, weight=weight, temperature=temperature)
        weight, outbound.temperature = report.weight or weight, report.temperature or temperature
    refuse_if_any([*problems, *outbound_problems(book, temperature=outbound.temperature)])

    warrants = claims.lock_held(actor, outbound)
    pieces = pieces_under(warrants)
    loads = loads_of(warrants, pieces, weight, weights)
    weighing = weigh(book, loads, pieces, accepted=bool(objection) if book.bullion else scale_agreed)
    outbound.weighing, outbound.weight = weighing, weighing.value
    outbound.scale_weight = sum(load.scale or 0 for load in loads) or None
    _write_lines(outbound, loads, pieces)
    Piece.objects.filter(warrants__warrant__in=warrants, warrants__bound=True).update(
        in_stock=False, left_on=outbound.handed_over_on
    )
    journal.move(actor, warrants, _("Cancelled: the goods left the warehouse"), outbound, **journal.CANCELLED)
    if not book.bullion:
        settle_weight(actor, outbound, warrants)
    charge(actor, outbound, FeeKind.OUTBOUND)
    outbound.state, outbound.released_by = State.RELEASED, _signature(actor)
    notify([outbound.owner_id], outbound, _("The goods have left. Countersign the outbound confirmation."))


def _day_problems(actor: Actor, outbound: Outbound) -> Iterator[Problem]:
    first, day = outbound.checked_on, outbound.handed_over_on
    if first and day and not first <= day <= actor.day:
        message = Phrase("Give a day from %(first)s, when the collector was checked, to today.", first=first)
        yield Problem(message, "handed_over_on")


def _disagreements(report: Inspection, **figures: Decimal | None) -> Iterator[Problem]:
    for name, given in figures.items():
        certified = getattr(report, name)
        if None not in (given, certified) and given != certified:
            message = Phrase("%(inspection)s certifies %(figure)s.", inspection=report, figure=certified)
            yield Problem(message, name, report.book.cite(*report.book.warehouse.inspection))


def _write_lines(outbound: Outbound, loads: Sequence[Load], pieces: Pieces) -> None:
    lines = (
        OutboundLine(
            outbound=outbound,
            warrant=warrant,
            pieces=len(pieces.get(warrant.pk, ())),
            scale_weight=load.scale if len(load.warrants) == 1 else None,
        )
        for load in loads
        for warrant in load.warrants
    )
    OutboundLine.objects.bulk_create(lines, batch_size=journal.BATCH)


class SignatureForm(ActionForm):
    remarks = NoteField(label=_("Remarks"), required=False, help_text=_("Printed on both copies."))


@outbounds.action(
    _("Countersign the confirmation"),
    done=_("Countersigned"),
    by=THE_OWNER,
    states=(State.RELEASED,),
    form=SignatureForm,
)
def countersign(actor: Actor, outbound: Outbound, *, remarks: str = "") -> None:
    outbound.state, outbound.remarks = State.COMPLETED, remarks
    outbound.signed_by, outbound.signed_on = _signature(actor), actor.day
    notify([outbound.facility.operator_id], outbound, _("The owner has countersigned the confirmation."))


@outbounds.waits
def _waits(outbound: Outbound) -> Iterator[Wait]:
    if outbound.state == State.VERIFIED:
        yield Wait(_("Weigh and release the goods"), outbound.facility.operator_id, action=release)
    elif outbound.state == State.RELEASED:
        yield Wait(_("Countersign the outbound confirmation"), outbound.owner_id, action=countersign)
