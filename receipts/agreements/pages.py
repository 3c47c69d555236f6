from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.agreements.models import Agreement, ExpiredLot, Hearing
from receipts.pickups.models import Pickup
from receipts.scheduling.plans import as_grid
from receipts.warrants.numbers import as_ranges
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource


class Agreements(Resource):
    model = Agreement
    columns = ("number", "pickup", "kind", "proposer", "respondent", "opened_on", "state")
    details = (
        "terms",
        "late_fee",
        "lapse_fee",
        "compensation",
        "termination_refund",
        "ending",
        "agreed_on",
        "daily_plan",
    )
    filters = ("state", "kind", "opened_on")
    search = ("number", "pickup__number")
    listed_under = {Pickup: "pickup"}
    menu = Menu(menus.GOODS, 53, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("daily plan"))
    @staticmethod
    def daily_plan(agreement: Agreement) -> Grid:
        return as_grid(agreement.plan)


class Hearings(Resource):
    model = Hearing
    columns = ("number", "pickup", "opened_on", "state")
    details = ("owner_says", "factory_says", "decision", "ended_on")
    filters = ("state", "opened_on")
    search = ("number", "pickup__number")
    listed_under = {Pickup: "pickup"}
    menu = Menu(menus.GOODS, 54, (Role.EXCHANGE,))


class ExpiredLots(Resource):
    model = ExpiredLot
    columns = ("number", "product", "quantity", "owner", "facility", "opened_on", "state")
    details = ("warrant_numbers",)
    filters = ("state", "product")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 55, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("warrant numbers"))
    @staticmethod
    def warrant_numbers(lot: ExpiredLot) -> str:
        return as_ranges(lot.warrants.values_list("number", flat=True))
