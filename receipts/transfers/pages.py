from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.transfers.models import Transfer
from toolkit.web.resources import Menu, Resource


class Transfers(Resource):
    model = Transfer
    columns = ("number", "product", "count", "owner", "buyer", "facility", "opened_on", "state")
    details = ("quantity", "price", "paid_on", "denied_on", "completed_on", "warrant_numbers")
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name", "buyer__name")
    menu = Menu(menus.GOODS, 20, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))
