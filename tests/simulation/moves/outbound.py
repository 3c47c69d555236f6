"""Goods leave the warehouse."""

from portal.demo import goods
from portal.demo.outbound import COLLECTOR
from receipts.outbound import application as outbounds
from receipts.outbound import release as gate
from tests.simulation.books import GOLD
from tests.simulation.moves.kit import claim, step, stock_under


def at_the_gate(sim, outbound):
    return {"password": sim.passwords[outbound.number], "collector_id": COLLECTOR["collector_id"]}


def left(sim, outbound, given):
    sim.books.in_stock -= stock_under(outbound.product, len(sim.books.claims[outbound.number]))


def _weighed(sim, outbound):
    objection = "示例" if outbound.product == GOLD and sim.chance(0.5) else ""
    return {
        "weight": goods.weight_of(outbound.product, outbound.count),
        "vehicles": "示例",
        "objection": objection,
    }


claim(outbounds.apply_for_outbound, 1.5, lambda sim, warrants: COLLECTOR, products=("CU", "NI", "SN"))
step(outbounds.approve, 10, "facility", lambda sim, case: {"small_lot_agreed": True})
step(outbounds.check_collector, 6, "facility", at_the_gate)
step(gate.release, 10, "facility", _weighed, left)
step(gate.countersign, 5, "owner")
step(outbounds.withdraw, 0.5, "owner")
