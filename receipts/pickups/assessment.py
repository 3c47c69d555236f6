"""A pickup's recorded facts, put to the rulebook."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from exchange.calendar.current import calendar
from exchange.market.prices import known_price
from receipts.pickups import allowances
from receipts.pickups.models import Pickup, Shipment
from rulebook.pickup import Assessment, PickupFacts, assess
from toolkit.actors import Actor


@dataclass(frozen=True)
class Stage:
    """The facts under one plan, and the last day that the plan governs (R9)."""

    facts: PickupFacts
    through: date = date.max
    days_given_back: int = 0
    frozen_on: date | None = None


def logged_shipments(pickup: Pickup) -> list[Shipment]:
    logged = (one for one in pickup.shipments.all() if one.state == Shipment.State.LOGGED)
    return sorted(logged, key=lambda one: (one.day, one.pk))


def stages_of(pickup: Pickup, shipments: Iterable[Shipment] | None = None) -> list[Stage]:
    """Oldest first. A plan for which nothing turns out to have been left is not among them."""
    counted: dict[date, Decimal] = defaultdict(Decimal)
    for shipment in logged_shipments(pickup) if shipments is None else shipments:
        counted[shipment.day] += shipment.counted
    blames = {blame.day: blame.owner_fault for blame in pickup.blames.all()}
    plans = [
        (old.plan, old.through, old.arrived_on, old.days_given_back, old.frozen_on)
        for old in pickup.earlier_plans.all()
    ]
    replaced_through = plans[-1][1] if plans else date.min
    current = {one.day: one.quantity for one in pickup.plan.all() if one.day > replaced_through}
    plans.append((current, date.max, pickup.arrived_on, pickup.days_given_back, None))
    stages: list[Stage] = []
    left, after = pickup.quantity, date.min
    for plan, through, arrived_on, days_given_back, frozen_on in plans:
        facts = PickupFacts(
            plan=_fitted(plan, left) if stages else plan,
            shipments={day: quantity for day, quantity in counted.items() if after < day <= through},
            arrived_on=arrived_on,
            owner_fault_days=frozenset(day for day in blames if blames[day]),
            factory_fault_days=frozenset(day for day in blames if not blames[day]),
            terminate=through == date.max and pickup.termination_lodged_on is not None,
            collected_goods_stand=True,
        )
        stages.append(Stage(facts, through, days_given_back, frozen_on))
        left, after = left - facts.shipped, through
        if not left:
            break
    return stages


def _fitted(plan: Mapping[date, Decimal], left: Decimal) -> dict[date, Decimal]:
    """A correction under an earlier plan changes what was left. The end of the new plan takes that up."""
    fitted = {}
    for day in sorted(plan):
        if left:
            fitted[day] = left if day == max(plan) else min(plan[day], left)
            left -= fitted[day]
    return fitted


def facts_of(pickup: Pickup) -> PickupFacts:
    return stages_of(pickup)[-1].facts


def assess_stage(actor: Actor, pickup: Pickup, stage: Stage, as_of: date) -> Assessment:
    as_of = min(as_of, stage.through)
    found = _assess(pickup, stage, as_of)
    if found.terminated and (price := known_price(actor, found.price_contract, found.price_day)):
        return _assess(pickup, replace(stage, facts=replace(stage.facts, price=price)), as_of)
    return found


def _assess(pickup: Pickup, stage: Stage, as_of: date) -> Assessment:
    book, facts = pickup.book, stage.facts
    found = assess(book, calendar(), facts, as_of)
    if stage.days_given_back:
        found = allowances.in_a_longer_window(book, facts, as_of, found, stage.days_given_back)
    if stage.frozen_on:
        found = allowances.compensating_what_was_late(book, found, stage.frozen_on)
    if pickup.barred:
        found = allowances.without_fees_while_barred(book, found, as_of, pickup.barred)
    return found


def assessment_of(actor: Actor, pickup: Pickup, as_of: date) -> Assessment:
    """Under the plan in force."""
    return assess_stage(actor, pickup, stages_of(pickup)[-1], as_of)
