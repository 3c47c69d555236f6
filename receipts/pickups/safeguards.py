"""The factory alone writes the record. The owner hears what an entry costs it, and loses no right by one."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from exchange.ledger.posting import noting_transfers
from exchange.notices.services import notify
from receipts.agreements.consent import set_proposal_aside
from receipts.agreements.models import ENDING_THE_PICKUP
from receipts.pickups.assessment import facts_of
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.settled_loads import is_prompt
from receipts.pickups.settlement import announce
from receipts.pickups.stakes import at_worst, cost_to_owner, refund_for
from rulebook.pickup import PickupFacts
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actors import Actor
from warehouses.guarantees.cover import cny

A_CHANGE_OF_LOADS = _("a change to the shipments")


@contextmanager
def telling_the_cost(actor: Actor, pickup: Pickup, entry: Phrase) -> Iterator[None]:
    """Around an entry that rewrites the past of a locked pickup."""
    before = at_worst(pickup, facts_of(pickup), actor.day)
    with noting_transfers() as posted:
        yield
    if (cost := cost_to_owner(pickup, posted)) > 0:
        text = Phrase(
            "%(entry)s costs you %(amount)s CNY. You can contest it.", entry=entry, amount=cny(cost)
        )
        notify([pickup.owner_id], pickup, text)
    fewer = before.terminated - at_worst(pickup, facts_of(pickup), actor.day).terminated
    if fewer > 0 and (pickup.termination_lodged_on or actor.day <= pickup.terminate_by.value):
        tell_of_lost_refund(actor, pickup, entry, fewer, before.price_contract)


def tell_of_lost_refund(
    actor: Actor, pickup: Pickup, entry: Phrase, quantity: Decimal, contract: str
) -> None:
    text = Phrase(
        "%(entry)s keeps %(quantity)s t out of a termination, whose refund is %(refund)s. "
        "You can contest it.",
        entry=entry,
        quantity=quantity,
        refund=refund_for(pickup, quantity, contract, actor.day),
    )
    notify([pickup.owner_id], pickup, text)


@contextmanager
def logging_loads(actor: Actor, pickup: Pickup, first_day: date) -> Iterator[None]:
    """The cost is told of loads that rewrite the past, and of those that a termination could still reach."""
    _tell_of_loads(actor, pickup)
    prompt, was = is_prompt(first_day, actor.day), pickup.state
    terminable = pickup.termination_lodged_on or actor.day <= pickup.terminate_by.value
    at_a_cost = not prompt or (terminable and actor.day > pickup.window_end.value)
    entry = Phrase("Logging goods today as shipped on %(day)s", day=first_day)
    with telling_the_cost(actor, pickup, entry) if at_a_cost else nullcontext():
        yield
    if prompt:
        set_proposal_aside(actor, pickup, A_CHANGE_OF_LOADS, ENDING_THE_PICKUP)
    else:
        set_proposal_aside(actor, pickup, A_CHANGE_OF_LOADS)
    tell_if_nothing_is_left(actor, pickup, was)


def tell_if_nothing_is_left(actor: Actor, pickup: Pickup, was: str) -> None:
    if pickup.termination_lodged_on and was in Pickup.RUNNING and pickup.state == Pickup.State.COMPLETED:
        announce(actor, pickup, _("The termination falls away, since everything is logged as shipped."))


def _tell_of_loads(actor: Actor, pickup: Pickup) -> None:
    """Once a day, however many trucks are logged."""
    text = Phrase("The factory has logged shipments. Check them, and contest any that is wrong.")
    notify([pickup.owner_id], pickup, text, once=f"loads {actor.day}")


@contextmanager
def keeping_the_owners_rights(actor: Actor, pickup: Pickup) -> Iterator[None]:
    """Around a change to shipments on which the owner may have relied (R23)."""
    before, was = facts_of(pickup), pickup.state
    yield
    after = facts_of(pickup)
    if after != before:
        set_proposal_aside(actor, pickup, A_CHANGE_OF_LOADS)
    tell_if_nothing_is_left(actor, pickup, was)
    if _attended(after) > _attended(before):
        pickup.attendance_lost_on = actor.day
    bared = at_worst(pickup, after, actor.day).terminable > at_worst(pickup, before, actor.day).terminable
    if bared and _was_misled(actor, pickup):
        give_time_to_terminate(actor, pickup)


def _was_misled(actor: Actor, pickup: Pickup) -> bool:
    """An entry made after the last day to terminate cannot have kept the owner from it."""
    if actor.day <= pickup.terminate_by.value:
        return True
    versions = Shipment.history.filter(
        pickup=pickup, history_date__lte=clock.end_of(pickup.terminate_by.value)
    )
    seen = {old.id: old for old in versions.order_by("history_id")}
    return any(
        now.quantity < seen[now.pk].quantity or now.day != seen[now.pk].day
        for now in pickup.shipments.all()
        if now.pk in seen
    )


def _attended(facts: PickupFacts) -> date:
    return max(facts.came_on or date.max, facts.pickup_day)


def give_time_to_terminate(actor: Actor, pickup: Pickup) -> None:
    last_day = calendar().add_working_days(actor.day, TO_ANSWER.working_days)
    if not pickup.termination_lodged_on and last_day > pickup.terminate_by.value:
        pickup.may_terminate_through = last_day
        text = Phrase(
            "The record had hidden a shortfall. The owner may lodge termination through %(day)s.",
            day=last_day,
        )
        announce(actor, pickup, text)
