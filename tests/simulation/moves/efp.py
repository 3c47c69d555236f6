"""Exchanges of futures for physicals."""

from functools import partial

from delivery.efp import services as efps
from exchange.calendar.current import calendar
from portal.demo.cast import party_of
from rulebook.contracts import nearest_contract
from tests.simulation.books import GOLD
from tests.simulation.moves.kit import Attempt, keys, move, move_on, step, with_reason
from tests.simulation.moves.sales import a_price, after_storage, sold
from toolkit import clock


@move("efps/new", 2)
def _apply(sim):
    if not (warrants := sim.some_warrants()):
        return None
    product, seller = warrants[0].product, sim.actors[warrants[0].holder_id]
    terms = {
        "contract": nearest_contract(product, sim.a_day(0, 45), calendar()).code,
        "buyer": party_of(sim.a_buyer(warrants)),
        "price": a_price(sim, product),
        "route": sim.random.choice(("exchange", "exchange", "direct")),
    }

    def then(efp):
        sim.books.claims[efp.number], sim.asked[efp.number] = keys(warrants), terms

    attempt = Attempt(seller, partial(efps.apply, warrants=warrants, **terms), then)
    return after_storage(sim, attempt, warrants, clock.today())


def _complete(action, route, sim, efp):
    terms = sim.asked[efp.number]
    if terms["route"] != route and sim.chance(0.95):
        return None

    def then(result):
        warrants, by_exchange = sim.books.claims[efp.number], terms["route"] == "exchange"
        sold(sim, efp, warrants, terms["buyer"].pk, terms["price"], through_exchange=by_exchange)

    actor = sim.world.exchange if route == "exchange" else sim.actors[efp.owner_id]
    attempt = Attempt(actor, lambda actor: action(actor, efp), then)
    return after_storage(sim, attempt, list(efp.held.order_by("pk")), clock.today())


@move("efps of gold, start to end", 1.5)
def _sell_gold(sim):
    """Its money is due by the next day, which few reach step by step. Only gold leaves an invoice."""
    if not (warrants := sim.some_warrants(products=(GOLD,), most=2)):
        return None
    buyer, price = sim.a_buyer(warrants), a_price(sim, GOLD)
    contract = nearest_contract(GOLD, sim.a_day(20, 90), calendar()).code

    def run(actor):
        efp = efps.apply(actor, warrants=warrants, contract=contract, buyer=party_of(buyer), price=price)
        efps.join(buyer, efp)
        efps.approve(sim.world.exchange, efp)
        efps.pay(sim.world.exchange, efp)
        return efp

    def then(efp):
        sim.books.claims[efp.number] = keys(warrants)
        sim.asked[efp.number] = {"route": "exchange", "buyer": party_of(buyer), "price": price}
        sold(sim, efp, keys(warrants), buyer.party_id, price)

    return after_storage(sim, Attempt(sim.actors[warrants[0].holder_id], run, then), warrants, clock.today())


step(efps.join, 15, "buyer")
step(efps.approve, 20, "exchange")
move_on(efps.pay, 15)(partial(_complete, efps.pay, "exchange"))
move_on(efps.release, 10)(partial(_complete, efps.release, "direct"))
step(efps.decline, 0.5, "buyer", with_reason)
step(efps.reject, 0.5, "exchange", with_reason)
step(efps.withdraw, 0.5, "owner")
