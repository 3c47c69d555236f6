"""A court's order arrives while something else is being done with the warrant."""

from functools import partial

from portal.demo.cast import party_of
from portal.verification import differences
from receipts.freezes.models import Freeze
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from receipts.warrants.expiry import expire_warrants
from receipts.warrants.models import Warrant
from tests.races.harness import ON_POSTGRESQL, race
from tests.races.test_loads import at_the_gate
from tests.support.claims import CLAIMS
from tests.support.freezes import freeze, pledged, states, unfreeze
from tests.support.pickups import agree, send, skip_to
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from toolkit.actors import SYSTEM
from toolkit.db.locking import atomically

pytestmark = ON_POSTGRESQL
STEP_NUMBER = {"one_next_step"}


def test_a_freeze_and_a_sellers_release(world):
    def contest(freeze_first, **options):
        sale = transfers.offer(world.owner, warrants=(warrants := stock(world)), buyer=party_of(world.owner2))
        transfers.accept(world.owner2, sale)
        transfers.approve(world.warehouse, sale)
        rivals = [partial(transfers.release, world.owner, sale), partial(freeze, world, warrants)]
        outcome = race(*reversed(rivals) if freeze_first else rivals, **options)
        return standing(warrants, "holder__code", "claim"), outcome

    stands, outcome = contest(True)
    assert (stands, outcome.winners, outcome.constraints) == ([("C001", "transfer")], 1, set())
    assert "frozen under" in outcome.refusals[0]
    # The order was against the seller, and must not fall on the buyer unseen.
    stands, outcome = contest(False)
    assert (stands, outcome.winners, outcome.constraints) == ([("C002", "")], 1, set())
    assert "changed hands" in outcome.refusals[0]
    assert differences() == []
    assert contest(True, locks=False)[1].constraints == STEP_NUMBER


def test_a_freeze_and_a_banks_release_leave_it_frozen_in_either_order(world):
    def contest(freeze_first, **options):
        pledge = pledged(world, warrants := stock(world))
        rivals = [partial(pledges.release, world.bank, pledge), partial(freeze, world, warrants)]
        outcome = race(*reversed(rivals) if freeze_first else rivals, **options)
        assert (outcome.winners, standing(warrants, "claim")) == (2, [("freeze",)])
        return outcome.constraints

    assert contest(True) == contest(False) == set()
    assert differences() == []
    assert contest(True, locks=False) == STEP_NUMBER


def test_a_freeze_a_new_claim_and_expiry(world):
    def contest(*order, **options):
        warrants = stock(world, "AO", facility=world.mill, valid_through=as_day("06-30"))
        rivals = {name: partial(take, world, warrants) for name, take in CLAIMS.items()}
        rivals["expiry"] = partial(atomically, partial(expire_warrants, SYSTEM.at_end_of(as_day("06-30"))))
        outcome = race(*(rivals[name] for name in order), **options)
        warrant = Warrant.objects.get(pk=warrants[0].pk)
        assert (warrant.frozen, warrant.state) == (True, "spot")
        return warrant.claim, outcome.constraints

    for name in ("transfer", "pledge", "pickup", "margin"):
        assert contest(name, "freeze", "expiry") == (name, set())
        assert contest("freeze", name, "expiry") == ("freeze", set())
    assert contest("expiry", "freeze") == ("freeze", set())
    assert differences() == []
    assert contest("freeze", "expiry", locks=False)[1] == STEP_NUMBER


def test_two_orders_come_as_a_third_is_lifted(world):
    def contest(**options):
        first = freeze(world, warrants := stock(world))
        another = partial(freeze, world, warrants)
        outcome = race(another, partial(unfreeze, world, first), another, **options)
        open_orders = Freeze.objects.filter(pk__gte=first.pk)
        assert sorted(states(*open_orders)) == ["active", "lifted", "queued"]
        return outcome.constraints

    assert contest() == set()
    assert differences() == []
    assert contest(locks=False) == STEP_NUMBER


def test_a_freeze_and_a_truck_at_the_warehouse(world):
    def contest(**options):
        warrants, outbound, load = at_the_gate(world)
        outcome = race(partial(freeze, world, warrants), partial(load, vehicle="A"), **options)
        assert (outcome.winners, outbound.loads.count()) == (1, 0)
        return outcome.constraints

    assert contest() == set()
    assert differences() == []
    assert contest(locks=False) == STEP_NUMBER


def test_a_freeze_and_a_truck_at_the_factory(world):
    """A part of a warrant is shipped with no line in its journal, so the pickup's lock is the only guard."""
    pickups = [agree(world, "AO", [1]) for _ in range(2)]
    skip_to(world, 0)

    def shipped(pickup, **options):
        warrants = list(Warrant.objects.filter(claim_key=pickup.number))
        race(partial(freeze, world, warrants), partial(send, world, pickup, 0, 30), **options)
        return pickup.shipments.count()

    assert shipped(pickups[0]) == 0
    assert differences() == []
    assert shipped(pickups[1], locks=False) == 1
