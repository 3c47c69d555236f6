from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.outbound.confirmation import confirmation_link, id_ending
from receipts.outbound.gate_pass import gate_pass_link, goods_on
from receipts.outbound.models import Outbound, OutboundLoad
from receipts.outbound.pick_list import pick_list_link
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Outbounds(Resource):
    model = Outbound
    columns = ("number", "product", "count", "quantity", "facility", "owner", "opened_on", "state")
    details = (
        "confirmation",
        "pick_list",
        "left_so_far",
        "warrant_numbers",
        "method",
        "agent",
        "ship_to",
        "collector",
        "collector_id_ending",
        "phone",
        "wrong_tries",
        "planned_on",
        "small_lot_agreed",
        "region",
        "general_taxpayer",
        "notified_on",
        "shipping_day",
        "restored_on",
        "checked_on",
        "stop_asked_on",
        "leeway",
        "handed_over_on",
        "recorded_on",
        "vehicles",
        "scale_weight",
        "weight",
        "weighing",
        "temperature",
        "inspected",
        "reported_on",
        "objection",
        "released_by",
        "signed_by",
        "signed_on",
        "remarks",
    )
    filters = ("state", "product", "handed_over_on")
    search = ("number", "owner__name", "collector")
    menu = Menu(menus.GOODS, 45, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))

    confirmation = derived(_("outbound confirmation"))(confirmation_link)
    collector_id_ending = derived(_("collector's ID number"))(id_ending)
    pick_list = derived(_("pick list"))(pick_list_link)

    @derived(_("left so far"))
    @staticmethod
    def left_so_far(outbound: Outbound) -> Decimal | None:
        return outbound.weight_gone or None if outbound.state in Outbound.HOLDING else None


class OutboundLoads(Resource):
    model = OutboundLoad
    columns = ("number", "outbound", "day", "vehicle", "weight", "state")
    details = (
        "gate_pass",
        "driver",
        "mode",
        "on_scale",
        "scale_agreed",
        "scale_denied",
        "ticket",
        "gross",
        "tare",
        "net",
        "temperature",
        "released_by",
        "goods",
    )
    filters = ("outbound", "day", "state")
    search = ("number", "vehicle", "ticket", "outbound__number")
    listed_under = {Outbound: "outbound"}
    template = "outbound/load.html"

    gate_pass = derived(_("gate pass"))(gate_pass_link)
    goods = derived(_("goods"))(goods_on)
