"""The same vehicle, weight and day twice. A truck may well come twice, so this only warns."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from receipts.pickups.models import Pickup, Shipment
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.db.records import Record
from toolkit.forms.selection import name_some
from toolkit.wording import Text, as_phrase
from warehouses.transport import plate

Trip = tuple[str, Decimal, date]


def _trip(load: Shipment) -> Trip:
    return plate(load.vehicle), load.quantity, load.day


def repeats(pickup: Pickup, loads: Mapping[int, Shipment]) -> Iterator[Problem]:
    """Loads, by row, that look like an earlier row, or like a shipment under any pickup of the factory."""
    loads = {row: load for row, load in loads.items() if plate(load.vehicle)}
    logged = Shipment.objects.filter(
        pickup__facility=pickup.facility_id,
        state=Shipment.State.LOGGED,
        day__in={load.day for load in loads.values()},
        quantity__in={load.quantity for load in loads.values()},
    ).exclude(pk__in=[load.pk for load in loads.values() if load.pk])
    seen: dict[Trip, Shipment | Phrase] = {_trip(load): load for load in logged.order_by("-pk")}
    for row, load in loads.items():
        if earlier := seen.get(_trip(load)):
            message = Phrase(
                "%(vehicle)s with %(weight)s t on %(day)s is also in %(earlier)s.",
                vehicle=load.vehicle,
                weight=load.quantity,
                day=load.day,
                earlier=earlier,
            )
            yield Problem(message, "vehicle", row=row or None)
        else:
            seen[_trip(load)] = Phrase("row %(row)s", row=row)


def repeats_of(shipment: Shipment) -> list[Problem]:
    return list(repeats(shipment.pickup, {0: shipment}))


def twins_of(shipment: Shipment) -> list[Shipment]:
    if not plate(shipment.vehicle):
        return []
    alike = Shipment.objects.filter(
        pickup=shipment.pickup_id, state=Shipment.State.LOGGED, day=shipment.day, quantity=shipment.quantity
    )
    return [one for one in alike.exclude(pk=shipment.pk).order_by("pk") if _trip(one) == _trip(shipment)]


def warning_reply(subject: Record, done: Text, warnings: Sequence[Problem], **data: object) -> Reply:
    message = as_phrase(done)
    if warnings:
        message = Phrase(
            "%(done)s. Check for a truck logged twice, and void it if so: %(repeats)s",
            done=message,
            repeats=name_some(warnings),
        )
    return Reply(
        subject,
        message,
        {**data, "warnings": [warning.explain() for warning in warnings]},
        warns=bool(warnings),
    )
