from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from receipts.tanks.models import SealedSample, SpotMove
from receipts.warrants.numbers import as_ranges
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.inspections.models import Inspection


class SpotMoves(Resource):
    model = SpotMove
    columns = ("number", "product", "quantity", "facility", "from_tank", "tank", "opened_on", "state")
    details = ("warrant_numbers", "moved_on")
    filters = ("state",)
    search = ("number",)
    menu = Menu(menus.GOODS, 69, (Role.EXCHANGE, Role.WAREHOUSE))

    @derived(_("warrant numbers"))
    @staticmethod
    def warrant_numbers(move: SpotMove) -> str:
        return as_ranges(move.warrants.values_list("number", flat=True))


class SealedSamples(Resource):
    model = SealedSample
    columns = ("number", "inspection", "product", "tank", "seal", "state")
    details = ("inspector", "owner", "facility", "kept_at", "result")
    filters = ("state",)
    search = ("number", "seal")
    listed_under = {Inspection: "inspection"}
    menu = Menu(menus.GOODS, 31, (Role.EXCHANGE, Role.INSPECTOR))
