"""The factory asks for a change to the shipments that it may not make alone."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from disputes.blame.shipments import DayAndWeightForm, restate_as_asked
from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import THE_FACILITY
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.safeguards import keeping_the_owners_rights
from receipts.pickups.shipment_forms import ShipmentForm
from receipts.pickups.shipping import THE_SHIPPER, enter_load, shipments, still_by_the_record
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.timeline import record

HELP = _("For what you may not record alone. The owner agrees, or else the exchange decides.")


@correction(
    shipments,
    _("Ask to correct"),
    name="ask-to-correct",
    by=THE_SHIPPER,
    check=still_by_the_record,
    form=DayAndWeightForm,
    part_of=lambda shipment: shipment.pickup,
    help=HELP,
)
def ask_to_correct(actor: Actor, shipment: Shipment, asked: Correction, **claimed: Any) -> None:
    restate_as_asked(actor, shipment, asked, **claimed)


class RequestedShipmentForm(ShipmentForm, CorrectionForm):
    pass


@correction(
    pickups,
    _("Ask to log a shipment"),
    name="ask-to-log",
    by=THE_FACILITY,
    states=(*Pickup.RUNNING, *Pickup.ENDED),
    form=RequestedShipmentForm,
    help=HELP,
)
def ask_to_log(actor: Actor, pickup: Pickup, asked: Correction, **details: Any) -> None:
    shipment = Shipment(pickup=pickup, product=pickup.product, settled_on=actor.day)
    with keeping_the_owners_rights(actor, pickup):
        enter_load(actor, pickup, shipment, agreed=True, **details)
    record(actor, shipment, Phrase("Logged under %(correction)s", correction=asked))
