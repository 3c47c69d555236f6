from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from receipts.gold.models import Invoice, OverShortInvoice, Purchase
from receipts.gold.provenance import Route, tenures
from receipts.outbound.models import Outbound
from receipts.warrants.models import State, Warrant
from receipts.warrants.numbers import as_ranges
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.over_short.models import OverShort


class Purchases(Resource):
    model = Purchase
    columns = ("number", "buyer", "delivered_on", "reference", "quantity", "price", "remaining", "state")
    details = ("named_warrants", "held_through_delivery")
    filters = ("state", "delivered_on")
    search = ("number", "reference", "buyer__name")
    menu = Menu(menus.DELIVERY, 80, (Role.EXCHANGE, Role.MEMBER, Role.OWNER))

    @derived(_("warrants named"))
    @staticmethod
    def named_warrants(purchase: Purchase) -> str:
        return as_ranges(purchase.named.values_list("warrant__number", flat=True))

    @derived(_("all that the buyer holds through deliveries"))
    @staticmethod
    def held_through_delivery(purchase: Purchase) -> str:
        live = Warrant.objects.filter(holder=purchase.buyer_id, product=purchase.product, state=State.LIVE)
        held = tenures(purchase.buyer_id, live)
        return as_ranges(one.warrant.number for one in held if one.route == Route.DELIVERY)


class Invoices(Resource):
    model = Invoice
    columns = ("number", "outbound", "buyer", "quantity", "unit_price", "amount", "tax", "withdrawn_on")
    search = ("number", "outbound__number", "buyer__name")
    listed_under = {Outbound: "outbound"}
    menu = Menu(menus.DELIVERY, 81, (Role.EXCHANGE, Role.MEMBER, Role.OWNER))


class OverShortInvoices(Resource):
    model = OverShortInvoice
    columns = ("number", "over_short", "owner", "kind", "amount", "state")
    details = ("invoice_number", "given_on")
    filters = ("state", "kind")
    search = ("number", "invoice_number", "owner__name")
    listed_under = {OverShort: "over_short"}
    menu = Menu(menus.DELIVERY, 82, (Role.EXCHANGE, Role.MEMBER, Role.OWNER))
