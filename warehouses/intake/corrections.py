"""Correcting what was logged about an arrival."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import (
    DO_IT_AGAIN,
    ITSELF,
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.forms.fields import ReasonForm
from warehouses.declarations.deposits import warn_of_forfeit
from warehouses.declarations.services import declarations
from warehouses.intake.admission import arrival_problems, truck_problems
from warehouses.intake.checking import check_draft
from warehouses.intake.draft import Draft
from warehouses.intake.forms import ParticularsForm
from warehouses.intake.models import Arrival
from warehouses.intake.preview import discard_preview
from warehouses.intake.process import THE_WAREHOUSE, arrivals
from warehouses.liquids.cargo_samples import unloading_problems
from warehouses.transport import TRUCK_FIELDS, TruckForm, plate

BEFORE_THE_COMMIT = Who(
    Phrase("the facility's staff, until a packing list is committed"),
    lambda actor, arrival: (
        THE_WAREHOUSE.includes(actor, arrival) and arrival.listing != Arrival.Listing.COMMITTED
    ),
)


class CorrectionForm(ParticularsForm):
    edits = True
    field_order = ["quantity", "goods_date"]


@arrivals.action(
    _("Correct"),
    done=_("Corrected"),
    by=BEFORE_THE_COMMIT,
    states=(Arrival.State.LOGGED,),
    form=CorrectionForm,
    help=_("For example, to the certified weight. A packing list in preview is checked again."),
    remedy=put_right_by(ITSELF, "declarations/contest-deposit"),
)
def correct(actor: Actor, arrival: Arrival, **particulars: Any) -> None:
    logged = arrival.quantity
    for name in CorrectionForm.base_fields.keys() & particulars.keys():
        setattr(arrival, name, particulars[name])
    with declarations.changing(actor, arrival.declaration) as declaration:
        refuse_if_any(arrival_problems(arrival, actor.day, listed=bool(arrival.listing)))
        if arrival.quantity < logged:
            Arrival.objects.filter(pk=arrival.pk).update(quantity=arrival.quantity)
            text = Phrase(
                "The warehouse lowered %(arrival)s from %(before)s to %(after)s %(unit)s.",
                arrival=arrival,
                before=logged,
                after=arrival.quantity,
                unit=arrival.unit,
            )
            warn_of_forfeit(declaration, text)
    if arrival.rows.filter(entered={}).exists():
        # These rows do not say which of their cells were taken from the arrival.
        discard_preview(arrival)
    elif arrival.listing:
        check_draft(arrival, Draft.of(arrival), actor.day)


class TruckCorrectionForm(ReasonForm, TruckForm):
    edits = True


@arrivals.action(
    _("Correct the vehicle or ticket"),
    done=_("Vehicle or ticket corrected"),
    by=THE_FACILITY,
    states=[state for state in Arrival.State if state != Arrival.State.VOID],
    form=TruckCorrectionForm,
    remedy=DO_IT_AGAIN,
)
def correct_truck(actor: Actor, arrival: Arrival, *, reason: str, **truck: Any) -> None:
    if truck.get("mode", arrival.mode) != arrival.mode and _is_handled(arrival):
        message = Phrase(
            "Handling is charged by this mode, for goods that have gone under a warrant or left."
        )
        raise Refusal(message, field="mode")
    if plate(truck.get("vehicle", arrival.vehicle)) != plate(arrival.vehicle):
        refuse_if_any(unloading_problems(arrival.declaration, truck["vehicle"]))
    for name in truck.keys() & TRUCK_FIELDS:
        setattr(arrival, name, truck[name])
    refuse_if_any(truck_problems(arrival))
    if arrival.listing == Arrival.Listing.PREVIEW and not arrival.rows.filter(entered={}).exists():
        # The list's title may name the vehicle.
        check_draft(arrival, Draft.of(arrival), actor.day)


def _is_handled(arrival: Arrival) -> bool:
    in_an_issue = arrival.state in (Arrival.State.ISSUING, Arrival.State.WARRANTED)
    return in_an_issue or arrival.pieces.exclude(claim_key="").exists()
