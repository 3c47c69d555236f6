from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from receipts.margin.models import Lodgement
from receipts.warrants.numbers import as_ranges
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Lodgements(Resource):
    model = Lodgement
    columns = ("number", "product", "count", "owner", "facility", "opened_on", "state")
    details = ("quantity", "credit", "still_held", "asked_back", "warrant_numbers")
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 64, (Role.EXCHANGE, Role.OWNER, Role.MEMBER, Role.FACTORY))

    @derived(_("release asked for"))
    @staticmethod
    def asked_back(lodgement: Lodgement) -> str:
        return as_ranges(lodgement.to_release)
