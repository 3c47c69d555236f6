from django.utils.translation import gettext_lazy as _

from disputes.waterfall.models import Waterfall
from exchange import menus
from exchange.ledger.models import Charge
from exchange.ledger_corrections.payments import undecided_on
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.pickups.models import Pickup
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource


class Waterfalls(Resource):
    model = Waterfall
    columns = ("number", "charge", "facility", "owner", "amount", "outstanding", "opened_on", "state")
    details = ("pickup", "drawn", "advanced", "unrecovered", "balance", "undecided")
    filters = ("state",)
    search = ("number", "charge__number", "pickup__number", "owner__name")
    listed_under = {Charge: "charge", Pickup: "pickup"}
    menu = Menu(menus.DISPUTES, 50, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("undecided corrections of the charge"))
    @staticmethod
    def undecided(claim: Waterfall) -> Grid:
        return undecided_on(claim.charge)
