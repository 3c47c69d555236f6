"""A cargo of fuel oil or bitumen, from its declaration to its warrants."""

from decimal import Decimal

from portal.demo import goods
from receipts.issues.from_warehouse import apply_for_warrants
from tests.support.arrivals import approved
from toolkit import clock
from warehouses.intake.services import log_arrival


def due(world, product, quantity):
    """An approved declaration, on 26 May, the one day on which both products can come."""
    declaration = approved(world, product, quantity)
    world.go_to("05-26", day_end=False)
    return declaration


def unload(world, declaration, quantity, **logged):
    usual = {"slot": "T-01", "mode": "vessel", **goods.register(world, declaration.product)}
    return log_arrival(
        world.warehouse, declaration, quantity=Decimal(quantity), arrived_on=clock.today(), **usual | logged
    )


def cleared(world, product, quantity, declared=None, **logged):
    arrival = unload(world, due(world, product, declared or quantity), quantity, **logged)
    goods.clear(world, arrival)
    return arrival


def warranted(world, arrival, count=None):
    issue = apply_for_warrants(world.warehouse, arrival, count=count)
    goods.see_through(world, issue, world.warehouse, world.owner)
    return issue
