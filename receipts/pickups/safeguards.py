"""The factory alone writes the record. The owner hears what an entry costs it, and loses no right by one."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from exchange.ledger.posting import noting_transfers
from exchange.notices.services import notify
from receipts.pickups.assessment import facts_of
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.settlement import announce
from receipts.pickups.stakes import at_worst, cost_to_owner, refund_for
from rulebook.pickup import PickupFacts
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actors import Actor
from warehouses.guarantees.cover import cny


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


def tell_of_loads(actor: Actor, pickup: Pickup) -> None:
    """Once a day, however many trucks are logged."""
    text = Phrase("The factory has logged shipments. Check them, and contest any that is wrong.")
    notify([pickup.owner_id], pickup, text, once=f"loads {actor.day}")


@contextmanager
def keeping_the_owners_rights(actor: Actor, pickup: Pickup) -> Iterator[None]:
    """Around a change to shipments on which the owner may have relied (R23)."""
    before = facts_of(pickup)
    yield
    after = facts_of(pickup)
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
