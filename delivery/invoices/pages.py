from delivery.invoices.models import Invoice
from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from toolkit.db.records import Case
from toolkit.web.resources import Menu, Resource


class Invoices(Resource):
    model = Invoice
    columns = ("number", "contract", "seller", "receiver", "payment", "due_on", "state")
    details = (
        "kind",
        "subject_key",
        "buyer",
        "member",
        "quantity",
        "price",
        "due",
        "reference",
        "given_on",
        "margin",
        "margin_held",
        "margin_short",
        "late_charge",
    )
    filters = ("state", "kind", "product", "opened_on")
    search = ("number", "contract", "subject_key", "reference", "seller__name", "buyer__name")
    listed_under = {Case: "subject_key"}
    menu = Menu(menus.DELIVERY, 70, (Role.EXCHANGE, *HOLDING_ROLES))
