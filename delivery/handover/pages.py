from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from delivery.handover.models import Settlement
from delivery.handover.repricing import differences_of, payment_now
from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from toolkit.db.records import Case
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource


class Settlements(Resource):
    model = Settlement
    columns = ("number", "contract", "seller", "buyer", "facility", "count", "payment", "day")
    details = (
        "kind",
        "subject_key",
        "product",
        "bonded",
        "quantity",
        "price",
        "premium",
        "working",
        "corrected_payment",
        "differences",
        "through_exchange",
        "warrant_numbers",
    )
    filters = ("kind", "product", "day")
    search = ("number", "contract", "subject_key", "seller__name", "buyer__name")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.DELIVERY, 60, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("payment as corrected"))
    @staticmethod
    def corrected_payment(settlement: Settlement) -> Decimal | None:
        now = payment_now(settlement)
        return None if now == settlement.payment else now

    @derived(_("differences"))
    @staticmethod
    def differences(settlement: Settlement) -> Grid:
        columns = {"charge": _("Charge"), "payer": _("Payer"), "amount": _("Amount"), "paid": _("Paid")}
        rows = [
            {"charge": one, "payer": one.payer, "amount": one.working, "paid": one.paid}
            for one in differences_of(settlement)
        ]
        return Grid(columns, rows)
