from exchange import menus
from exchange.participants.access import OPERATING_ROLES, Role
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility
from warehouses.insurance.models import Policy


class Policies(Resource):
    model = Policy
    columns = ("number", "facility", "insurer", "amount", "insured_goods", "starts_on", "ends_on", "state")
    details = ("reference", "opened_on")
    filters = ("state", "ends_on")
    search = ("number", "insurer", "reference", "facility__name")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.REGISTER, 22, (Role.EXCHANGE, *OPERATING_ROLES))
