from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.outbound.confirmation import id_ending
from receipts.removals.models import Removal, RemovalLoad, RemovalPiece
from toolkit import clock
from toolkit.printing import Link, facts_of, on_paper
from toolkit.web.facts import Grid, derived
from toolkit.web.pages import actor_of
from toolkit.web.resources import RESOURCES, Menu, Resource
from toolkit.web.routes import page

TRUCK = ("vehicle", "driver", "mode", "day", "weight", "ticket", "gross", "tare", "net")


class Removals(Resource):
    model = Removal
    columns = ("number", "product", "count", "quantity", "facility", "owner", "opened_on", "state")
    details = ("taken", "collector", "collector_id_ending", "phone", "wrong_tries")
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name", "collector")
    menu = Menu(menus.GOODS, 46, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))

    collector_id_ending = derived(_("collector's ID number"))(id_ending)


class RemovalLoads(Resource):
    model = RemovalLoad
    columns = ("number", "removal", "day", "vehicle", "weight", "state")
    details = ("gate_pass", "driver", "mode", "ticket", "gross", "tare", "net", "released_by")
    filters = ("removal", "day", "state")
    search = ("number", "vehicle", "ticket", "removal__number")
    listed_under = {Removal: "removal"}
    template = "loose/load.html"

    @derived(_("gate pass"))
    @staticmethod
    def gate_pass(load: RemovalLoad) -> str:
        return Link(reverse("removal-gate-pass", args=[load.key]), _("View and print"))


class RemovalPieces(Resource):
    model = RemovalPiece
    columns = ("number", "code", "slot", "weight", "removal", "load")
    details = ("piece",)
    joins = ("piece",)
    search = ("piece__number", "piece__slot")
    ordering = ("-removal", "piece__slot", "pk")
    listed_under = {Removal: "removal", RemovalLoad: "load"}

    @derived(_("piece number"))
    @staticmethod
    def number(line: RemovalPiece) -> str:
        return line.piece.number

    @derived(_("label code"))
    @staticmethod
    def code(line: RemovalPiece) -> str:
        return line.piece.code

    @derived(_("slot"))
    @staticmethod
    def slot(line: RemovalPiece) -> str:
        return line.piece.slot

    @derived(_("weight"))
    @staticmethod
    def weight(line: RemovalPiece) -> Decimal:
        return line.piece.weight


def _goods_on(load: RemovalLoad) -> Grid:
    columns: dict[str, Any] = {
        "number": _("Piece"),
        "weight": f"{_('Book weight')} ({load.unit})",
        "batch": _("Batch"),
        "slot": _("Slot"),
    }
    return Grid(columns, [vars(line.piece) for line in load.lines.select_related("piece").order_by("pk")])


@page("removal-loads/<str:key>/gate-pass/", name="removal-gate-pass")
@never_cache
@require_safe
def gate_pass_page(request: HttpRequest, key: str) -> HttpResponse:
    load = RESOURCES[RemovalLoad].find(actor_of(request), key)
    removal, goods = load.removal, _goods_on(load)
    context: dict[str, Any] = {
        "title": _("Gate pass"),
        "record": load,
        "caution": _("Void: this pass lets nothing out.") if load.state == load.State.VOID else "",
        "facts": [
            *facts_of(load, TRUCK),
            *facts_of(removal, ("product", "owner", "facility")),
            *facts_of(load, ("removal",)),
            (_("Collector"), f"{removal.collector} ({id_ending(removal)})"),
        ],
        "tables": [(f"{_('Loose goods')} ({len(goods.rows)})", on_paper(goods))] if goods.rows else [],
        "signatures": [(_("For the warehouse"), load.released_by), (_("Driver"), ""), (_("At the gate"), "")],
        "note": _("Good for this vehicle, on this day, once."),
        "now": clock.now(),
    }
    return render(request, "print/record.html", context)
