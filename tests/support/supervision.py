from decimal import Decimal

from receipts.count_orders.services import order_count
from tests.support.world import as_day
from warehouses.insurance.services import record_policy
from warehouses.suspensions.services import lift, suspend


def insure(world, first="05-11", last="12-31", **terms):
    usual = {"facility": world.depot, "insurer": "示例保险", "reference": first, "amount": Decimal(9_000_000)}
    return record_policy(world.warehouse, starts_on=as_day(first), ends_on=as_day(last), **usual | terms)


def suspended(world, *stops, **terms):
    return suspend(world.exchange, stops=stops, **{"facility": world.depot, "reason": "示例"} | terms)


def ordered(world, product="CU", **terms):
    return order_count(world.exchange, facility=world.depot, product=product, reason="示例", **terms)


def lift_on(world, suspension, day=None):
    if day:
        world.go_to(day, day_end=False)
    lift(world.exchange, suspension, reason="示例")
