from exchange import menus
from exchange.participants.access import Role
from receipts.changes.models import Change
from toolkit.web.resources import Menu, Resource


class Changes(Resource):
    model = Change
    columns = ("number", "product", "count", "owner", "facility", "opened_on", "state")
    details = (
        "quantity",
        "slot",
        "producer",
        "brand",
        "grade",
        "size",
        "goods_date",
        "reason",
        "warrant_numbers",
    )
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 68, (Role.EXCHANGE, Role.WAREHOUSE, Role.FACTORY))
