"""The plan that follows a freeze."""

from datetime import date
from decimal import Decimal

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from receipts.pickups.application import apply_by
from receipts.pickups.models import Pickup
from receipts.scheduling.capacity import Diary
from receipts.scheduling.plans import Plan
from toolkit.actors import Actor
from toolkit.clock import DAY


def plan_from(actor: Actor, pickup: Pickup, first_day: date, left: Decimal) -> Plan:
    """At the pace agreed before, on the first days for which the factory has room."""
    pace = max(pickup.plan.values_list("quantity", flat=True))
    diary = Diary.lock_for(pickup, actor.day)
    return diary.earliest_plan(left, first_day, most_a_day=pace) or {first_day: left}


def first_day_after(pickup: Pickup, ended_on: date) -> date:
    """With the notice that an application made that day would give, and time to agree on other days."""
    day = calendar().add_working_days(ended_on, TO_ANSWER.working_days) + DAY
    while apply_by(pickup, day).value < ended_on:
        day += DAY
    return calendar().working_day_on_or_after(day)
