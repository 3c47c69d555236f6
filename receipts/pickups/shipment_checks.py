"""A shipment, put to the rulebook: on its own, and then among the pickup's others."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from django.db.models import Max, Min, Sum
from django.db.models.functions import Coalesce

from exchange.calendar.current import calendar
from receipts.pickups.models import Pickup, PickupWarrant, Shipment, ShipmentLine
from receipts.pickups.stoppages import frozen_day_problems
from receipts.warrants.models import Warrant
from rulebook.errors import Problem
from rulebook.pickup import goods
from rulebook.size_mix import mix_problems
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.brands.checks import brand_problems


def own_problems(actor: Actor, pickup: Pickup, shipment: Shipment) -> Iterator[Problem]:
    book = pickup.book
    yield from shipping_day_problems(actor, pickup, shipment.day)
    yield from _goods_date_problems(shipment)
    for name, rule in goods.details_needed(book, pickup.quantity, shipment.origin).items():
        if getattr(shipment, name) in (None, ""):
            message = Phrase("A shipment of %(product)s must state this.", product=book.code)
            yield Problem(message, name, book.cite(rule))
    if shipment.goods_date:
        pickup_day = _pickup_day_for(pickup, shipment.day)
        yield from goods.age_problems(book, calendar(), shipment.origin, shipment.goods_date, pickup_day)
    if shipment.temperature is not None:
        yield from goods.temperature_problems(book, shipment.temperature)
    if shipment.producer and book.require_factory().registered_goods_only:
        yield from brand_problems(book, shipment.origin, shipment.producer, shipment.brand, shipment.day)


def shipping_day_problems(actor: Actor, pickup: Pickup, day: date) -> Iterator[Problem]:
    if not (pickup.agreed_on or actor.day) <= day <= actor.day:
        message = Phrase("Give a day from the confirmation, %(first)s, to today.", first=pickup.agreed_on)
        yield Problem(message, "day")
    yield from frozen_day_problems(pickup, day)
    if pickup.state == Pickup.State.LAPSED and day > pickup.window_end.value:
        message = Phrase(
            "The pickup lapsed as %(day)s ended. Give no later day.", day=pickup.window_end.value
        )
        yield Problem(message, "day", pickup.book.cite(pickup.book.require_factory().lapse))


def _goods_date_problems(shipment: Shipment) -> Iterator[Problem]:
    day, first, last = shipment.day, shipment.goods_date, shipment.last_produced_on
    if first and first > day:
        yield Problem(Phrase("The goods cannot date from after they were shipped."), "goods_date")
    if first and last and not first <= last <= day:
        message = Phrase("Give a day from %(first)s to %(last)s.", first=first, last=day)
        yield Problem(message, "last_produced_on")


def _pickup_day_for(pickup: Pickup, day: date) -> date:
    earlier = pickup.earlier_plans.filter(through__gte=day).first()
    return min(earlier.plan) if earlier else pickup.pickup_day


def joint_problems(pickup: Pickup, *entered: Shipment) -> Iterator[Problem]:
    """Once the shipments have been shared out among the warrants."""
    book = pickup.book
    if book.require_factory().production_span:
        lines = ShipmentLine.objects.filter(shipment__pickup=pickup)
        on_those_days = lines.filter(shipment__day__in={shipment.day for shipment in entered})
        served = lines.filter(warrant__in=on_those_days.values("warrant"))
        spans = served.values_list("warrant__number").annotate(
            first=Min("shipment__goods_date"),
            last=Max(Coalesce("shipment__last_produced_on", "shipment__goods_date")),
        )
        # The widest span says what is wrong, however many warrants share it.
        yield from goods.span_problems(book, *max(spans.order_by("warrant"), key=lambda row: row[2] - row[1]))
    if any(shipment.size for shipment in entered):
        sizes = dict(pickup.shipments.exclude(size=None).values_list("size").annotate(Sum("counted")))
        yield from mix_problems(book, sizes, pickup.quantity)


def last_loading_days(pickup: Pickup) -> dict[int, date]:
    """For each of its warrants, by key. A finished one takes further loads on the day it was finished."""
    items = pickup.items.values_list("warrant", "ending", "closed_on")
    return {
        key: day if day and ending == PickupWarrant.Ending.SHIPPED else date.max for key, ending, day in items
    }


def naming_problems(last_days: Mapping[int, date], day: date, named: Sequence[Warrant]) -> Iterator[Problem]:
    if strangers := [one for one in named if one.pk not in last_days or last_days[one.pk] < day]:
        yield not_waiting(strangers)


def not_waiting(warrants: Sequence[object]) -> Problem:
    message = Phrase(
        "Not waiting to be shipped under this pickup: %(warrants)s", warrants=name_some(warrants)
    )
    return Problem(message, "warrants")
