from delivery.handover.models import Settlement
from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from toolkit.db.records import Case
from toolkit.web.resources import Menu, Resource


class Settlements(Resource):
    model = Settlement
    columns = ("number", "contract", "seller", "buyer", "facility", "count", "payment", "day")
    details = (
        "kind",
        "subject_key",
        "product",
        "bonded",
        "quantity",
        "price",
        "premium",
        "working",
        "through_exchange",
        "warrant_numbers",
    )
    filters = ("kind", "product", "day")
    search = ("number", "contract", "subject_key", "seller__name", "buyer__name")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.DELIVERY, 60, (Role.EXCHANGE, *HOLDING_ROLES))
