from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, THE_FACILITY, Role
from receipts.service_charges.goods import CASES
from receipts.service_charges.models import KINDS, ServiceCharge
from receipts.service_charges.services import charge_service
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.web.facts import derived
from toolkit.web.links import PageLink, links_on
from toolkit.web.resources import Menu, Resource, action_url
from warehouses.tariffs.models import Tariff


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


def _charge_link(actor: Actor, case: Any) -> Iterator[PageLink]:
    if THE_FACILITY.includes(actor, case) and _has_services(case.product):
        yield charge_service.label, f"{action_url(charge_service)}?case={case.key}"


def _has_services(product: str) -> bool:
    return Tariff.known().filter(product=product, kind__in=[kind for kind, _label in KINDS]).exists()


for _model in CASES:
    links_on(_model)(_charge_link)
