"""Goods leave the warehouse."""

from portal.demo.outbound import COLLECTOR
from receipts.outbound import application as outbounds
from receipts.outbound import release as gate
from receipts.outbound.corrections import void
from receipts.outbound.loading import load_truck
from receipts.outbound.stopping import stop
from receipts.pieces.models import WarrantPiece
from tests.simulation.books import GOLD
from tests.simulation.moves.kit import Attempt, claim, move_on, step, with_reason


def at_the_gate(sim, outbound):
    return {"password": sim.passwords[outbound.number], "collector_id": COLLECTOR["collector_id"]}


def _waiting(sim, outbound):
    """The links of its warrants' pieces that the books have not seen leave."""
    links = WarrantPiece.objects.filter(warrant__in=sim.books.claims[outbound.number]).select_related("piece")
    return [link for link in links.order_by("piece") if link.piece_id not in sim.books.loaded]


def _gone(sim, links):
    for link in links:
        sim.books.loaded[link.piece_id] = link.warrant_id
        sim.books.in_stock -= link.piece.weight


def left(sim, outbound, given):
    _gone(sim, _waiting(sim, outbound))


def _weighed(sim, outbound):
    objection = "示例" if outbound.product == GOLD and sim.chance(0.5) else ""
    weight = sum(link.piece.gross or link.piece.weight for link in _waiting(sim, outbound))
    return {"weight": weight or None, "vehicles": "示例", "objection": objection}


@move_on(load_truck, 12, states=("verified",))
def _load(sim, outbound):
    if not (waiting := _waiting(sim, outbound)):
        return None
    links = sim.random.sample(waiting, sim.random.randint(1, min(len(waiting), 12)))

    def then(reply):
        _gone(sim, links)
        sim.books.last_load[outbound.number] = (reply.subject, links)

    numbers = [link.piece.number for link in links]
    return Attempt(
        sim.world.warehouse, lambda actor: load_truck(actor, outbound, vehicle="示例", pieces=numbers), then
    )


@move_on(load_truck, 2, states=("verified",), name="outbound-loads/void")
def _void(sim, outbound):
    if outbound.number not in sim.books.last_load:
        return None
    load, links = sim.books.last_load[outbound.number]

    def then(result):
        for link in links:
            del sim.books.loaded[link.piece_id]
            sim.books.in_stock += link.piece.weight

    return Attempt(sim.world.warehouse, lambda actor: void(actor, load, reason="示例"), then)


def _stopped(sim, outbound, given):
    sim.books.claims[outbound.number] &= set(sim.books.loaded.values())


claim(outbounds.apply_for_outbound, 1.5, lambda sim, warrants: COLLECTOR, products=("CU", "NI", "SN"))
step(outbounds.approve, 10, "facility", lambda sim, case: {"small_lot_agreed": True})
step(outbounds.check_collector, 6, "facility", at_the_gate)
step(stop, 1.5, "facility", with_reason, _stopped, states=("verified",))
step(gate.release, 6, "facility", _weighed, left)
step(gate.countersign, 5, "owner")
step(outbounds.withdraw, 0.5, "owner")
