from django.utils.translation import gettext_lazy as _

from delivery.positions.models import Position
from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource


class Positions(Resource):
    model = Position
    columns = ("contract", "day", "participant", "purpose", "long_lots", "short_lots")
    details = ("product", "source", "versions")
    filters = ("product", "day", "contract", "purpose")
    search = ("contract", "participant__code", "participant__name")
    ordering = ("-day", "contract", "participant__code", "purpose")
    menu = Menu(menus.MARKET, 30, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("history"))
    @staticmethod
    def versions(position: Position) -> Grid:
        columns = {
            "history_date": _("Recorded at"),
            "long_lots": _("Long lots"),
            "short_lots": _("Short lots"),
            "source": _("Source file"),
        }
        return Grid(columns, list(position.history.order_by("history_id").values(*columns)))
