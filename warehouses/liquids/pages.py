from toolkit.web.resources import Resource
from warehouses.inspections.models import Inspection
from warehouses.liquids.models import SampleFinding


class SampleFindings(Resource):
    model = SampleFinding
    columns = ("report_number", "inspection", "holds_failed", "blend_passes", "old_stock_passes", "liable")
    details = ("holds",)
    listed_under = {Inspection: "inspection"}
