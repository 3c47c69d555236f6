"""The button that asks for an inspection of goods that have arrived."""

from django.utils.translation import gettext_lazy as _

from exchange.participants.models import Participant
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from warehouses.inspections.choice import EITHER_SIDE, relist_the_pick, require_the_picker
from warehouses.inspections.coverage import description_of, first_report_day
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import RequestForm, request_inspection
from warehouses.intake.models import Arrival
from warehouses.intake.process import arrivals


@arrivals.action(
    _("Request an inspection"),
    name="request-inspection",
    done=_("Inspection requested"),
    by=EITHER_SIDE,
    check=require_the_picker,
    states=(Arrival.State.LOGGED,),
    form=RequestForm,
    help=_("The inspector enters its own report. The owner pays its fee."),
    remedy=put_right_by("inspections/withdraw"),
)
def inspect_arrival(actor: Actor, arrival: Arrival, *, inspector: Participant, lot: str = "") -> Inspection:
    inspection = request_inspection(
        actor,
        arrival,
        purpose=Purpose.INTAKE,
        inspector=inspector,
        lot=lot,
        described=description_of([arrival]),
        earliest_on=first_report_day(arrival),
    )
    relist_the_pick(actor, arrival.declaration)
    return inspection
