"""Logging shipments, and correcting them. Warrants and charges follow, by new entries."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE, THE_FACILITY, is_exchange, party
from exchange.products import Origin
from receipts.pickups.application import pickups
from receipts.pickups.joint_checks import joint_problems
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.repeats import repeats_of, warning_reply
from receipts.pickups.safeguards import keeping_the_owners_rights, logging_loads, telling_the_cost
from receipts.pickups.settled_loads import (
    is_denied,
    is_prompt,
    mark_settled,
    require_open_days,
    require_own_to_change,
)
from receipts.pickups.settlement import announce, settle
from receipts.pickups.shipment_checks import last_loading_days, naming_problems, own_problems
from receipts.pickups.shipment_forms import CorrectionForm, MissedShipmentForm, ShipmentForm
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply, WrongState
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.forms.fields import ReasonForm

shipments = Process(Shipment, ends=(Shipment.State.VOID,), rests=(Shipment.State.LOGGED,))
THE_SHIPPER = party(Phrase("the factory's staff"), "pickup__facility__operator")
THE_FACTORY_AFTERWARDS = Who(
    Phrase("the factory's staff, once the pickup has ended,"),
    lambda actor, pickup: pickup.state in Pickup.ENDED and THE_FACILITY.includes(actor, pickup),
)


def _still_loading(actor: Actor, pickup: Pickup) -> None:
    """The load that finishes a pickup need not be the day's last, and the rest may be logged next morning."""
    if pickup.state in Pickup.RUNNING:
        return
    last = pickup.shipments.filter(state=Shipment.State.LOGGED).aggregate(day=Max("logged_on"))["day"]
    if not last or not is_prompt(last, actor.day):
        raise WrongState(Phrase("%(pickup)s has ended. Use “Log a missed shipment”.", pickup=pickup))


ASK_TO_LOG = Phrase("Ask to log a shipment")


def require_a_loading_day(actor: Actor, pickup: Pickup, days: set[date]) -> None:
    require_open_days(actor, pickup, days, ASK_TO_LOG)
    if pickup.state not in Pickup.RUNNING:
        loaded = pickup.shipments.filter(state=Shipment.State.LOGGED).values_list("day", flat=True)
        if others := days - set(loaded):
            message = Phrase(
                "%(pickup)s has ended, and has no loads on %(day)s. Use “Log a missed shipment”.",
                pickup=pickup,
                day=min(others),
            )
            raise WrongState(message, field="day")


MISLOGGED = put_right_by("shipments/correct", "shipments/void", "shipments/contest", "deny-shipments")
LOADING: dict[str, Any] = {
    "by": THE_FACILITY,
    "states": Pickup.SHIPPING,
    "check": _still_loading,
    "remedy": MISLOGGED,
}


@pickups.action(_("Log a shipment"), name="ship", done=_("Shipped"), form=ShipmentForm, **LOADING)
def log_shipment(actor: Actor, pickup: Pickup, **details: Any) -> Reply:
    require_a_loading_day(actor, pickup, {details["day"]})
    shipment = Shipment(pickup=pickup, product=pickup.product)
    with logging_loads(actor, pickup, details["day"]):
        enter_load(actor, pickup, shipment, **details)
    return warning_reply(pickup, log_shipment.done, repeats_of(shipment))


@pickups.action(
    _("Log a missed shipment"),
    name="ship-late",
    done=_("Missed shipment logged"),
    by=THE_FACTORY_AFTERWARDS | EXCHANGE,
    states=(*Pickup.RUNNING, *Pickup.ENDED),
    form=MissedShipmentForm,
    help=_("Warrants and charges are adjusted. Only exchange staff can undo a lapse or a termination."),
    remedy=MISLOGGED,
)
def log_missed_shipment(actor: Actor, pickup: Pickup, *, reason: str, **details: Any) -> Reply:
    shipment = Shipment(pickup=pickup, product=pickup.product)
    require_open_days(actor, pickup, [details["day"]], ASK_TO_LOG)
    if is_exchange(actor):
        shipment.settled_on = actor.day
    entry = Phrase("Logging goods today as shipped on %(day)s", day=details["day"])
    with keeping_the_owners_rights(actor, pickup), telling_the_cost(actor, pickup, entry):
        enter_load(actor, pickup, shipment, **details)
    text = Phrase("Shipment %(shipment)s was logged late: %(reason)s", shipment=shipment, reason=reason)
    announce(actor, pickup, text)
    return warning_reply(pickup, log_missed_shipment.done, repeats_of(shipment))


def enter_load(
    actor: Actor,
    pickup: Pickup,
    shipment: Shipment,
    *,
    warrants: Sequence[Warrant] = (),
    agreed: bool = False,
    **details: Any,
) -> None:
    if not details.get("origin"):
        details["origin"] = shipment.origin if shipment.pk else origin_of(pickup)
    shipment.kept_apart |= not shipment.pk
    sampled = shipment.sample_seal, shipment.tank
    for name, value in details.items():
        setattr(shipment, name, value)
    if sampled != (shipment.sample_seal, shipment.tank):
        shipment.samples_confirmed_on = None
    if warrants:
        # A corrected shipment may go on naming the warrants that it finished, whatever its day becomes.
        day = date.min if shipment.pk else shipment.day
        refuse_if_any(naming_problems(last_loading_days(pickup), day, warrants))
    shipment.named, shipment.logged_on = [warrant.pk for warrant in warrants], actor.day
    refuse_if_any(own_problems(actor, pickup, shipment))
    shipment.save()
    settle(actor, pickup, agreed=agreed)
    shipment.refresh_from_db(fields=["counted"])
    refuse_if_any(joint_problems(pickup, shipment))


def origin_of(pickup: Pickup) -> str:
    return pickup.items.values_list("warrant__origin", flat=True).first() or Origin.DOMESTIC


def still_by_the_record(_actor: Actor, shipment: Shipment) -> None:
    if shipment.pickup.state not in (*Pickup.RUNNING, *Pickup.ENDED):
        raise Refusal(Phrase("The two sides have ended %(pickup)s by agreement.", pickup=shipment.pickup))


AMENDING: dict[str, Any] = {
    "by": THE_SHIPPER | EXCHANGE,
    "states": (Shipment.State.LOGGED,),
    "check": still_by_the_record,
    "help": _("Warrants and charges are adjusted by new entries, and both sides are told."),
}


@shipments.action(
    _("Correct"),
    done=_("Corrected"),
    form=CorrectionForm,
    remedy=put_right_by("correct", "ask-to-correct", "contest"),
    **AMENDING,
)
def correct(actor: Actor, shipment: Shipment, *, reason: str, **details: Any) -> Reply:
    with _amending(actor, shipment, Phrase("corrected"), reason) as pickup:
        quantity, day = details.get("quantity", shipment.quantity), details.get("day", shipment.day)
        if (quantity, day) != (shipment.quantity, shipment.day):
            require_own_to_change(actor, shipment, quantity, day)
            if is_exchange(actor):
                mark_settled(actor, shipment, quantity, day)
        enter_load(actor, pickup, shipment, **details)
    return warning_reply(shipment, correct.done, repeats_of(shipment))


@shipments.action(
    _("Void"),
    done=_("Voided"),
    form=ReasonForm,
    danger=True,
    remedy=put_right_by("pickups/ship", "pickups/ship-late", "ask-to-correct", "contest"),
    **AMENDING,
)
def void(actor: Actor, shipment: Shipment, *, reason: str) -> None:
    with _amending(actor, shipment, Phrase("voided"), reason) as pickup:
        require_own_to_change(actor, shipment, Decimal(0), shipment.day)
        # A factory that voids a denied load has agreed to that part of the denial.
        if is_exchange(actor) or is_denied(shipment):
            mark_settled(actor, shipment, Decimal(0), shipment.day)
        restate(actor, shipment, Decimal(0), shipment.day)
        settle(actor, pickup)


def restate(actor: Actor, shipment: Shipment, quantity: Decimal, day: date) -> None:
    """One that weighs nothing is void. The caller settles the pickup."""
    shipment.state = Shipment.State.LOGGED if quantity else Shipment.State.VOID
    shipment.quantity, shipment.counted = quantity, quantity
    shipment.day, shipment.logged_on = day, actor.day
    shipment.save()


@contextmanager
def _amending(actor: Actor, shipment: Shipment, change: Phrase, reason: str) -> Iterator[Pickup]:
    entry = Phrase("The change to shipment %(shipment)s", shipment=shipment)
    with pickups.changing(actor, shipment.pickup) as pickup:
        shipment.pickup = pickup
        still_by_the_record(actor, shipment)
        announce_change(actor, shipment, change, reason)
        with keeping_the_owners_rights(actor, pickup), telling_the_cost(actor, pickup, entry):
            yield pickup


def announce_change(actor: Actor, shipment: Shipment, change: Phrase, reason: str) -> None:
    text = Phrase(
        "Shipment %(shipment)s, logged as %(quantity)s t on %(day)s, was %(change)s: %(reason)s",
        shipment=shipment,
        quantity=shipment.quantity,
        day=shipment.day,
        change=change,
        reason=reason,
    )
    announce(actor, shipment.pickup, text)
