from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from rulebook.working import Working
from toolkit import clock
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.declarations.capacity import free_capacity
from warehouses.declarations.models import Declaration, DeclarationTerms


class Declarations(Resource):
    model = Declaration
    columns = ("number", "product", "quantity", "owner", "facility", "opened_on", "valid_through", "state")
    details = (
        "member",
        "producer",
        "grade",
        "expected_on",
        "resubmitted_on",
        "decide_by",
        "free_capacity",
        "approved_on",
        "extension_asked",
        "arrived",
        "deposit",
        "refunded",
        "forfeited",
    )
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 20, (Role.EXCHANGE, Role.MEMBER, Role.OWNER, Role.WAREHOUSE))

    @derived(_("free capacity"))
    @staticmethod
    def free_capacity(declaration: Declaration) -> Working[Decimal] | None:
        if declaration.approved_on or declaration.state in (
            Declaration.State.REJECTED,
            Declaration.State.WITHDRAWN,
        ):
            return None
        return free_capacity(declaration.facility, declaration.product, clock.today())


class Terms(Resource):
    model = DeclarationTerms
    columns = ("product", "effective_from", "deposit_rate", "approval_days", "notice")
    filters = ("product",)
    ordering = ("product", "-effective_from")
    menu = Menu(menus.REGISTER, 38, (Role.EXCHANGE, Role.MEMBER))
