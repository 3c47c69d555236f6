"""Races for the last of something: capacity, cover, a reserve or a guarantee. With no lock, both get it."""

from decimal import Decimal
from functools import partial

from django.db import transaction

from disputes.waterfall import services as waterfall
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.reserves import pay_in, pay_out
from portal.demo import goods
from portal.demo.cast import party_of
from portal.demo.stories.factory import agree_pickup
from portal.verification import differences
from receipts.issues.from_factory import apply_to_issue
from receipts.pickups.application import confirm
from rulebook.text import Phrase
from rulebook.working import Working
from tests.races.harness import ON_POSTGRESQL, race
from tests.support.claims import pickup_on
from tests.support.warrants import stock
from warehouses.declarations.services import approve
from warehouses.facilities.models import Capacity
from warehouses.guarantees.models import Guarantee

pytestmark = ON_POSTGRESQL


def only_one_gets_it(rivals, again, refusal):
    """`again` sets up the same contest for the control."""
    outcome = race(*rivals)
    assert (outcome.winners, outcome.constraints) == (1, set())
    assert refusal in outcome.refusals[0]
    assert differences() == []
    assert race(*again(), locks=False).winners == 2


def test_two_confirmations_for_a_days_last_capacity(world):
    Capacity.objects.filter(facility=world.mill, product="AO").update(daily=300)

    def confirmations(day):
        pickups = [pickup_on(world, stock(world, "AO", facility=world.mill), day) for _ in range(2)]
        return [partial(confirm, world.factory, pickup) for pickup in pickups]

    only_one_gets_it(confirmations("06-10"), partial(confirmations, "06-11"), "2026-06-10")


def test_two_approvals_for_a_warehouses_last_room(world):
    def approvals(product):
        Capacity.objects.filter(facility=world.depot, product=product).update(approved=150)
        return [
            partial(approve, world.exchange, goods.declare(world, product, Decimal(100))) for _ in range(2)
        ]

    only_one_gets_it(approvals("CU"), partial(approvals, "AL"), "free capacity")


def test_two_issues_for_a_guarantees_last_cover(world):
    def issues(guaranteed):
        Guarantee.objects.update(amount=Decimal(guaranteed))
        terms = {"facility": world.mill, "owner": party_of(world.owner), "count": 1}
        return [partial(apply_to_issue, world.factory, product=product, **terms) for product in ("RB", "AO")]

    only_one_gets_it(issues(30_000), partial(issues, 60_000), "guarantee")


def test_two_draws_on_one_reserve(world):
    def draws(actor):
        terms = {"participant": party_of(actor), "reference": "示例"}
        pay_in(world.exchange, amount=Decimal(300), **terms)
        return [partial(pay_out, world.exchange, amount=Decimal(200), **terms)] * 2

    only_one_gets_it(draws(world.owner), partial(draws, world.owner2), "has 100.00 CNY")
    assert world.balance(world.owner) == 100
    assert any("C002.reserve" in difference for difference in differences())


def test_two_draws_on_one_guarantee(world):
    pickups = [agree_pickup(world, world.owner, "AO", 1) for _ in range(2)]

    def draw(pickup, kind):
        working = Working(Decimal(200), Phrase("Charge (CNY)"))
        with transaction.atomic():
            [charge] = set_charges(
                world.exchange, [Owed(pickup, kind, world.mill.operator, pickup.owner, working)]
            )
        claim = waterfall.claim_payment(world.owner, charge)
        waterfall.find_unpaid(world.exchange, claim, reason="示例")
        terms = {"guarantee": Guarantee.objects.get(), "amount": Decimal(200)}
        return partial(waterfall.draw, world.exchange, claim, **terms)

    def draws(pickup):
        Guarantee.objects.update(amount=Guarantee.objects.get().drawn + 300)
        return [draw(pickup, kind) for kind in ("compensation", "termination_refund")]

    only_one_gets_it(draws(pickups[0]), partial(draws, pickups[1]), "Only 100.00 CNY is left")
