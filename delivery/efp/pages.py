from datetime import date

from django.utils.translation import gettext_lazy as _

from delivery.efp import terms
from delivery.efp.models import DocumentEfp, Efp
from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from rulebook.errors import Refusal
from rulebook.working import Working
from toolkit.actors import SYSTEM
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource

PAYMENT_COLUMNS = {
    "quantity": _("Quantity"),
    "price": _("Price"),
    "premium": _("Premium"),
    "payment": _("Payment"),
}


def _quote(efp: Efp) -> Grid | str:
    """What the buyer would pay, or why that cannot be worked out yet."""
    try:
        sales = terms.sales_of(SYSTEM, efp, efp.held.select_related("facility", "holder"))
    except Refusal as refusal:
        return str(refusal)
    rows = [{name: getattr(sale.settlement, name) for name in PAYMENT_COLUMNS} for sale in sales]
    return Grid(PAYMENT_COLUMNS, rows)


class Efps(Resource):
    model = Efp
    columns = ("number", "contract", "count", "owner", "buyer", "price", "opened_on", "state")
    details = (
        "product",
        "facility",
        "quantity",
        "bonded",
        "route",
        "applied_on",
        "approved_on",
        "paid_on",
        "denied_on",
        "completed_on",
        "runs_out_on",
        "to_pay",
        "unpriced",
        "warrant_numbers",
    )
    filters = ("state", "product", "route", "opened_on")
    search = ("number", "contract", "owner__name", "buyer__name")
    menu = Menu(menus.DELIVERY, 50, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("runs out after"))
    @staticmethod
    def runs_out_on(efp: Efp) -> Working[date] | None:
        return terms.runs_out_on(efp) if efp.state in Efp.HOLDING and not efp.paid_on else None

    @derived(_("to pay"))
    @staticmethod
    def to_pay(efp: Efp) -> Grid | None:
        quote = _quote(efp) if efp.state in Efp.HOLDING else None
        return quote if isinstance(quote, Grid) else None

    @derived(_("not yet priced"))
    @staticmethod
    def unpriced(efp: Efp) -> str | None:
        quote = _quote(efp) if efp.state in Efp.HOLDING else None
        return quote if isinstance(quote, str) else None


class DocumentEfps(Resource):
    model = DocumentEfp
    columns = ("number", "contract", "lots", "owner", "buyer", "price", "opened_on", "state")
    details = ("product", "quantity", "goods", "documents", "applied_on", "approved_on")
    filters = ("state", "product", "opened_on")
    search = ("number", "contract", "owner__name", "buyer__name")
    menu = Menu(menus.DELIVERY, 51, (Role.EXCHANGE, *HOLDING_ROLES))
