"""What EFP and contract delivery share: storage is paid first, and then money and title change hands."""

from contextlib import suppress
from decimal import Decimal

from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from portal.demo.cast import party_of
from portal.demo.market import LEVELS
from receipts.storage.billing import STORAGE
from receipts.storage.services import raise_interim_bill
from receipts.storage.unpaid import storage_unpaid
from rulebook.errors import Refusal
from tests.simulation.moves.kit import Attempt


def a_price(sim, product):
    return Decimal(LEVELS[product] * sim.random.randint(9000, 11000)) / 10000 // Decimal("0.01") / 100


def after_storage(sim, attempt, warrants, through):
    """The same attempt, usually with the seller's storage billed and paid first, as one request."""
    if not warrants or sim.chance(0.1):
        return attempt
    staff, seller, payments = sim.world.exchange, warrants[0].holder, {}

    def run(actor):
        if storage_unpaid(warrants, through):
            with suppress(Refusal):  # It may all be billed already.
                raise_interim_bill(staff, holder=seller, facility=warrants[0].facility, through=through)
            for charge in Charge.objects.filter(kind=STORAGE, payer=seller, state="unpaid").order_by("pk"):
                payments[charge.pk] = charge.outstanding
                record_payment(staff, charge, amount=charge.outstanding)
        return attempt.run(actor)

    def then(result):
        sim.books.paid.update(payments)
        attempt.then(result)

    return Attempt(attempt.actor, run, then)


def sold(sim, warrants, buyer, price, *, through_exchange=True):
    """Returns the payment, which is worked out here and not read from the portal."""
    books, payment = sim.books, 0
    for key in warrants:
        amount = price * books.goods[key][1]
        payment += amount
        if through_exchange:
            books.add_funds(_clearer(sim, buyer), -amount)
            books.add_funds(_clearer(sim, books.holders[key]), amount)
    books.hand_over(warrants, buyer)
    books.gold_bought[buyer] += books.gold_in(warrants)
    books.delivered.update(warrants)
    return payment


def _clearer(sim, party):
    return party_of(sim.actors[party]).member_id or party
