"""Goods come in, and warrants are issued."""

from functools import partial

from portal.demo import goods, trucks
from portal.demo.cast import BRAND, party_of
from receipts.issues import steps as issues
from receipts.issues.from_factory import apply_to_issue
from receipts.issues.from_warehouse import apply_for_warrants, apply_on_declaration
from receipts.issues.recalling import recall
from rulebook.catalog import rulebook_for
from tests.simulation.moves.kit import (
    FACTORY_GOODS,
    WAREHOUSE_GOODS,
    Attempt,
    move,
    step,
    stock_under,
    with_reason,
)
from toolkit import clock
from warehouses.declarations.services import approve, close_intake
from warehouses.intake.stocking import commit_list


@move("intake", 0.8)
def _intake(sim):
    """From the declaration to the application for warrants, as one request."""
    world, product, count = sim.world, sim.random.choice(WAREHOUSE_GOODS), sim.random.randint(3, 8)
    weight, owner = goods.weight_of(product, count), sim.random.choice((world.owner, world.owner2))
    by_truck = goods.sample_of(product).pieces and weight < 150 and count % 2

    def run(actor):
        declaration = goods.declare(world, product, weight, owner=owner)
        approve(actor, declaration)
        if by_truck:
            for load in trucks.loads_of(product, count * goods.sample_of(product).pieces):
                trucks.truck_in(world, declaration, load)
            close_intake(world.warehouse, declaration)
            trucks.clear(world, declaration)
            return apply_on_declaration(world.warehouse, declaration, leftovers=False, count=count).subject
        arrival = goods.arrive(world, declaration, weight)
        goods.preview(world, arrival, count)
        commit_list(world.warehouse, arrival)
        goods.clear(world, arrival)
        return apply_for_warrants(world.warehouse, arrival, count=count)

    def then(issue):
        sim.books.in_stock += stock_under(product, count)
        sim.asked[issue.number] = product, count, owner.party_id

    return Attempt(world.exchange, run, then)


@move("issues/new", 2)
def _issue(sim):
    product, count, owner = sim.random.choice(FACTORY_GOODS), sim.random.randint(1, 8), sim.an_owner()
    terms = {"facility": sim.world.mill, "product": product, "owner": party_of(owner), "count": count}
    return Attempt(
        sim.world.factory,
        partial(apply_to_issue, **terms, brand=BRAND),
        lambda issue: sim.asked.update({issue.number: (product, count, owner.party_id)}),
    )


def _issued(sim, issue, given):
    product, count, owner = sim.asked[issue.number]
    keys = sim.books.claims[issue.number] = set(issue.warrants.values_list("pk", flat=True))
    assert len(keys - set(sim.books.goods)) == count, "goods: not as many new warrants as were applied for"
    sim.books.goods |= dict.fromkeys(keys, (product, rulebook_for(product, clock.today()).warrant.quantity))
    sim.books.holders |= dict.fromkeys(keys, owner)


def _declined(sim, issue, given):
    sim.books.declined |= sim.books.claims[issue.number] - sim.books.destroyed


step(issues.approve, 20, "exchange")
step(issues.issue_warrants, 20, "facility", then=_issued)
step(issues.accept, 20, "owner")
step(issues.decline, 1, "owner", with_reason, _declined)
step(issues.withdraw, 0.5, "facility")
step(recall, 1, "facility", with_reason, _declined)
