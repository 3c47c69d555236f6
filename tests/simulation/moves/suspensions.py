"""The exchange stops a facility's business, and lets it go on."""

from functools import partial

from delivery.suspended import under_way
from receipts.suspended import guards
from receipts.warrants.models import Warrant
from tests.simulation.moves.kit import (
    FACTORY_GOODS,
    REASON,
    WAREHOUSE_GOODS,
    Attempt,
    move,
    step,
    with_reason,
)
from tests.simulation.supervised import is_stopped
from warehouses.suspensions.services import lift, suspend


@move("suspensions/new", 0.6)
def _suspend(sim):
    if len(sim.books.suspensions) > 1:
        return None
    facility, goods = sim.random.choice(((sim.world.depot, WAREHOUSE_GOODS), (sim.world.mill, FACTORY_GOODS)))
    product = sim.random.choice(goods) if sim.chance(0.4) else ""
    stops = sim.random.sample(("intake", "issue", "delivery"), sim.random.randint(1, 3))

    def then(suspension):
        sim.books.suspensions[suspension.number] = facility.pk, product, stops
        stranded = [row.pk for row in sim.now[Warrant] if is_stopped(sim.books, "delivery", row)]
        sim.books.leave_deliveries(sim.now, stranded)

    terms = {"facility": facility, "product": product, "stops": stops}
    return Attempt(sim.world.exchange, partial(suspend, **terms, **REASON), then)


def _if_stopped(stop, given):
    return lambda sim, case: given if is_stopped(sim.books, stop, case) or sim.chance(0.03) else None


step(lift, 1.5, "exchange", with_reason, lambda sim, case, given: sim.books.suspensions.pop(case.number))
step(guards.give_up, 2, "owner", _if_stopped("issue", {}))
step(under_way.give_up, 4, "buyer", _if_stopped("delivery", REASON))
