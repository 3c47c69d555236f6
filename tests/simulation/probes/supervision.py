"""Goods leave a suspended facility, and invoice margin comes back, whatever else is on the books."""

from datetime import datetime, time
from decimal import Decimal

from delivery.efp import services as efps
from delivery.invoices import services as invoices
from delivery.invoices.models import Invoice
from exchange.calendar.current import calendar
from exchange.ledger.models import Purse
from exchange.ledger.reserves import pay_in
from exchange.participants.services import add_participant
from portal.demo.cast import add_user, party_of
from portal.demo.outbound import take_out
from portal.demo.shipments import particulars
from portal.verification import differences
from receipts.pickups import shipping
from receipts.pickups.application import apply_for_pickup, confirm
from rulebook.contracts import nearest_contract
from rulebook.errors import Refusal
from tests.simulation.moves.kit import REASON
from tests.simulation.moves.pickups import a_plan
from tests.simulation.probes.kit import aside, lift_suspensions, pass_days
from tests.support.storage_paid import pay_storage
from tests.support.warrants import standing, stock
from toolkit import clock
from warehouses.suspensions.services import suspend

FUNDS = Decimal(10_000_000)
TRADING_MARGIN = {"AU": 4, "FU": 8}
"""Per cent, on a contract that is months from its end (AU 42, FU 45)."""


def owners_take_goods_out_of_a_suspended_facility(sim):
    world = sim.world
    with aside(sim):
        lift_suspensions(sim)
        world.go_to(calendar().working_day_on_or_after(clock.today()), day_end=False)
        stored = stock(world, sim.random.choice(("CU", "NI", "SN")), pieces=2)
        owed = stock(world, "RB", facility=world.mill)
        for facility in (world.depot, world.mill):
            suspend(world.exchange, facility=facility, stops=("intake", "issue", "delivery"), **REASON)
        try:
            take_out(world, stored, world.owner)
            pickup = apply_for_pickup(world.owner, warrants=owed, **a_plan(sim, owed, _with_room()))
            confirm(world.factory, pickup)
            world.go_to(day := pickup.pickup_day, day_end=False)
            shipping.log_shipment(
                world.factory, pickup, day=day, quantity=pickup.quantity, **particulars(pickup, day)
            )
        except Refusal as refusal:
            raise AssertionError(f"suspension: goods cannot leave: {refusal}") from refusal
        assert standing(stored + owed, "state") == [("cancelled",)] * 2, (
            "suspension: the goods are still here"
        )


def _with_room():
    """Past every simulated plan."""
    return clock.today() + 21 * clock.DAY


def invoice_margin_is_held_and_comes_back_whole(sim, product):
    """Between two new members, so that nothing else moves their money."""
    world = sim.world
    with aside(sim):
        lift_suspensions(sim)
        world.go_to(calendar().add_trading_days(clock.today(), 1))
        seller, buyer = (_a_member(world, code) for code in ("SELLER", "BUYER"))
        warrants = stock(world, product, sim.random.randint(1, 3), holder=seller, bonded=product == "FU")
        price = Decimal(sim.random.randint(500, 900))
        payment = price * sum(one.quantity for one in warrants)
        invoice = _sell(sim, warrants, seller, buyer, price)
        before = world.balance(seller)
        assert (before, invoice.payment) == (FUNDS + payment, payment), "margin: the seller is not paid"

        def purses():
            return world.balance(seller), world.balance(seller, Purse.HELD)

        margin = payment * TRADING_MARGIN[product] / 100
        world.go_to(calendar().add_trading_days(clock.today(), sim.random.randint(1, 7)))
        assert purses() == (before - margin, margin), "margin: it is not held while the invoice is missing"
        late = sim.chance(0.5)
        world.traveller.move_to(datetime.combine(clock.today(), time(15 if late else 10), clock.ZONE))
        invoices.send(seller, invoice, reference="示例")
        assert purses() == (before - margin, margin), "margin: the seller's own word released it"
        invoices.confirm(world.exchange, invoice)
        if product == "FU":
            # FU 43: at that day's settlement, or at the next if it came after 14:00.
            assert purses()[1] == margin, "margin: it came back before the settlement"
            pass_days(sim, 1)
            assert purses()[1] == margin * late, "margin: 14:00 does not decide its day"
            world.go_to(calendar().add_working_days(invoice.given_on, 1) + clock.DAY)
        assert purses() == (before, 0), "margin: it did not come back whole"
        assert differences() == [], "margin: verify"


def _a_member(world, code):
    member = add_participant(world.exchange, code=code, name=f"示例 {code}", role="member")
    pay_in(world.exchange, participant=member, amount=FUNDS, reference="示例")
    return add_user(code.lower(), member)


def _sell(sim, warrants, seller, buyer, price):
    world, today = sim.world, clock.today()
    contract = nearest_contract(warrants[0].product, today + 170 * clock.DAY, calendar()).code
    world.publish_price(contract, calendar().add_trading_days(today, -1), price)
    pay_storage(world, warrants, today)
    efp = efps.apply(seller, warrants=warrants, contract=contract, buyer=party_of(buyer), price=price)
    efps.join(buyer, efp)
    efps.approve(world.exchange, efp)
    efps.pay(buyer, efp)
    return Invoice.objects.get(subject_key=efp.number)
