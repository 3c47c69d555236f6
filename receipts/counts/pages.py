from exchange import menus
from exchange.participants.access import Role
from receipts.counts.models import Difference, StockCount
from toolkit.web.resources import Menu, Resource


class StockCounts(Resource):
    model = StockCount
    columns = ("number", "facility", "product", "reconciled_at", "warrant_count", "difference_count", "state")
    details = ("row_count", "partial", "explanation", "finding", "replaced_by")
    filters = ("state", "product", "facility")
    search = ("number",)
    menu = Menu(menus.GOODS, 80, (Role.EXCHANGE, Role.WAREHOUSE))


class Differences(Resource):
    model = Difference
    columns = (
        "kind",
        "count",
        "piece",
        "warrant",
        "booked_slot",
        "counted_slot",
        "booked_weight",
        "counted_weight",
        "row",
    )
    filters = ("kind",)
    search = ("piece", "warrant__number")
    ordering = ("-count", "pk")
    listed_under = {StockCount: "count"}
