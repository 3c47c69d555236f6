"""Logging shipments, and correcting them. Warrants and charges follow, by new entries."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE, THE_FACILITY, party
from exchange.products import Origin
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup, PickupWarrant, Shipment
from receipts.pickups.settlement import announce, settle
from receipts.pickups.shipment_checks import joint_problems, own_problems
from receipts.pickups.shipment_forms import CorrectionForm, MissedShipmentForm, ShipmentForm
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor, Who
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import name_some

shipments = Process(Shipment)
THE_SHIPPER = party(Phrase("the factory's staff"), "pickup__facility__operator")
THE_FACTORY_AFTERWARDS = Who(
    Phrase("the factory's staff, once the pickup has ended,"),
    lambda actor, pickup: pickup.state in Pickup.ENDED and THE_FACILITY.includes(actor, pickup),
)


@pickups.action(
    _("Log a shipment"),
    name="ship",
    done=_("Shipped"),
    by=THE_FACILITY,
    states=Pickup.RUNNING,
    form=ShipmentForm,
)
def log_shipment(actor: Actor, pickup: Pickup, **details: Any) -> None:
    _enter(actor, pickup, Shipment(pickup=pickup, product=pickup.product), **details)


@pickups.action(
    _("Log a missed shipment"),
    name="ship-late",
    done=_("Missed shipment logged"),
    by=THE_FACTORY_AFTERWARDS | EXCHANGE,
    states=(*Pickup.RUNNING, *Pickup.ENDED),
    form=MissedShipmentForm,
    help=_("Warrants and charges are adjusted. Only exchange staff can undo a lapse or a termination."),
)
def log_missed_shipment(actor: Actor, pickup: Pickup, *, reason: str, **details: Any) -> None:
    shipment = Shipment(pickup=pickup, product=pickup.product)
    _enter(actor, pickup, shipment, **details)
    text = Phrase("Shipment %(shipment)s was logged late: %(reason)s", shipment=shipment, reason=reason)
    announce(actor, pickup, text)


def _enter(
    actor: Actor, pickup: Pickup, shipment: Shipment, *, warrants: Sequence[Warrant] = (), **details: Any
) -> None:
    if not details.get("origin"):
        details["origin"] = shipment.origin if shipment.pk else _origin_of(pickup)
    for name, value in details.items():
        setattr(shipment, name, value)
    _require_servable(pickup, shipment, warrants)
    shipment.named = [warrant.pk for warrant in warrants]
    refuse_if_any(own_problems(actor, pickup, shipment))
    shipment.save()
    settle(actor, pickup)
    shipment.refresh_from_db(fields=["counted"])
    refuse_if_any(joint_problems(pickup, shipment))


def _origin_of(pickup: Pickup) -> str:
    return pickup.items.values_list("warrant__origin", flat=True).first() or Origin.DOMESTIC


def _require_servable(pickup: Pickup, shipment: Shipment, warrants: Sequence[Warrant]) -> None:
    if not warrants:
        return
    items = pickup.items.all()
    if not shipment.pk:
        items = items.exclude(ending=PickupWarrant.Ending.SHIPPED, closed_on__lte=shipment.day)
    waiting = set(items.values_list("warrant", flat=True))
    if strangers := [warrant for warrant in warrants if warrant.pk not in waiting]:
        message = Phrase(
            "Not waiting to be shipped under this pickup: %(warrants)s", warrants=name_some(strangers)
        )
        raise Refusal(message, field="warrants")


def _still_by_the_record(_actor: Actor, shipment: Shipment) -> None:
    if shipment.pickup.state not in (*Pickup.RUNNING, *Pickup.ENDED):
        raise Refusal(Phrase("The two sides have ended %(pickup)s by agreement.", pickup=shipment.pickup))


AMENDING: dict[str, Any] = {
    "by": THE_SHIPPER | EXCHANGE,
    "states": (Shipment.State.LOGGED,),
    "check": _still_by_the_record,
    "help": _("Warrants and charges are adjusted by new entries, and both sides are told."),
}


@shipments.action(_("Correct"), done=_("Corrected"), form=CorrectionForm, **AMENDING)
def correct(actor: Actor, shipment: Shipment, *, reason: str, **details: Any) -> None:
    with pickups.changing(actor, shipment.pickup) as pickup:
        shipment.pickup = pickup
        _still_by_the_record(actor, shipment)
        _announce_change(actor, shipment, Phrase("corrected"), reason)
        _enter(actor, pickup, shipment, **details)


@shipments.action(_("Void"), done=_("Voided"), form=ReasonForm, danger=True, **AMENDING)
def void(actor: Actor, shipment: Shipment, *, reason: str) -> None:
    with pickups.changing(actor, shipment.pickup) as pickup:
        shipment.pickup = pickup
        _still_by_the_record(actor, shipment)
        _announce_change(actor, shipment, Phrase("voided"), reason)
        shipment.state, shipment.quantity, shipment.counted = Shipment.State.VOID, Decimal(0), Decimal(0)
        shipment.save()
        settle(actor, pickup)


def _announce_change(actor: Actor, shipment: Shipment, change: Phrase, reason: str) -> None:
    text = Phrase(
        "Shipment %(shipment)s, logged as %(quantity)s t on %(day)s, was %(change)s: %(reason)s",
        shipment=shipment,
        quantity=shipment.quantity,
        day=shipment.day,
        change=change,
        reason=reason,
    )
    announce(actor, shipment.pickup, text)


@pickups.waits
def _awaiting_goods(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state in Pickup.RUNNING:
        yield Wait(_("Ship to the plan"), pickup.facility.operator_id, action=log_shipment)
