"""Pickups of warrants that are simply there, for tests that are not about their issue."""

from decimal import Decimal

from receipts.pickups.application import apply_for_pickup, confirm
from tests.support.pickups import P, skip_to
from tests.support.warrants import stock
from toolkit.clock import DAY

TONNES = {"RB": 300, "WR": 300, "HC": 300, "SS": 60, "AO": 300, "BU": 10, "BR": 10, "SP": 20, "OP": 40}
CONTACT = {"method": "road", "collector": "示例提货人", "collector_id": "000000000000005678", "phone": "000"}
UNDESCRIBED = {"producer": "", "brand": "", "slot": "", "goods_date": None}


def warrants_at_mill(world, product, count=1, **goods):
    return stock(world, product, count, facility=world.mill, **UNDESCRIBED | goods)


def rows(plan):
    return [{"day": day, "quantity": Decimal(quantity)} for day, quantity in plan.items()]


def apply(world, product, count=1, *, day=P, a_day=None, plan=None, warrants=None, **inputs):
    """For `a_day` warrants a day from `day`, or for all on that day."""
    step = a_day or count
    plan = plan or {
        day + index * DAY: min(step, count - done) * TONNES[product]
        for index, done in enumerate(range(0, count, step))
    }
    inputs = {"site": world.mill.sites.filter(product=product).first(), **CONTACT, **inputs}
    warrants = warrants or warrants_at_mill(world, product, count)
    return apply_for_pickup(world.owner, warrants=warrants, plan=rows(plan), **inputs)


def running(world, product, count=1, **terms):
    pickup = apply(world, product, count, **terms)
    confirm(world.factory, pickup)
    return pickup


def under_way(world, product, count=1, **goods):
    """On its pickup day."""
    pickup = running(world, product, count, warrants=warrants_at_mill(world, product, count, **goods))
    skip_to(world, 0)
    return pickup
