from exchange import menus
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility
from warehouses.suspensions.models import Suspension


class Suspensions(Resource):
    model = Suspension
    columns = ("number", "facility", "goods", "stopped", "opened_on", "lifted_on", "state")
    details = ("reason",)
    filters = ("state", "product")
    search = ("number", "facility__name")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 23)
