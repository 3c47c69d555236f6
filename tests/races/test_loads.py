"""Races at the warehouse's gate."""

from functools import partial

from portal.demo.outbound import to_the_gate
from portal.verification import differences
from receipts.outbound.loading import load_truck
from receipts.outbound.stopping import stop
from tests.races.harness import ON_POSTGRESQL, race
from tests.support.outbound import pieces_of
from tests.support.warrants import standing, stock

pytestmark = ON_POSTGRESQL


def at_the_gate(world):
    """A warrant, its outbound, and the loading of its first piece."""
    warrants = stock(world, "CU", pieces=2)
    outbound, first = to_the_gate(world, warrants, world.owner), pieces_of(*warrants)[:1]
    return warrants, outbound, partial(load_truck, world.warehouse, outbound, pieces=first)


def test_two_trucks_take_one_piece(world):
    def contest(**options):
        _warrants, outbound, load = at_the_gate(world)
        outcome = race(partial(load, vehicle="A"), partial(load, vehicle="B"), **options)
        assert (outcome.winners, outbound.loads.count()) == (1, 1)
        assert "on A" in outcome.refusals[0]
        return outcome.constraints

    assert contest() == set()
    assert differences() == []
    assert contest(locks=False) == {"piece_leaves_once"}


def test_a_warrant_is_freed_while_its_first_piece_is_loaded(world):
    def contest(**options):
        warrants, outbound, load = at_the_gate(world)
        freeing = partial(stop, world.exchange, outbound, reason="示例")
        outcome = race(partial(load, vehicle="A"), freeing, **options)
        assert (outcome.winners, standing(warrants, "claim")) == (1, [("outbound",)])
        return outcome.constraints

    assert contest() == set()
    assert differences() == []
    assert contest(locks=False) == {"one_next_step"}
