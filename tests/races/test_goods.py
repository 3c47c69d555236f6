"""Races for one warrant, or one piece."""

from decimal import Decimal
from functools import partial

from delivery.deliveries.committing import commit, propose
from delivery.deliveries.prices import publish_price
from delivery.deliveries.tendering import take_back, tender
from portal.demo import goods, trucks
from portal.demo.cast import party_of
from portal.demo.stories.deliveries import open_from
from portal.verification import differences
from receipts.issues.from_warehouse import apply_on_declaration
from receipts.issues.models import Issue
from receipts.issues.steps import withdraw
from receipts.warrants.expiry import expire_warrants
from receipts.warrants.models import Warrant
from rulebook.contracts import Contract
from tests.races.harness import ON_POSTGRESQL, race
from tests.support.arrivals import approved, arrived
from tests.support.claims import CLAIMS
from tests.support.warrants import standing, stock
from tests.support.world import START, as_day
from toolkit.actors import SYSTEM
from toolkit.db.locking import atomically
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import close_intake
from warehouses.facilities.services import add_facility
from warehouses.intake.grouping import place
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.models import Arrival
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece

pytestmark = ON_POSTGRESQL
RIVALS = ("transfer", "pledge", "pickup", "margin")
LAST_DAY = as_day("06-30")


def on_one_warrant(world, first, **options):
    """The night of its last valid day is closed while requests made on that day are still running."""
    warrants = stock(world, "AO", facility=world.mill, valid_through=LAST_DAY)
    rivals = {name: partial(CLAIMS[name], world, warrants) for name in RIVALS}
    rivals["expiry"] = partial(atomically, partial(expire_warrants, SYSTEM.at_end_of(LAST_DAY)))
    outcome = race(rivals.pop(first), *rivals.values(), **options)
    return Warrant.objects.get(pk=warrants[0].pk), outcome


def test_transfer_pledge_pickup_margin_and_expiry_on_one_warrant(world):
    for first in RIVALS:
        warrant, outcome = on_one_warrant(world, first)
        assert [case.number for case in outcome.results if case] == [warrant.claim_key]
        assert (warrant.claim, warrant.state, warrant.sequence) == (first, "spot", 3)
        assert (len(outcome.refusals), outcome.constraints) == (len(RIVALS) - 1, set())

    warrant, outcome = on_one_warrant(world, "expiry")
    assert (warrant.claim, warrant.state, outcome.constraints) == ("", "spot", set())
    assert ["Turned to spot" in refusal for refusal in outcome.refusals] == [True] * 4
    assert differences() == []

    for first in ("pledge", "expiry"):
        assert on_one_warrant(world, first, locks=False)[1].constraints == {"one_next_step"}


def test_two_intakes_of_one_piece(world):
    elsewhere = add_facility(
        world.exchange, operator=party_of(world.warehouse), code="V", name="示例二库", region="上海"
    )

    def intakes(series, second_at, **options):
        arrivals = [arrived(world, "CU", goods.weight_of("CU", 1)) for _ in range(2)]
        Arrival.objects.filter(pk=arrivals[1].pk).update(facility=second_at)
        for arrival in arrivals:
            enter_packing_list(world.warehouse, arrival, file=goods.packing_list("CU", 1, series))
            place(world.warehouse, arrival, slot=arrival.number)
        outcome = race(*(partial(commit_list, world.warehouse, one) for one in arrivals), **options)
        assert (outcome.winners, Piece.objects.filter(number=f"{series}-0001").count()) == (1, 1)
        assert f"{series}-0001" in outcome.refusals[0]
        return outcome.constraints

    assert intakes("A", world.depot) == set()
    assert intakes("B", elsewhere) == {"piece_in_one_place"}, "Two warehouses share no lock"
    assert differences() == []
    assert intakes("C", world.depot, locks=False) == {"piece_in_one_place"}


def test_two_declarations_cut_warrants_from_the_same_leftovers(world):
    def applications(product, **options):
        half = range(1, goods.sample_of(product).pieces // 2 + 1)
        earlier, *later = (approved(world, product, 25) for _ in range(3))
        for declaration in (earlier, *later):
            trucks.truck_in(world, declaration, half if declaration is earlier else range(1, len(half) + 2))
            trucks.clear(world, declaration)
        close_intake(world.warehouse, earlier)
        return race(*(partial(apply_on_declaration, world.warehouse, one) for one in later), **options)

    outcome = applications("CU")
    assert (outcome.winners, len(outcome.refusals)) == (1, 1)
    assert differences() == []

    assert applications("ZN", locks=False).winners == 2
    assert any("do not add up" in str(one) for one in differences())
    for issue in Issue.objects.filter(product="ZN"):
        withdraw(world.warehouse, issue)
    Declaration.objects.filter(product="ZN").update(applied=0)


def test_a_delivery_is_committed_while_its_seller_takes_the_warrants_back(world):
    def contest(product, **options):
        world.go_to(START, day_end=False)
        warrants = stock(world, product, 2)
        world.go_to("05-18", day_end=False)
        delivery = open_from(world.exchange, Contract.parse(f"{product}2605"), {"C001": -10, "C002": 10})
        publish_price(world.exchange, delivery, price=Decimal(20_000), notice="示例")
        seller = delivery.statements.get(party__code="C001")
        tender(world.owner, seller, warrants=warrants)
        proposal = propose(world.exchange, delivery).subject
        rivals = partial(commit, world.exchange, proposal), partial(take_back, world.owner, seller)
        return warrants, race(*rivals, **options)

    warrants, outcome = contest("CU")
    assert (outcome.winners, outcome.constraints) == (1, set())
    assert standing(warrants) == [("C002", "live", "")] * 2
    assert differences() == []
    assert contest("AL", locks=False)[1].constraints == {"one_next_step"}
