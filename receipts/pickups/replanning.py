"""A new plan for what is left. It has a new pickup day, and what accrued before it stands (R9)."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from receipts.pickups.application import PlanRows
from receipts.pickups.assessment import facts_of
from receipts.pickups.models import EarlierPlan, Pickup, Shipment
from receipts.pickups.settlement import announce, settle
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.clock import DAY


def left_to_ship(pickup: Pickup) -> Decimal:
    facts = facts_of(pickup)
    return facts.planned - facts.shipped


def earliest_new_day(actor: Actor, pickup: Pickup) -> date:
    """Today, unless goods have already left today under the old plan."""
    shipped_today = pickup.shipments.filter(day=actor.day, state=Shipment.State.LOGGED).exists()
    taken = shipped_today or pickup.earlier_plans.filter(through=actor.day).exists()
    return actor.day + DAY if taken else actor.day


def replan_problems(actor: Actor, pickup: Pickup, plan_rows: PlanRows) -> Iterator[Problem]:
    citation = pickup.book.cite(pickup.book.require_factory().late_fee, readings=("R9",))
    if pickup.state not in Pickup.RUNNING or pickup.price_day:
        message = Phrase("Only a running pickup with no goods terminated can take a new plan.")
        yield Problem(message, "plan", citation)
        return
    days, first = [row["day"] for row in plan_rows], earliest_new_day(actor, pickup)
    if len(set(days)) != len(days):
        yield Problem(Phrase("A day is in the plan more than once."), "plan")
    if any(day < first for day in days):
        yield Problem(Phrase("A new plan starts on %(day)s or later.", day=first), "plan", citation)
    planned, left = sum((row["quantity"] for row in plan_rows), Decimal(0)), left_to_ship(pickup)
    if planned != left:
        message = Phrase(
            "The plan adds up to %(planned)s t, but %(left)s t are left.", planned=planned, left=left
        )
        yield Problem(message, "plan", citation)


def replan(actor: Actor, pickup: Pickup, plan_rows: PlanRows) -> None:
    """On a locked pickup, once both sides consent. The caller checks the factory's capacity."""
    refuse_if_any(replan_problems(actor, pickup, plan_rows))
    replace_plan(actor, pickup, plan_rows)
    text = Phrase("A new plan holds for what is left. The pickup day is now %(day)s.", day=pickup.pickup_day)
    announce(actor, pickup, text)
    settle(actor, pickup)


def replace_plan(
    actor: Actor, pickup: Pickup, plan_rows: PlanRows, frozen_on: date | None = None
) -> EarlierPlan:
    """The caller tells both sides, and settles the pickup."""
    replaced = pickup.earlier_plans.create(
        quantities={str(day): str(quantity) for day, quantity in facts_of(pickup).plan.items()},
        through=earliest_new_day(actor, pickup) - DAY,
        arrived_on=pickup.arrived_on,
        lodged_on=pickup.termination_lodged_on,
        days_given_back=pickup.days_given_back,
        frozen_on=frozen_on,
    )
    pickup.plan.filter(day__gt=replaced.through).delete()
    for row in plan_rows:
        pickup.plan.create(day=row["day"], quantity=row["quantity"])
    pickup.pickup_day = min(row["day"] for row in plan_rows)
    # An owner who checked in today is still there for a plan that starts today.
    if pickup.arrived_on != pickup.pickup_day:
        pickup.arrived_on = None
    pickup.termination_lodged_on, pickup.days_given_back = None, 0
    return replaced
