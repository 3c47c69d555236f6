from exchange import menus
from exchange.participants.access import Role
from toolkit.db.records import Case
from toolkit.web.resources import Menu, Resource
from warehouses.over_short.models import OverShort


class OverShorts(Resource):
    model = OverShort
    columns = (
        "number",
        "subject_key",
        "product",
        "direction",
        "warrant_quantity",
        "measured",
        "payment",
        "state",
    )
    details = (
        "owner",
        "facility",
        "ended_on",
        "report_on",
        "contract",
        "price_day",
        "price",
        "premium",
        "loss",
        "due",
    )
    filters = ("state", "product", "direction", "ended_on")
    search = ("number", "subject_key")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.MONEY, 45, (Role.EXCHANGE, Role.WAREHOUSE, Role.OWNER, Role.MEMBER))
