from portal.demo import outbound
from portal.demo.cast import party_of
from portal.demo.inspecting import paper
from receipts.outbound.inspection import inspect_outbound
from receipts.tanks.models import SealedSample, SpotMove
from tests.remedies.walks import walk
from tests.support.arrivals import approved
from tests.support.warrants import stock
from tests.support.world import START
from warehouses.inspections.reports import enter_report
from warehouses.liquids.cargo_samples import sample_cargo
from warehouses.liquids.models import CargoSample


@walk(CargoSample, SealedSample, SpotMove)
def tanks(world):
    sample_cargo(world.warehouse, approved(world, "BU", 100), vehicle="示A1", reason="示例")
    leaving, _password = outbound.apply(stock(world, "BU"), world.owner)
    inspection = inspect_outbound(world.owner, leaving, inspector=party_of(world.inspector))
    enter_report(world.inspector, inspection, result="failed", **paper(inspection))
    stock(world, "FU", valid_through=START)
    world.go_to("05-12")
