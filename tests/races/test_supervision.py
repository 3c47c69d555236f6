"""A report of loss, or a suspension, arrives while business is being done."""

from functools import partial

import pytest

from delivery.deliveries.tendering import tender
from portal.demo import goods
from portal.demo.cast import BRAND, party_of
from portal.demo.stories.deliveries import open_from
from portal.verification import differences
from receipts.issues import steps as issues
from receipts.issues.from_factory import apply_to_issue
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.transfers import services as transfers
from receipts.warrants.models import Warrant
from rulebook.contracts import Contract
from tests.races.harness import ON_POSTGRESQL, race
from tests.races.test_freezes import STEP_NUMBER
from tests.races.test_loads import at_the_gate
from tests.support.arrivals import arrived
from tests.support.supervision import lift_on, reported, suspended
from tests.support.warrants import standing, stock
from warehouses.intake.stocking import commit_list
from warehouses.suspensions.models import Suspension

pytestmark = ON_POSTGRESQL


def in_turn(first, rivals, **options):
    """`first` says whether the order or report, which is the last rival, starts first."""
    return race(*reversed(rivals) if first else rivals, **options)


def test_a_loss_report_and_a_sellers_release(world):
    def contest(report_first, **options):
        sale = transfers.offer(world.owner, warrants=(warrants := stock(world)), buyer=party_of(world.owner2))
        transfers.accept(world.owner2, sale)
        transfers.approve(world.warehouse, sale)
        rivals = [partial(transfers.release, world.owner, sale), partial(reported, world, warrants)]
        outcome = in_turn(report_first, rivals, **options)
        return standing(warrants, "holder__code", "held_under")[0], outcome

    stands, outcome = contest(True)
    [case] = outcome.results
    assert (stands, case.claimant.code, outcome.constraints) == (("C001", case.number), "C001", set())
    assert case.number in outcome.refusals[0]
    # The goods are gone whoever holds them, so the buyer gets the hold and the claim.
    stands, outcome = contest(False)
    assert (outcome.refusals, outcome.constraints) == ([], set())
    case = outcome.results[-1]
    assert (stands, case.claimant.code) == (("C002", case.number), "C002")
    assert differences() == []
    assert contest(True, locks=False)[1].constraints == STEP_NUMBER


def test_a_loss_report_and_a_truck(world):
    def contest(report_first, **options):
        warrants, outbound, load = at_the_gate(world)
        rivals = [partial(load, vehicle="A"), partial(reported, world, warrants)]
        outcome = in_turn(report_first, rivals, **options)
        assert Warrant.objects.get(pk=warrants[0].pk).held_under
        return outbound.loads.count(), outcome.constraints

    assert contest(True) == (0, set())
    assert contest(False) == (1, set())
    assert differences() == []
    assert contest(True, locks=False)[1] == STEP_NUMBER


def test_a_suspension_and_a_tender(world):
    world.go_to("05-18", day_end=False)
    delivery = open_from(world.exchange, Contract.parse("cu2605"), {"C001": -5, "C002": 5})
    statement = delivery.statements.get(side="seller")

    def contest(suspension_first, **options):
        warrants = stock(world)
        rivals = [
            partial(tender, world.owner, statement, warrants=warrants),
            partial(suspended, world, "delivery"),
        ]
        outcome = in_turn(suspension_first, rivals, **options)
        lift_on(world, Suspension.objects.latest("pk"))
        statement.refresh_from_db()
        return standing(warrants, "claim"), statement.tendered, outcome.refusals

    *stands, [refusal] = contest(True)
    assert stands == [[("",)], 0]
    assert "is suspended at" in refusal
    assert contest(False) == ([("",)], 0, [])
    assert differences() == []
    assert contest(True, locks=False) == ([("delivery",)], 1, [])


def from_the_factory(world):
    terms = {"product": "RB", "owner": party_of(world.owner), "count": 1, "brand": BRAND}
    return world.factory, apply_to_issue(world.factory, facility=world.mill, **terms)


def from_the_warehouse(world):
    arrival = arrived(world, "SN", goods.weight_of("SN", 1))
    goods.preview(world, arrival, 1)
    commit_list(world.warehouse, arrival)
    goods.clear(world, arrival)
    return world.warehouse, apply_for_warrants(world.warehouse, arrival)


@pytest.mark.parametrize("apply", [from_the_factory, from_the_warehouse])
def test_a_suspension_and_an_issue(world, apply):
    def contest(suspension_first, **options):
        keeper, issue = apply(world)
        issues.approve(world.exchange, issue)
        rivals = [
            partial(issues.issue_warrants, keeper, issue),
            partial(suspended, world, "issue", facility=issue.facility),
        ]
        outcome = in_turn(suspension_first, rivals, **options)
        lift_on(world, Suspension.objects.latest("pk"))
        return issue.warrants.count(), outcome.refusals

    made, refusals = contest(True)
    assert made == 0
    assert "is suspended at" in refusals[0]
    assert contest(False) == (1, [])
    assert differences() == []
    assert contest(True, locks=False) == (1, [])
