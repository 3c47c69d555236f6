"""Invoices from the owner to the second owner, and the hours of their days."""

from datetime import datetime, time
from decimal import Decimal

from delivery.invoices.models import Invoice
from exchange.ledger.models import Purse
from exchange.ledger.reserves import pay_in
from portal.demo.cast import party_of
from tests.support.channels import path_of
from tests.support.efp import completed, delivered
from tests.support.parties import change
from tests.support.warrants import stock
from tests.support.world import as_day
from toolkit import clock


def at(world, day, hour, minute=0):
    """With no day-end: a record runs its own missed nights when it is next touched."""
    world.traveller.move_to(datetime.combine(as_day(day), time(hour, minute), clock.ZONE))


def after_efp(portal, world, product, price=1000):
    """Settled on Monday 11 May."""
    completed(portal, stock(world, product, bonded=product == "FU"), price=price)
    return path_of(Invoice.objects.latest("pk"))


def after_delivery(world, product, day="05-18"):
    """Of the May contract, at 1,000 CNY a unit."""
    world.go_to(day, day_end=False)
    delivered(world, stock(world, product))
    return path_of(Invoice.objects.latest("pk"))


def held(world):
    return world.balance(world.member, Purse.HELD)


def buyers_own_member(world):
    member = world.stranger("member")
    pay_in(world.exchange, participant=party_of(member), amount=Decimal(1_000_000), reference="示例")
    change(world, "C002", member=party_of(member))
    return member
