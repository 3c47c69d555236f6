from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.freezes.models import Freeze
from toolkit.web.resources import Menu, Resource


class Freezes(Resource):
    model = Freeze
    columns = ("number", "product", "count", "owner", "authority", "ends_on", "state")
    details = (
        "quantity",
        "facility",
        "reference",
        "recorder",
        "opened_on",
        "still_held",
        "still_queued",
        "unchecked_since",
        "confirmed_on",
        "warrant_numbers",
    )
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name", "reference")
    menu = Menu(menus.GOODS, 66, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))
