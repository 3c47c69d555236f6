"""Tariffs, and what bills came to."""

from decimal import Decimal

from receipts.storage.models import StorageLine
from receipts.storage.monthly import missed_months, raise_monthly_bills
from tests.support.world import as_day
from toolkit.actors import SYSTEM
from warehouses.tariffs.services import set_tariff


def tariff(world, kind, rate, product="CU", since="05-01", **terms):
    terms |= {"product": product, "kind": kind, "effective_from": as_day(since)}
    return set_tariff(world.exchange, rate=Decimal(rate), **terms)


def skip_to(world, day):
    """Raises the bills of the months that end on the way, and runs nothing else of the day-end."""
    world.go_to(day, day_end=False)
    for last_day in missed_months(as_day(day)):
        raise_monthly_bills(SYSTEM.at_end_of(last_day))


def lines_billed(through):
    lines = StorageLine.objects.filter(bill__through=as_day(through)).order_by("basis", "first", "rate")
    return [(one.basis, f"{one.first:%m-%d}", f"{one.last:%m-%d}", str(one.quantity)) for one in lines]
