"""Quality limits, a certified weight, the owner's attendance, and an inspection of goods in store."""

from decimal import Decimal
from typing import Any

from portal.demo import goods, trucks
from portal.demo.cast import Cast, party_of
from portal.demo.inspecting import paper
from portal.demo.stories.script import Script, tonnes
from receipts.store_inspections.orders import order_inspection
from toolkit import clock
from toolkit.db.records import about
from warehouses.attendance.services import attend, witness
from warehouses.cutting.shared_lots import inspect_lots
from warehouses.declarations.services import approve
from warehouses.inspections.limits import set_limit
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import enter_report

MADE_UP = "示例标准（虚构数值）"
STRENGTH, DIRT = "示例抗张指数", "示例尘埃度"


def pulp_is_lighter_than_listed(cast: Cast) -> Script:
    """Its bales are booked at the inspector's weight, and its values are within the made-up limits."""
    yield 2
    terms: dict[str, Any] = {"product": "SP", "effective_from": clock.today(), "standard": MADE_UP}
    set_limit(cast.exchange, **terms, indicator=STRENGTH, measured_in="N·m/g", minimum=Decimal(70))
    set_limit(cast.exchange, **terms, indicator=DIRT, measured_in="mm²/kg", maximum=Decimal(12))
    declaration = goods.declare(cast, "SP", tonnes(20))
    approve(cast.exchange, declaration)
    trucks.truck_in(cast, declaration, range(1, 11))
    inspect_lots(cast.warehouse, declaration, inspector=party_of(cast.inspector))
    lot = Inspection.objects.get(**about(declaration))
    values = [{"indicator": STRENGTH, "value": Decimal("86.5")}, {"indicator": DIRT, "value": Decimal(4)}]
    enter_report(cast.inspector, lot, result="passed", weight=tonnes("19.62"), values=values, **paper(lot))


def owner_watches_bitumen_come_in(cast: Cast) -> Script:
    """Its first tanker, that is. Of today's the warehouse saw nobody, and the owner has yet to answer."""
    yield 1
    declaration = goods.declare(cast, "BU", tonnes(100))
    approve(cast.exchange, declaration)
    first = trucks.truck_in(cast, declaration, tonnes("32.4"))
    attend(cast.owner, first.attendances.get(), person="示例监收人")
    yield 0
    witness(cast.warehouse, trucks.truck_in(cast, declaration, tonnes("31.8")).attendances.get())


def exchange_has_rubber_inspected(cast: Cast) -> Script:
    yield 0
    trucks.take_in(cast, "BR")
    order_inspection(
        cast.exchange,
        facility=cast.depot,
        product="BR",
        inspector=party_of(cast.inspector),
        reason="示例：雨季后抽检。",
    )


STORIES = (pulp_is_lighter_than_listed, owner_watches_bitumen_come_in, exchange_has_rubber_inspected)
