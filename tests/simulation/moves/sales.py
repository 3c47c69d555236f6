"""What EFP and contract delivery share: storage is paid first, and then money and title change hands."""

from decimal import Decimal

from portal.demo.cast import party_of
from portal.demo.market import LEVELS
from tests.simulation.moves.kit import Attempt
from tests.support.storage_paid import pay_storage


def a_price(sim, product):
    return Decimal(LEVELS[product] * sim.random.randint(9000, 11000)) / 10000 // Decimal("0.01") / 100


def after_storage(sim, attempt, warrants, through):
    """The same attempt, usually with the seller's storage billed and paid first, as one request."""
    if not warrants or sim.chance(0.1):
        return attempt
    payments = {}

    def run(actor):
        payments.update(pay_storage(sim.world, warrants, through))
        return attempt.run(actor)

    def then(result):
        sim.books.paid.update(payments)
        attempt.then(result)

    return Attempt(attempt.actor, run, then)


def sold(sim, case, warrants, buyer, price, *, through_exchange=True):
    """Returns the payment, which is worked out here and not read from the portal."""
    books, payment = sim.books, 0
    for key in warrants:
        amount = price * books.goods[key][1]
        payment += amount
        sides = books.holders[key], buyer
        assert not any(books.goods[key][0] in books.barred.get(one, ()) for one in sides), (
            "delivery: a barred party took part"
        )
        if through_exchange:
            books.add_funds(_clearer(sim, buyer), -amount)
            books.add_funds(_clearer(sim, books.holders[key]), amount)
            books.invoiced[case.number, *sides] += price * books.gold_in([key])
    books.hand_over(warrants, buyer)
    books.gold_bought[buyer] += books.gold_in(warrants)
    books.delivered.update(warrants)
    return payment


def _clearer(sim, party):
    return party_of(sim.actors[party]).member_id or party
