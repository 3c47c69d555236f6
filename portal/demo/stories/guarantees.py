from dataclasses import replace
from decimal import Decimal

from disputes.waterfall.services import advance, claim_payment, draw, factory_paid, find_unpaid
from exchange.ledger.models import Charge
from portal.demo.cast import Cast, party_of
from portal.demo.stories.factory import factory_fails
from portal.demo.stories.script import Script
from toolkit.clock import DAY, today
from warehouses.facilities.daily_capacity import apply_for_daily_capacity
from warehouses.facilities.services import add_facility, add_site, set_capacity
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import lodge_guarantee
from warehouses.guarantees.terms import set_cover_rate


def small_factory_does_not_pay(cast: Cast) -> Script:
    """Its guarantee is about to end, and is too small for the refund."""
    yield 50
    exchange = cast.exchange
    mill = add_facility(
        exchange, operator=party_of(cast.factory), code="WEST", name="示例西岭厂库", region="河北"
    )
    set_capacity(
        exchange, mill, product="RB", effective_from=today(), approved=Decimal(9000), daily=Decimal(600)
    )
    add_site(exchange, facility=mill, product="RB", code="WEST-RB", name="示例西岭厂区", notice_days=3)
    set_cover_rate(exchange, facility=mill, product="RB", effective_from=today(), rate=Decimal(500))
    guarantee = lodge_guarantee(
        exchange,
        facility=mill,
        kind=Guarantee.Kind.LETTER,
        guarantor="示例担保有限公司",
        reference="示例-002",
        amount=Decimal(450_000),
        starts_on=today(),
        ends_on=today() + 70 * DAY,
    )
    yield from factory_fails(replace(cast, mill=mill), product="RB", pickup_days_ago=24)
    yield 5
    owed = Charge.objects.filter(subject_key=mill.pickups.get().key)
    claim_payment(cast.owner, owed.get(kind="compensation"))
    claim = claim_payment(cast.owner, owed.get(kind="termination_refund"))
    factory_paid(cast.owner, claim, amount=Decimal(100_000), reference="示例")
    yield 2
    find_unpaid(exchange, claim, reason="示例：催告后仍未付清。")
    draw(exchange, claim, guarantee=guarantee, amount=guarantee.amount, reference="示例")
    advance(exchange, claim, amount=Decimal(200_000), reference="示例")


def overhaul_ahead(cast: Cast) -> Script:
    yield 1
    apply_for_daily_capacity(
        cast.factory,
        facility=cast.mill,
        product="BU",
        daily=Decimal(1500),
        effective_from=today() + 30 * DAY,
        last_day=today() + 36 * DAY,
        reason="示例：年度检修。",
    )


STORIES = (small_factory_does_not_pay, overhaul_ahead)
