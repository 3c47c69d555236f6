from exchange import menus
from exchange.participants.access import OPERATING_ROLES, Role
from exchange.participants.models import Participant
from toolkit.web.resources import Menu, Resource
from warehouses.keeper_seals.models import KeeperSeal


class KeeperSeals(Resource):
    model = KeeperSeal
    columns = ("number", "keeper", "set_on", "retired_on", "state")
    filters = ("state",)
    search = ("number", "keeper__name")
    listed_under = {Participant: "keeper"}
    menu = Menu(menus.REGISTER, 22, (Role.EXCHANGE, *OPERATING_ROLES))
    template = "warrants/keeper_seal.html"
