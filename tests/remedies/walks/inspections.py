from portal.demo.cast import party_of
from portal.demo.inspecting import paper
from receipts.store_inspections.models import InspectionOrder, YearlyInspection
from receipts.store_inspections.orders import order_inspection
from tests.remedies.walks import walk
from tests.support.arrivals import arrived
from tests.support.warrants import stock
from warehouses.attendance.models import Attendance
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import enter_report


@walk(Attendance, InspectionOrder, YearlyInspection)
def attendance_and_goods_in_store(world):
    arrived(world, "BU")
    stock(world, "BU")
    stock(world, "CU")
    world.go_to("05-12")
    order_inspection(
        world.exchange, facility=world.depot, product="CU", inspector=party_of(world.inspector), reason="示例"
    )
    inspection = Inspection.objects.get()
    enter_report(world.inspector, inspection, result="failed", **paper(inspection))
