from exchange import menus
from exchange.participants.access import Role
from receipts.gold.models import Invoice, Purchase
from receipts.outbound.models import Outbound
from toolkit.web.resources import Menu, Resource


class Purchases(Resource):
    model = Purchase
    columns = ("number", "buyer", "delivered_on", "reference", "quantity", "price", "remaining", "state")
    filters = ("state", "delivered_on")
    search = ("number", "reference", "buyer__name")
    menu = Menu(menus.DELIVERY, 80, (Role.EXCHANGE, Role.MEMBER, Role.OWNER))


class Invoices(Resource):
    model = Invoice
    columns = ("number", "outbound", "buyer", "quantity", "unit_price", "amount", "tax", "withdrawn_on")
    search = ("number", "outbound__number", "buyer__name")
    listed_under = {Outbound: "outbound"}
    menu = Menu(menus.DELIVERY, 81, (Role.EXCHANGE, Role.MEMBER, Role.OWNER))
