from exchange import menus
from exchange.participants.access import Role
from receipts.reinspection.models import Reinspection
from receipts.warrants.models import Warrant
from toolkit.web.resources import Menu, Resource


class Reinspections(Resource):
    model = Reinspection
    columns = ("number", "product", "quantity", "owner", "facility", "inspector", "opened_on", "state")
    details = ("warrant_numbers", "slots")
    filters = ("state", "opened_on")
    search = ("number",)
    listed_under = {Warrant: "warrants"}
    menu = Menu(menus.GOODS, 29, (Role.EXCHANGE, Role.WAREHOUSE, Role.OWNER, Role.MEMBER))
