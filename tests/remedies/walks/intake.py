from decimal import Decimal

from portal.demo import goods
from portal.demo.cast import party_of
from portal.demo.inspecting import paper
from receipts.issues.from_factory import apply_to_issue
from receipts.issues.models import Issue
from receipts.reinspection.models import Reinspection
from receipts.reinspection.services import request_reinspection
from tests.remedies.walks import walk
from tests.support.arrivals import approved
from toolkit import clock
from warehouses.declarations.corrections import return_for_correction
from warehouses.declarations.extensions import ask_extension
from warehouses.declarations.models import Declaration
from warehouses.inspections.models import Inspection
from warehouses.inspections.on_arrival import inspect_arrival
from warehouses.inspections.reports import enter_report
from warehouses.inspections.services import name_inspector, object_to_inspector
from warehouses.intake.models import Arrival
from warehouses.intake.services import log_arrival, void
from warehouses.liquids.precheck import request_precheck


@walk(Declaration, Arrival, Inspection, Issue, Reinspection)
def intake(world):
    inspector = party_of(world.inspector)
    return_for_correction(world.exchange, goods.declare(world, "CU", Decimal(25)), reason="示例")
    request_reinspection(world.owner, warrants=goods.take_in(world, "RU"), inspector=inspector)
    issue = apply_to_issue(
        world.factory, facility=world.mill, product="RB", owner=party_of(world.owner), count=1
    )
    goods.see_through(world, issue, world.factory, world.owner)

    oil = approved(world, "FU", 1000)
    ask_extension(world.member, oil, through=clock.today() + 20 * clock.DAY, reason="示例")
    request_precheck(world.owner, oil, inspector=inspector)
    world.go_to("05-26")
    logged = {"quantity": Decimal(500), "arrived_on": clock.today()}
    first, second = (log_arrival(world.warehouse, oil, last=last, **logged) for last in (False, True))
    inspection = inspect_arrival(world.owner, first, inspector=inspector)
    object_to_inspector(world.warehouse, inspection, reason="示例")
    name_inspector(world.exchange, inspection, inspector=inspector)
    figures = {"weight": Decimal(500), "temperature": Decimal(40)}
    enter_report(world.inspector, inspection, result="failed", **figures, **paper(inspection))
    world.go_to("05-27")
    void(world.warehouse, second, reason="示例")
