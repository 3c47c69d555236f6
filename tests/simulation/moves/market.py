"""Prices, and changes to the calendar."""

from functools import partial

from exchange.calendar.services import add_closure
from exchange.market.prices import import_prices
from receipts.pickups.models import Pickup
from tests.simulation.moves.kit import FACTORY_GOODS, REASON, Attempt, move
from tests.support.steps import upload
from toolkit.clock import DAY
from warehouses.over_short.models import OverShort


@move("prices/import", 2)
def _prices(sim):
    """Often for the day that a termination or an over-short is priced on, to raise and correct charges."""
    wanted = [
        row
        for priced in (Pickup.objects.exclude(price_day=None), OverShort.objects.all())
        for row in priced.order_by("pk").values_list("price_day", "product")
    ]
    day, product = sim.random.choice([*wanted, (sim.a_day(-3, 1), sim.random.choice(FACTORY_GOODS))])
    months = dict.fromkeys(f"{day + ahead * DAY:%y%m}" for ahead in (0, 28, 56))
    rows = [f"{day},{product.lower()}{month},{sim.random.randint(300, 400) * 10}" for month in months]
    file = upload("prices.csv", "\n".join(["date,contract,settlement", *rows]).encode())
    return Attempt(sim.world.exchange, partial(import_prices, files=[file]))


@move("closures/new", 0.4)
def _closure(sim):
    return Attempt(sim.world.exchange, partial(add_closure, day=sim.a_day(-2, 20), **REASON))
