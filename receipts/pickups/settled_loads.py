"""What the two sides agreed about a load, or the exchange ruled, the factory alone cannot record over."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from exchange.calendar.current import calendar
from exchange.corrections.inputs import from_json
from exchange.corrections.kinds import open_corrections
from exchange.participants.access import is_exchange
from receipts.pickups.models import Pickup, Shipment
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actors import Actor, NotAllowed
from toolkit.clock import DAY
from warehouses.inspections.models import Inspection


def is_prompt(day: date, today: date) -> bool:
    """A day's loads may be logged the next working morning. Any older rewrite the past."""
    return today <= calendar().working_day_on_or_after(day + DAY)


def mark_settled(actor: Actor, shipment: Shipment, quantity: Decimal, day: date) -> None:
    """Before the shipment is given this weight and day, and saved."""
    shipment.settled_on = actor.day
    if shipment.pk and shipment.quantity and (quantity < shipment.quantity or day > shipment.day):
        shipment.cut_on = actor.day


def is_denied(shipment: Shipment) -> bool:
    """In a denial that still awaits its decision."""
    asked = open_corrections(shipment.pickup)
    return any(shipment in from_json(one.inputs).get("shipments", ()) for one in asked)


def require_own_to_change(actor: Actor, shipment: Shipment, quantity: Decimal, day: date) -> None:
    if is_exchange(actor):
        return
    if shipment.settled_on:
        message = Phrase(
            "The day and weight of %(shipment)s were agreed or ruled on %(day)s. "
            "Only exchange staff can change them alone. Use “Ask to correct”.",
            shipment=shipment,
            day=shipment.settled_on,
        )
        raise NotAllowed(message, citation=_citation(shipment.pickup))
    if (weighing := shipment.inspection) and weighing.state in Inspection.UNREPORTED:
        message = Phrase("%(inspection)s still waits for its report.", inspection=weighing)
        raise Refusal(
            message, citation=shipment.pickup.book.cite(shipment.pickup.book.require_factory().weighing)
        )
    if asked := open_corrections(shipment).first():
        message = Phrase(
            "The day and weight of %(shipment)s are being settled in %(correction)s. Answer there.",
            shipment=shipment,
            correction=asked,
        )
        raise Refusal(message, citation=_citation(shipment.pickup))
    if day != shipment.day or quantity > shipment.quantity:
        require_open_days(actor, shipment.pickup, [day], Phrase("Ask to correct"))


def require_open_days(actor: Actor, pickup: Pickup, days: Iterable[date], instead: Phrase) -> None:
    """Loads that were struck out must not come back under other numbers, or on other days of the past."""
    past = sorted(day for day in days if day < actor.day)
    if not past or is_exchange(actor):
        return
    for cut in pickup.shipments.exclude(cut_on=None).order_by("-cut_on", "pk"):
        for day in past:
            if day == cut.day or (cut.cut_on and day < cut.cut_on and not is_prompt(day, actor.day)):
                message = Phrase(
                    "%(shipment)s was cut back on %(settled)s, by agreement or by the exchange. "
                    "More goods for %(day)s need the owner or the exchange: use “%(action)s”.",
                    shipment=cut,
                    settled=cut.cut_on,
                    day=day,
                    action=instead,
                )
                raise Refusal(message, field="day", citation=_citation(pickup))


def _citation(pickup: Pickup) -> Citation:
    return pickup.book.cite(pickup.book.require_factory().compensation, readings=("R23",))
