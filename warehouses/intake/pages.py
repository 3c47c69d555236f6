from exchange import menus
from exchange.participants.access import Role
from toolkit.web.resources import Menu, Resource
from warehouses.declarations.models import Declaration
from warehouses.goods import GOODS_FIELDS
from warehouses.intake.models import Arrival


class Arrivals(Resource):
    model = Arrival
    columns = ("number", "declaration", "product", "quantity", "owner", "facility", "arrived_on", "state")
    details = (*GOODS_FIELDS, "slot")
    filters = ("state", "product", "arrived_on")
    search = ("number", "declaration__number")
    listed_under = {Declaration: "declaration"}
    menu = Menu(menus.GOODS, 25, (Role.EXCHANGE, Role.WAREHOUSE))
