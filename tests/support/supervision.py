from decimal import Decimal

from tests.support.world import as_day
from warehouses.insurance.services import record_policy


def insure(world, first="05-11", last="12-31", **terms):
    usual = {"facility": world.depot, "insurer": "示例保险", "reference": first, "amount": Decimal(9_000_000)}
    return record_policy(world.warehouse, starts_on=as_day(first), ends_on=as_day(last), **usual | terms)
