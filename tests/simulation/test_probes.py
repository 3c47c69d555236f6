"""Each probe on fresh books, and with a fault planted that it must catch."""

import pytest

from delivery.invoices import margin
from exchange.market.prices import prices_changed
from exchange.participants.access import THE_FACILITY
from receipts.agreements.decisions import impose_plan
from receipts.outbound.application import check_collector
from receipts.pickups.application import confirm, pickups
from receipts.pickups.attendance import terminate
from tests.simulation.books import FEN
from tests.simulation.engine import Simulation
from tests.simulation.probes import endings
from tests.simulation.probes.defaulter import a_factory_that_never_ships_owes_the_refund
from tests.simulation.probes.slips import SLIPS, a_corrected_slip_leaves_no_trace
from tests.simulation.probes.supervision import (
    TRADING_MARGIN,
    invoice_margin_is_held_and_comes_back_whole,
    owners_take_goods_out_of_a_suspended_facility,
)
from tests.support.steps import apply_for_pickup, factory_warrants
from warehouses.suspensions.bars import require_running

pytestmark = pytest.mark.standalone


@pytest.fixture
def sim(world):
    return Simulation(world, seed=1)


@pytest.mark.parametrize("name", SLIPS)
def test_a_corrected_slip_leaves_no_trace(world, name):
    a_corrected_slip_leaves_no_trace(Simulation(world, seed=name), name)


def test_a_corrected_price_that_changes_nothing_is_caught(sim, monkeypatch):
    monkeypatch.setattr(prices_changed, "send", lambda *sender, **news: [])
    with pytest.raises(AssertionError, match=r"^slip: "):
        a_corrected_slip_leaves_no_trace(sim, "a_price_is_mistyped")


def test_a_termination_that_is_on_no_worklist_is_caught(sim, monkeypatch):
    waits_of = pickups.waits_of
    monkeypatch.setattr(
        pickups, "waits_of", lambda one: [w for w in waits_of(one) if w.action is not terminate]
    )
    with pytest.raises(AssertionError, match=r"^refund: "):
        a_factory_that_never_ships_owes_the_refund(sim)


def test_an_application_that_only_the_factory_can_move_is_caught(sim, api, monkeypatch):
    apply_for_pickup(api, factory_warrants(api, count=1), {"06-01": 300}, site="MILL-RB")
    monkeypatch.setattr(endings, "ROUNDS", 7)
    assert endings.every_case_can_be_ended(sim) == 1
    for action in (confirm, impose_plan):
        monkeypatch.setitem(vars(action), "by", THE_FACILITY)
    with pytest.raises(AssertionError, match=r"^ending: .*pickups \w+ is applied"):
        endings.every_case_can_be_ended(sim)


def test_a_suspension_that_shuts_the_gate_is_caught(sim, monkeypatch):
    def shut(actor, outbound):
        require_running("delivery", outbound.facility_id, outbound.product)

    monkeypatch.setitem(vars(check_collector), "guards", [shut])
    with pytest.raises(AssertionError, match=r"^suspension: "):
        owners_take_goods_out_of_a_suspended_facility(sim)


@pytest.mark.parametrize("product", TRADING_MARGIN)
def test_margin_that_comes_back_a_fen_short_is_caught(sim, monkeypatch, product):
    release = margin._release
    monkeypatch.setattr(margin, "_release", lambda actor, one, amount: release(actor, one, amount - FEN))
    with pytest.raises(AssertionError, match=r"^margin: (it did not come back whole|14:00)"):
        invoice_margin_is_held_and_comes_back_whole(sim, product)
