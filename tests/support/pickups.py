"""Pickups of any product, made through the services, and driven by the day of the pickup."""

from datetime import date
from decimal import Decimal

from django.db.transaction import atomic

from disputes.rulings.services import approve, uphold
from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from exchange.participants.models import User
from portal.demo.shipments import particulars
from portal.demo.stories.factory import issue_at_factory
from receipts.pickups.application import apply_for_pickup, confirm, pickups
from receipts.pickups.assessment import assessment_of
from receipts.pickups.shipping import log_shipment
from toolkit.actors import SYSTEM
from toolkit.clock import DAY

P = date(2026, 6, 8)
"""A Monday for which every product's notice can still be given."""


def agree(world, product, plan):
    """`plan` gives the number of warrants for each day from P."""
    warrants = issue_at_factory(world, world.owner, product, sum(plan))
    pickup = apply_for_pickup(
        world.owner,
        warrants=warrants,
        site=world.mill.sites.filter(product=product).first(),
        plan=[{"day": P + n * DAY, "quantity": count * warrants[0].quantity} for n, count in enumerate(plan)],
        method="road",
        collector="示例提货人",
        collector_id="000000000000005678",
        phone="000",
    )
    confirm(world.factory, pickup)
    return pickup


def send(world, pickup, offset, quantity, **details):
    day = P + offset * DAY
    log_shipment(
        world.factory, pickup, day=day, quantity=Decimal(quantity), **particulars(pickup, day) | details
    )


def skip_to(world, offset):
    """The day-end does not run, but each action still runs its own pickup's missed nights."""
    world.go_to(P + offset * DAY, day_end=False)


def close_nights(pickup):
    """The day-end's work on this pickup alone."""
    with atomic(), pickups.changing(SYSTEM, pickup) as fresh:
        return fresh


def over_shorts(payer):
    found = Charge.objects.filter(kind="over_short", payer=payer.party_id, amount__gt=0)
    return list(found.order_by("pk").values_list("amount", flat=True))


def rule_for(world, case):
    """Uphold a dispute, and have a second person approve."""
    uphold(world.exchange, case, reason="示例")
    second = User.objects.get(username="exchange2").actor
    approve(second, case, ruling=case.rulings.latest("pk"))


def publish_refund_price(world, pickup, price):
    found = assessment_of(SYSTEM, pickup, pickup.window_end.value)
    world.publish_price(found.price_contract, found.price_day, price)


def tasks(actor, pickup):
    """The actor's worklist for this pickup, as the last day of each task."""
    rows = Deadline.objects.filter(subject_key=pickup.key, party=actor.party_id)
    return {str(row.label): row.due for row in rows}


def last_day_of(actor, pickup, words):
    return next((due for label, due in tasks(actor, pickup).items() if words in label), None)
