"""A pickup's recorded facts, put to the rulebook."""

from dataclasses import replace
from datetime import date

from django.db.models import Sum

from exchange.calendar.current import calendar
from exchange.market.prices import known_price
from receipts.pickups.models import Pickup
from rulebook.pickup import Assessment, PickupFacts, assess
from toolkit.actors import Actor


def facts_of(pickup: Pickup) -> PickupFacts:
    return PickupFacts(
        plan=dict(pickup.plan.values_list("day", "quantity")),
        shipments=dict(pickup.shipments.values_list("day").annotate(Sum("counted"))),
        arrived_on=pickup.arrived_on,
        terminate=pickup.termination_lodged_on is not None,
    )


def assessment_of(actor: Actor, pickup: Pickup, as_of: date) -> Assessment:
    facts = facts_of(pickup)
    found = assess(pickup.book, calendar(), facts, as_of)
    if found.terminated and (price := known_price(actor, found.price_contract, found.price_day)):
        return assess(pickup.book, calendar(), replace(facts, price=price), as_of)
    return found
