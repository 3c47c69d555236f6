from toolkit.web.resources import Resource
from warehouses.declarations.models import Declaration
from warehouses.inspections.models import Inspection
from warehouses.liquids.models import CargoSample, SampleFinding


class SampleFindings(Resource):
    model = SampleFinding
    columns = ("report_number", "inspection", "holds_failed", "blend_passes", "old_stock_passes", "liable")
    details = ("holds",)
    listed_under = {Inspection: "inspection"}


class CargoSamples(Resource):
    model = CargoSample
    columns = ("number", "vehicle", "declaration", "opened_on", "state")
    details = ("product", "owner", "facility", "reason", "findings")
    filters = ("state",)
    search = ("number", "vehicle")
    listed_under = {Declaration: "declaration"}
