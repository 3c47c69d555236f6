from decimal import Decimal

from disputes.losses.reporting import report_loss
from disputes.losses.ruling import rule_on_loss
from disputes.rulings.services import approve
from exchange.ledger.models import Charge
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


def reported(world, warrants, by=None):
    terms = {"warrants": warrants, "ground": "quantity", "statement": "示例：库区失火。"}
    return report_loss(by or world.warehouse, **terms).subject


def ruled(world, case, amount=None, **outcome):
    rule_on_loss(world.exchange, case, reason="示例", amount=amount and Decimal(amount), **outcome)
    approve(world.exchange2, case, ruling=case.rulings.latest("pk"))


def awards(case):
    found = Charge.objects.filter(subject_key=case.key, amount__gt=0)
    return {charge.payee.role: charge.amount for charge in found}
