"""A shipment, put to the rulebook: on its own."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from exchange.calendar.current import calendar
from receipts.pickups.kinds import Kinds
from receipts.pickups.models import Pickup, PickupWarrant, Shipment
from receipts.pickups.orders import not_as_ordered
from receipts.pickups.paper_checks import missing_papers
from receipts.pickups.stoppages import frozen_day_problems
from receipts.warrants.models import Warrant
from rulebook.errors import Problem
from rulebook.intake import Consignment
from rulebook.pickup import goods, plausible
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.brands.at_factories import factory_brand_problems


def own_problems(actor: Actor, pickup: Pickup, shipment: Shipment) -> Iterator[Problem]:
    book, origin = pickup.book, shipment.origin
    yield from shipping_day_problems(actor, pickup, shipment.day)
    yield from _goods_date_problems(book, shipment)
    needed = goods.details_needed(book, pickup.quantity, origin)
    if pickup.full_particulars:
        needed = goods.details_wanted(book, origin) | needed
        yield from missing_papers(pickup, origin)
    for name, rule in needed.items():
        if getattr(shipment, name) in (None, ""):
            message = Phrase("A shipment of %(product)s must state this.", product=book.code)
            yield Problem(message, name, book.cite(rule))
    if shipment.goods_date:
        pickup_day = _pickup_day_for(pickup, shipment.day)
        yield from goods.age_problems(book, calendar(), origin, shipment.goods_date, pickup_day)
    if shipment.temperature is not None:
        yield from goods.temperature_problems(book, shipment.temperature)
    yield from factory_brand_problems(book, origin, shipment.producer, shipment.brand, shipment.day)
    load = Kinds(book).piece_of(shipment)
    yield from goods.description_problems(book, calendar(), Consignment(shipment.day, origin), load)
    if shipment.kept_apart:
        yield from plausible.size_problems(book, origin, load)
        yield from plausible.packaging_problems(book, origin, shipment.packaging, shipment.quantity)
    yield from not_as_ordered(pickup, shipment)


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


def _goods_date_problems(book: Rulebook, shipment: Shipment) -> Iterator[Problem]:
    day, first, last = shipment.day, shipment.goods_date, shipment.last_produced_on
    if first and first > day:
        yield Problem(Phrase("The goods cannot date from after they were shipped."), "goods_date")
    if goods.is_dated_by_port(book, shipment.origin):
        day, first = first or day, shipment.produced_on
        if first and first > day:
            yield Problem(Phrase("The production date is after the import date."), "produced_on")
    elif shipment.produced_on and first and shipment.produced_on != first:
        yield Problem(Phrase("This is only for imported goods. Leave it empty."), "produced_on")
    if first and last and not first <= last <= day:
        message = Phrase("Give a day from %(first)s to %(last)s.", first=first, last=day)
        yield Problem(message, "last_produced_on")


def _pickup_day_for(pickup: Pickup, day: date) -> date:
    earlier = pickup.earlier_plans.filter(through__gte=day).first()
    return min(earlier.plan) if earlier else pickup.pickup_day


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
