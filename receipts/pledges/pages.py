from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.pledges.models import Pledge
from receipts.warrants.numbers import as_ranges
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Pledges(Resource):
    model = Pledge
    columns = ("number", "product", "count", "owner", "bank", "facility", "opened_on", "state")
    details = (
        "quantity",
        "reference",
        "secured",
        "still_held",
        "recipient",
        "enforcing_on",
        "asked_back",
        "release_refused",
        "warrant_numbers",
    )
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name", "reference")
    menu = Menu(menus.GOODS, 62, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))

    @derived(_("enforcement applied for on"))
    @staticmethod
    def enforcing_on(pledge: Pledge) -> str:
        return as_ranges(pledge.to_enforce)

    @derived(_("release asked for"))
    @staticmethod
    def asked_back(pledge: Pledge) -> str:
        return as_ranges(pledge.to_release)
