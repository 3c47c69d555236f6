"""Compensation that the factory does not pay: its guarantee, then the exchange's advance, then recovery."""

from functools import partial

from disputes.waterfall import services as waterfall
from disputes.waterfall.models import Waterfall
from portal.demo.cast import GUARANTEE
from receipts.issues.liabilities import GUARANTEED_KINDS
from tests.simulation.moves.kit import Attempt, move, step, with_reason
from tests.simulation.moves.money import an_amount
from warehouses.guarantees import services as guarantees
from warehouses.guarantees.models import Guarantee


def _in_force(sim):
    return sim.now.cases(Guarantee, guarantees.dishonour.states)


def _unclaimed(sim, charge):
    fit = (
        charge.payer_id == sim.world.factory.party_id and not Waterfall.objects.filter(charge=charge).exists()
    )
    return {} if fit or sim.chance(0.05) else None


def _amount(sim, claim):
    return an_amount(sim, claim.outstanding)


def _draw(sim, claim):
    if not _in_force(sim) and sim.chance(0.9):
        return None
    return _amount(sim, claim) | {"guarantee": Guarantee.objects.latest("pk")}


def _advance(sim, claim):
    return None if _in_force(sim) and sim.chance(0.95) else _amount(sim, claim)


def _paid(sim, claim, given):
    sim.books.paid[claim.charge_id] += given["amount"]


def _returned(sim, claim, given):
    sim.books.paid[claim.charge_id] -= given["amount"]


def _recovered(sim, claim, given):
    sim.books.paid[claim.recovery_id] += given["amount"]


step(waterfall.claim_payment, 8, "payee", _unclaimed, among=lambda charge: charge.kind in GUARANTEED_KINDS)
step(waterfall.factory_paid, 1, "owner", _amount, _paid)
step(waterfall.find_unpaid, 10, "exchange", with_reason)
step(waterfall.draw, 6, "exchange", _draw, _paid)
step(waterfall.advance, 15, "exchange", _advance, _paid)
step(waterfall.recover, 2, "exchange", lambda sim, claim: an_amount(sim, claim.unrecovered), _recovered)
step(waterfall.record_return, 6, "exchange", _amount, _returned)
step(
    guarantees.dishonour,
    4,
    "exchange",
    lambda sim, case: with_reason(sim, case) if sim.now.cases(Waterfall, waterfall.CALLED) else None,
)


@move("guarantees/new", 4)
def _lodge(sim):
    if _in_force(sim):
        return None
    terms = {
        "facility": sim.world.mill,
        "kind": Guarantee.Kind.LETTER,
        "guarantor": "示例",
        "reference": f"示例-{len(sim.now[Guarantee])}",
        "amount": GUARANTEE,
        "starts_on": sim.a_day(0, 0),
        "ends_on": sim.a_day(3650, 3650),
    }
    return Attempt(sim.world.exchange, partial(guarantees.lodge_guarantee, **terms))
