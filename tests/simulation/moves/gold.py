"""Taking gold out. Its gate is that of any outbound."""

from portal.demo.outbound import COLLECTOR
from receipts.gold import shipping
from tests.simulation.books import GOLD
from tests.simulation.moves.kit import claim, step
from tests.simulation.moves.outbound import at_the_gate, left


def _notice(sim, outbound):
    """Half the time for the bars under other warrants, which then trade bars with the outbound's."""
    others = sim.some_warrants(products=(GOLD,), most=outbound.count) if sim.chance(0.5) else []
    return {"vault": sim.world.depot, "shipping_day": sim.a_day(0, 1), "bars_of": others}


def _noticed(sim, outbound, given):
    sim.books.drawn[outbound.number] = sim.books.delivered & sim.books.claims[outbound.number]
    sim.books.use_gold(outbound.owner_id, sim.books.claims[outbound.number])


claim(
    shipping.apply_for_gold,
    2,
    lambda sim, warrants: {**COLLECTOR, "region": sim.world.depot.region},
    products=(GOLD,),
    most=2,
)
step(shipping.give_notice, 8, "exchange", _notice, _noticed)
step(shipping.hand_over_spot, 3, "facility", at_the_gate, left, among=lambda row: row.product == GOLD)
