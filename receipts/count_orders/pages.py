from exchange import menus
from exchange.participants.access import Role
from receipts.count_orders.models import CountOrder
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility


class CountOrders(Resource):
    model = CountOrder
    columns = ("number", "facility", "product", "opened_on", "due_on", "count", "state")
    details = ("reason",)
    filters = ("state", "product")
    search = ("number", "facility__name")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.GOODS, 81, (Role.EXCHANGE, Role.WAREHOUSE))
