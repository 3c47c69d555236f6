"""Logging shipments, and correcting them. Warrants and charges follow, by new entries."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.participants.access import EXCHANGE, THE_FACILITY, party
from exchange.products import Origin
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.repeats import repeats_of, warning_reply
from receipts.pickups.settlement import announce, settle
from receipts.pickups.shipment_checks import joint_problems, last_loading_days, naming_problems, own_problems
from receipts.pickups.shipment_forms import CorrectionForm, MissedShipmentForm, ShipmentForm
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply, WrongState
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor, Who
from toolkit.clock import DAY
from toolkit.forms.fields import ReasonForm

shipments = Process(Shipment)
THE_SHIPPER = party(Phrase("the factory's staff"), "pickup__facility__operator")
THE_FACTORY_AFTERWARDS = Who(
    Phrase("the factory's staff, once the pickup has ended,"),
    lambda actor, pickup: pickup.state in Pickup.ENDED and THE_FACILITY.includes(actor, pickup),
)


def _still_loading(actor: Actor, pickup: Pickup) -> None:
    """The load that finishes a pickup need not be the day's last, and the rest may be logged next morning."""
    if pickup.state in Pickup.RUNNING:
        return
    last = pickup.shipments.aggregate(day=Max("logged_on"))["day"]
    if not last or actor.day > calendar().working_day_on_or_after(last + DAY):
        raise WrongState(Phrase("%(pickup)s has ended. Use “Log a missed shipment”.", pickup=pickup))


def require_a_loading_day(pickup: Pickup, days: set[date]) -> None:
    if pickup.state not in Pickup.RUNNING:
        loaded = pickup.shipments.filter(state=Shipment.State.LOGGED).values_list("day", flat=True)
        if others := days - set(loaded):
            message = Phrase(
                "%(pickup)s has ended, and has no loads on %(day)s. Use “Log a missed shipment”.",
                pickup=pickup,
                day=min(others),
            )
            raise WrongState(message, field="day")


LOADING: dict[str, Any] = {
    "by": THE_FACILITY,
    "states": (*Pickup.RUNNING, Pickup.State.COMPLETED, Pickup.State.TERMINATED),
    "check": _still_loading,
}


@pickups.action(_("Log a shipment"), name="ship", done=_("Shipped"), form=ShipmentForm, **LOADING)
def log_shipment(actor: Actor, pickup: Pickup, **details: Any) -> Reply:
    require_a_loading_day(pickup, {details["day"]})
    shipment = Shipment(pickup=pickup, product=pickup.product)
    _enter(actor, pickup, shipment, **details)
    return warning_reply(pickup, log_shipment.done, repeats_of(shipment))


@pickups.action(
    _("Log a missed shipment"),
    name="ship-late",
    done=_("Missed shipment logged"),
    by=THE_FACTORY_AFTERWARDS | EXCHANGE,
    states=(*Pickup.RUNNING, *Pickup.ENDED),
    form=MissedShipmentForm,
    help=_("Warrants and charges are adjusted. Only exchange staff can undo a lapse or a termination."),
)
def log_missed_shipment(actor: Actor, pickup: Pickup, *, reason: str, **details: Any) -> Reply:
    shipment = Shipment(pickup=pickup, product=pickup.product)
    _enter(actor, pickup, shipment, **details)
    text = Phrase("Shipment %(shipment)s was logged late: %(reason)s", shipment=shipment, reason=reason)
    announce(actor, pickup, text)
    return warning_reply(pickup, log_missed_shipment.done, repeats_of(shipment))


def _enter(
    actor: Actor, pickup: Pickup, shipment: Shipment, *, warrants: Sequence[Warrant] = (), **details: Any
) -> None:
    if not details.get("origin"):
        details["origin"] = shipment.origin if shipment.pk else origin_of(pickup)
    for name, value in details.items():
        setattr(shipment, name, value)
    if warrants:
        # A corrected shipment may go on naming the warrants that it finished, whatever its day becomes.
        day = date.min if shipment.pk else shipment.day
        refuse_if_any(naming_problems(last_loading_days(pickup), day, warrants))
    shipment.named, shipment.logged_on = [warrant.pk for warrant in warrants], actor.day
    refuse_if_any(own_problems(actor, pickup, shipment))
    shipment.save()
    settle(actor, pickup)
    shipment.refresh_from_db(fields=["counted"])
    refuse_if_any(joint_problems(pickup, shipment))


def origin_of(pickup: Pickup) -> str:
    return pickup.items.values_list("warrant__origin", flat=True).first() or Origin.DOMESTIC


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
def correct(actor: Actor, shipment: Shipment, *, reason: str, **details: Any) -> Reply:
    with pickups.changing(actor, shipment.pickup) as pickup:
        shipment.pickup = pickup
        _still_by_the_record(actor, shipment)
        _announce_change(actor, shipment, Phrase("corrected"), reason)
        _enter(actor, pickup, shipment, **details)
    return warning_reply(shipment, correct.done, repeats_of(shipment))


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
