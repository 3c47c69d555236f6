"""Correcting what was logged about an arrival."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor, Who
from warehouses.declarations.services import declarations
from warehouses.intake.models import Arrival
from warehouses.intake.preview import discard_preview
from warehouses.intake.services import ParticularsForm, arrival_problems, arrivals

BEFORE_THE_COMMIT = Who(
    Phrase("the facility's staff, until a packing list is committed"),
    lambda actor, arrival: (
        THE_FACILITY.includes(actor, arrival) and arrival.listing != Arrival.Listing.COMMITTED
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
    help=_("For example, to the certified weight. A packing list in preview must be entered again."),
)
def correct(actor: Actor, arrival: Arrival, **particulars: Any) -> None:
    for name in CorrectionForm.base_fields.keys() & particulars.keys():
        setattr(arrival, name, particulars[name])
    with declarations.changing(actor, arrival.declaration):
        refuse_if_any(arrival_problems(arrival, actor.day))
    discard_preview(arrival)
