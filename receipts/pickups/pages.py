from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.pickups.assessment import facts_of
from receipts.pickups.models import Pickup, Shipment
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource

SHOWN_DIGITS = 4


class Pickups(Resource):
    model = Pickup
    columns = ("number", "product", "quantity", "owner", "facility", "pickup_day", "state")
    details = (
        "site",
        "method",
        "collector",
        "collector_id_ending",
        "phone",
        "opened_on",
        "answer_by",
        "agreed_on",
        "window_end",
        "arrived_on",
        "termination_lodged_on",
        "awaited_price",
        "plan",
    )
    filters = ("state", "product", "pickup_day")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 50, (Role.EXCHANGE, *HOLDING_ROLES))

    @derived(_("collector's ID number"))
    @staticmethod
    def collector_id_ending(pickup: Pickup) -> str:
        return f"…{pickup.collector_id[-SHOWN_DIGITS:]}"

    @derived(_("plan and shipments"))
    @staticmethod
    def plan(pickup: Pickup) -> Grid:
        facts, rows, behind = facts_of(pickup), [], Decimal(0)
        for day in sorted({*facts.plan, *facts.shipments}):
            behind += facts.plan.get(day, 0) - facts.shipments.get(day, 0)
            rows.append(
                {
                    "day": day,
                    "planned": facts.plan.get(day),
                    "shipped": facts.shipments.get(day),
                    "left": behind,
                }
            )
        columns = {
            "day": _("Day"),
            "planned": _("Planned (t)"),
            "shipped": _("Shipped (t)"),
            "left": _("Due, not shipped (t)"),
        }
        return Grid(columns, rows)


class Shipments(Resource):
    model = Shipment
    columns = ("number", "pickup", "day", "quantity", "counted", "vehicle")
    details = ("product", "warrants")
    filters = ("day",)
    search = ("number", "pickup__number", "vehicle")
    listed_under = {Pickup: "pickup"}

    @derived(_("warrants served"))
    @staticmethod
    def warrants(shipment: Shipment) -> Grid:
        lines = shipment.lines.select_related("warrant").order_by("pk")
        rows = [{"warrant": line.warrant, "quantity": line.quantity} for line in lines]
        return Grid({"warrant": _("Warrant"), "quantity": _("Weight (t)")}, rows)
