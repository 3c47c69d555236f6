"""Each side's dated tasks in an agreed pickup, with the tonnes and money at stake.

A task whose figures change from day to day is listed quietly, or each change would be a notice.
"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DO_THE_WORK
from receipts.pickups.application import pickups
from receipts.pickups.assessment import facts_of
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import log_shipment
from receipts.pickups.stakes import at_worst, open_to_a_ruling, refund_for
from receipts.warrants.standstill import is_frozen
from rulebook.numbers import to_fen
from rulebook.pickup import Assessment, PickupFacts
from rulebook.text import Phrase
from toolkit.actions.waits import RUNS_OUT, Wait, until
from toolkit.actors import current_actor
from warehouses.guarantees.cover import cny

State = Pickup.State
THROUGH_THE_EXCHANGE = ("ask-exchange", "impose-agreement")


@pickups.waits
def _tasks(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == State.LAPSED:
        yield from _ending_a_lapse(pickup)
    if pickup.state not in Pickup.RUNNING:
        return
    facts, today = facts_of(pickup), current_actor().first_open_day
    if pickup.state == State.CONFIRMED:
        yield from _coming(pickup, facts, today)
        yield from _shipping_to_plan(pickup, facts, today)
        yield from _lodging_again(pickup, facts, today)
    if pickup.pickup_day <= today <= pickup.terminate_by.value:
        worst = at_worst(pickup, facts, today)
        waiting = [one for one in worst.parcels if one.shipped_on is None and one.due_on <= today]
        if waiting:
            yield from _catching_up(pickup, facts, worst, sum((one.quantity for one in waiting), Decimal(0)))
    if pickup.state == State.STALLED or today > max(pickup.window_end.value, *facts.plan):
        yield from _ending_the_rest(pickup, facts)


def _coming(pickup: Pickup, facts: PickupFacts, today: date) -> Iterator[Wait]:
    # A load proves that the owner came only while it stays on record, so a check-in is still worth making.
    if not pickup.arrived_on and (not facts.shipments or today <= pickup.pickup_day):
        label = _("Check in at the factory")
        yield Wait(label, pickup.owner_id, pickup.pickup_day, check_in, otherwise=RUNS_OUT)
    if facts.came_on is None and today > pickup.pickup_day:
        lapse = Phrase(
            "Come for the %(quantity)s t, or the pickup lapses at a cost of %(amount)s CNY",
            quantity=facts.planned,
            amount=cny(to_fen(facts.planned * pickup.book.require_factory().lapse.rate)),
        )
        yield from until(lapse, pickup.owner_id, pickup.window_end, check_in)


def _lodging_again(pickup: Pickup, facts: PickupFacts, today: date) -> list[Wait]:
    """Until the usual task to lodge takes over."""
    if not pickup.barred or pickup.termination_lodged_on or (today > pickup.pickup_day) or facts.came_on:
        return []
    if not any(old.frozen_on and old.lodged_on for old in pickup.earlier_plans.all()) or is_frozen(pickup):
        return []
    label = Phrase(
        "Lodge termination again, if you wish, from %(day)s: the freeze ended the one you had lodged",
        day=pickup.pickup_day,
    )
    return until(label, pickup.owner_id, pickup.terminate_by, terminate)


def _shipping_to_plan(pickup: Pickup, facts: PickupFacts, today: date) -> list[Wait]:
    """Dated by the plan's first day and then its last, since a date that moved daily would remind daily."""
    to_come = sum((quantity for day, quantity in facts.plan.items() if day >= today), Decimal(0))
    quantity = min(to_come - facts.shipments.get(today, 0), facts.planned - facts.shipped)
    if quantity <= 0:
        return []
    rate = 0 if pickup.amounts_agreed else pickup.book.require_factory().compensation.rate
    label = Phrase(
        "Ship %(quantity)s t to the plan. Missing its days costs up to %(amount)s CNY",
        quantity=quantity,
        amount=cny(to_fen(quantity * rate)),
    )
    due = pickup.pickup_day if today <= pickup.pickup_day else max(facts.plan)
    return until(label, pickup.facility.operator_id, due, log_shipment)


def _catching_up(pickup: Pickup, facts: PickupFacts, worst: Assessment, due: Decimal) -> Iterator[Wait]:
    label = Phrase("Ship the %(quantity)s t now due", quantity=due)
    if worst.terminated and not pickup.refund_agreed:
        refund = refund_for(pickup, worst.terminated, worst.price_contract, current_actor().day)
        stake = {"quantity": worst.terminated, "refund": refund}
        if pickup.termination_lodged_on:
            label = Phrase("Ship %(quantity)s t, or what is your fault is terminated for %(refund)s", **stake)
        elif facts.came_on:
            label = Phrase("Ship %(quantity)s t, or the owner can terminate them for %(refund)s", **stake)
        # An owner recorded as absent may yet prove that it came, and must have lodged by then.
        if not pickup.termination_lodged_on and (
            facts.came_on or current_actor().first_open_day > pickup.pickup_day
        ):
            choice = Phrase(
                "Lodge termination, if you wish: %(quantity)s t are unshipped, and the refund is %(refund)s "
                "if the fault is the factory's",
                **stake,
            )
            yield from until(choice, pickup.owner_id, pickup.terminate_by, terminate)
    yield from until(label, pickup.facility.operator_id, pickup.window_end, log_shipment)


def _ending_the_rest(pickup: Pickup, facts: PickupFacts) -> Iterator[Wait]:
    due = _time_to_agree(max(pickup.stopped_on or max(facts.plan), pickup.window_end.value))
    ship = _("Ship the rest, or agree with the owner how the pickup ends")
    collect = _("Collect the rest, agree with the factory how the pickup ends, or ask the exchange")
    if open_to_a_ruling(pickup, current_actor().first_open_day):
        collect = _(
            "Contest the blame before you collect the rest: goods that you collect earn no termination refund"
        )
    yield Wait(ship, pickup.facility.operator_id, due, log_shipment, otherwise=THROUGH_THE_EXCHANGE)
    yield Wait(collect, pickup.owner_id, due, otherwise=THROUGH_THE_EXCHANGE)


def _ending_a_lapse(pickup: Pickup) -> Iterator[Wait]:
    if not pickup.book.require_factory().lapse.cancels:
        due = _time_to_agree(pickup.stopped_on or pickup.window_end.value)
        label = _("File an agreement on the locked warrants, or ask the exchange")
        for side in (pickup.owner_id, pickup.facility.operator_id):
            yield Wait(label, side, due, otherwise=THROUGH_THE_EXCHANGE)


def _time_to_agree(start: date) -> date:
    return calendar().add_working_days(start, TO_DO_THE_WORK.working_days)
