from exchange import menus
from exchange.participants.access import Role
from portal.dayend.models import ClosedDay
from toolkit.web.resources import Menu, Resource


class ClosedDays(Resource):
    model = ClosedDay
    columns = ("day", "closed_at", "seal")
    details = ("previous_seal", "seal_version")
    filters = ("day",)
    ordering = ("-day",)
    menu = Menu(menus.MARKET, 90, (Role.EXCHANGE,))
