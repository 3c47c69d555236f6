from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.service_charges.goods import CASES
from receipts.service_charges.models import ServiceCharge
from rulebook.working import Working
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class ServiceCharges(Resource):
    model = ServiceCharge
    columns = ("number", "kind", "owner", "product", "quantity", "amount", "opened_on", "state")
    details = ("facility", "subject_key", "goods", "note")
    joins = ("fee__charge",)
    filters = ("kind", "state", "opened_on")
    search = ("number", "subject_key", "owner__name")
    listed_under = dict.fromkeys(CASES, "subject_key")
    menu = Menu(menus.MONEY, 7, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))

    @derived(_("amount"))
    @staticmethod
    def amount(service: ServiceCharge) -> Working[Decimal] | None:
        return service.fee.charge.working if service.fee and service.fee.charge else None
