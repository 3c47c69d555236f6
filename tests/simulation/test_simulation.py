"""SIMULATION_STEPS sets the length, and SIMULATION_SEED the first seed.

A long run is cut into epochs, each on fresh books with the next seed, so that its time is linear and any
failure can be repeated from its own seed.
"""

import os
from collections import Counter
from decimal import Decimal

import pytest
from django.db import transaction

from delivery.deliveries import odd_lots
from delivery.handover import settling
from disputes.losses import reporting, restating
from exchange.ledger import posting
from receipts.freezes import layers
from receipts.warrants import journal
from tests.simulation import engine
from tests.simulation.engine import Simulation
from tests.simulation.moves import MOVES
from tests.simulation.probes.defaulter import a_factory_that_never_ships_owes_the_refund
from tests.simulation.probes.endings import every_case_can_be_ended
from tests.simulation.probes.slips import SLIPS, a_corrected_slip_leaves_no_trace
from tests.simulation.probes.supervision import (
    TRADING_MARGIN,
    invoice_margin_is_held_and_comes_back_whole,
    owners_take_goods_out_of_a_suspended_facility,
)
from toolkit.db.locking import atomically
from warehouses.suspensions import bars

EPOCH = 500
STEPS = int(os.environ.get("SIMULATION_STEPS", 300))
SEED = int(os.environ.get("SIMULATION_SEED", 1))
EPOCHS = {SEED + n: min(EPOCH, STEPS - done) for n, done in enumerate(range(0, STEPS, EPOCH))}
FEWEST_KINDS, SLIPS_AN_EPOCH = 28, 2
IN_STORE = ("intake", "objections/report-loss", "suspensions", "deliveries", "efps of", "participants")
"""Even seeds favour these, since few holds and suspensions would otherwise meet other business."""
pytestmark = pytest.mark.standalone


@pytest.mark.parametrize("seed", EPOCHS, ids="seed-{}".format)
def test_the_books_hold_after_every_step(world, seed, record_property):
    simulation, steps, probed = Simulation(world, seed, () if seed % 2 else IN_STORE), EPOCHS[seed], Counter()
    try:
        simulation.run(steps)
        probed["a case brought to an end"] += every_case_can_be_ended(simulation)
        for name in simulation.random.sample(sorted(SLIPS), SLIPS_AN_EPOCH):
            a_corrected_slip_leaves_no_trace(simulation, name)
            probed[f"corrected: {name}"] += 1
        a_factory_that_never_ships_owes_the_refund(simulation)
        probed["the full refund owed"] += 1
        owners_take_goods_out_of_a_suspended_facility(simulation)
        probed["goods left suspended facilities"] += 1
        product = simulation.random.choice(sorted(TRADING_MARGIN))
        invoice_margin_is_held_and_comes_back_whole(simulation, product)
        probed[f"invoice margin came back: {product}"] += 1
    finally:
        tallies = ({move.name: 0 for move in MOVES} | simulation.succeeded, simulation.refused, probed)
        record_property("simulation", (seed, *map(dict, tallies)))
    if steps >= 300:
        assert len(simulation.succeeded) >= FEWEST_KINDS, "Too few kinds of action succeeded"
        assert steps / 20 < simulation.refused.total() < steps / 2


def claims_are_not_checked(patch):
    patch.setattr(journal, "obstacles", lambda *warrants, **options: [])


def a_fen_goes_astray(patch):
    lock_accounts = posting._lock_accounts

    def leaking(sides):
        accounts = lock_accounts(sides)
        next(iter(accounts.values())).balance += Decimal("0.01")
        return accounts

    patch.setattr(posting, "_lock_accounts", leaking)


def warrants_are_issued_too_large(patch):
    create = journal.create

    def inflated(actor, warrants, *rest):
        warrants[0].quantity += 1
        create(actor, warrants, *rest)

    patch.setattr(journal, "create", inflated)


def sellers_go_unpaid(patch):
    patch.setattr(settling, "_pay", lambda actor, settlements: None)


def keys_are_forgotten(patch):
    patch.setattr(engine, "once", lambda user, key, fingerprint, work: atomically(work))


def freezes_spare_claimed_warrants(patch):
    sort = layers._alone_and_over
    patch.setattr(layers, "_alone_and_over", lambda warrants: (sort(warrants)[0], []))


def holds_spare_claimed_warrants(patch):
    hold = reporting.hold
    patch.setattr(
        reporting, "hold", lambda actor, case, some: hold(actor, case, [w for w in some if not w.claim])
    )


def lost_pieces_stay_in_stock(patch):
    patch.setattr(restating, "_write_off_pieces", lambda *found: None)


def suspensions_stop_nothing(patch):
    patch.setattr(bars, "in_force", lambda stop, **where: [])


def odd_lots_go_free(patch):
    patch.setattr(odd_lots, "_shared", lambda held, faced: [])


@pytest.mark.parametrize(
    ("plant", "favouring", "caught"),
    [
        (claims_are_not_checked, ("transfers/new", "pledges/new"), "claim: "),
        (a_fen_goes_astray, ("accounts",), "money: "),
        (warrants_are_issued_too_large, ("issues",), "goods: "),
        (sellers_go_unpaid, ("efps/",), "money: funds "),
        (keys_are_forgotten, (), "retry: "),
        (freezes_spare_claimed_warrants, ("freezes/new",), "freeze: "),
        (
            holds_spare_claimed_warrants,
            ("intake", "issues/approve", "issues/issue", "objections/report"),
            "hold: ",
        ),
        (lost_pieces_stay_in_stock, ("intake", "objections"), "goods: the stock "),
        (suspensions_stop_nothing, ("suspensions/new", "issues"), "suspension: "),
        (odd_lots_go_free, ("deliveries", "allocations"), "default: "),
    ],
)
def test_a_planted_fault_is_caught(world, monkeypatch, plant, favouring, caught):
    """The moves that meet the fault are favoured, so that it is found soon."""
    with transaction.atomic():
        simulation = Simulation(world, seed=1, favouring=favouring)
        plant(monkeypatch)
        with pytest.raises(AssertionError, match=f"^{caught}"):
            simulation.run(EPOCH)
        transaction.set_rollback(True)
