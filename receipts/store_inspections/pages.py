from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from receipts.store_inspections.models import InspectionOrder, YearlyInspection
from receipts.store_inspections.yearly import uninspected
from receipts.warrants.numbers import as_ranges
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility


class InspectionOrders(Resource):
    model = InspectionOrder
    columns = ("number", "facility", "product", "slot", "inspector", "opened_on", "reported_on", "state")
    details = ("reason", "warrant_numbers")
    filters = ("state", "product", "opened_on")
    search = ("number", "slot")
    listed_under = {Facility: "facility"}
    menu = Menu(menus.GOODS, 30, (Role.EXCHANGE, Role.WAREHOUSE))

    @derived(_("reason"))
    @staticmethod
    def reason(order: InspectionOrder) -> str:
        return str(order.own_reason or order.reason)

    @derived(_("live warrants on these goods"))
    @staticmethod
    def warrant_numbers(order: InspectionOrder) -> str:
        return as_ranges(order.warrants.values_list("number", flat=True))


class YearlyInspections(Resource):
    model = YearlyInspection
    columns = ("number", "facility", "product", "last_day", "state")
    details = ("tanks",)
    filters = ("state",)
    search = ("number",)
    listed_under = {Facility: "facility"}
    menu = Menu(menus.GOODS, 31, (Role.EXCHANGE,))

    @derived(_("tanks still to inspect"))
    @staticmethod
    def tanks(duty: YearlyInspection) -> str:
        return ", ".join(uninspected(duty)) if duty.state == YearlyInspection.State.DUE else ""
