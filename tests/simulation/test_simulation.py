"""SIMULATION_STEPS sets the length, and SIMULATION_SEED the first seed.

A long run is cut into epochs, each on fresh books with the next seed, so that its time is linear and any
failure can be repeated from its own seed.
"""

import os
from collections import Counter
from decimal import Decimal

import pytest
from django.db import transaction

from delivery.handover import settling
from exchange.ledger import posting
from receipts.freezes import layers
from receipts.warrants import journal
from tests.simulation import engine
from tests.simulation.engine import Simulation
from tests.simulation.moves import MOVES
from tests.simulation.probes.defaulter import a_factory_that_never_ships_owes_the_refund
from tests.simulation.probes.endings import every_case_can_be_ended
from tests.simulation.probes.slips import SLIPS, a_corrected_slip_leaves_no_trace
from toolkit.db.locking import atomically

EPOCH = 500
STEPS = int(os.environ.get("SIMULATION_STEPS", 300))
SEED = int(os.environ.get("SIMULATION_SEED", 1))
EPOCHS = {SEED + n: min(EPOCH, STEPS - done) for n, done in enumerate(range(0, STEPS, EPOCH))}
FEWEST_KINDS, SLIPS_AN_EPOCH = 28, 2
pytestmark = pytest.mark.standalone


@pytest.mark.parametrize("seed", EPOCHS, ids="seed-{}".format)
def test_the_books_hold_after_every_step(world, seed, record_property):
    simulation, steps, probed = Simulation(world, seed), EPOCHS[seed], Counter()
    try:
        simulation.run(steps)
        probed["a case brought to an end"] += every_case_can_be_ended(simulation)
        for name in simulation.random.sample(sorted(SLIPS), SLIPS_AN_EPOCH):
            a_corrected_slip_leaves_no_trace(simulation, name)
            probed[f"corrected: {name}"] += 1
        a_factory_that_never_ships_owes_the_refund(simulation)
        probed["the full refund owed"] += 1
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


@pytest.mark.parametrize(
    ("plant", "caught"),
    [
        (claims_are_not_checked, "claim: "),
        (a_fen_goes_astray, "money: "),
        (warrants_are_issued_too_large, "goods: "),
        (sellers_go_unpaid, "money: funds "),
        (keys_are_forgotten, "retry: "),
        (freezes_spare_claimed_warrants, "freeze: "),
    ],
)
def test_a_planted_fault_is_caught(world, monkeypatch, plant, caught):
    with transaction.atomic():
        simulation = Simulation(world, seed=1)
        plant(monkeypatch)
        with pytest.raises(AssertionError, match=f"^{caught}"):
            simulation.run(EPOCH)
        transaction.set_rollback(True)
