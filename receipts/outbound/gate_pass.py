"""The gate pass (出门证) of one load."""

from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from receipts.outbound.confirmation import id_ending
from receipts.outbound.models import OutboundLoad
from receipts.outbound.pick_list import telling_columns
from toolkit import clock
from toolkit.printing import Link, facts_of, on_paper
from toolkit.web.facts import Grid
from toolkit.web.pages import actor_of
from toolkit.web.resources import RESOURCES
from toolkit.web.routes import page

MOST_PIECES = 1000
"""A release of more is shown warrant by warrant."""


def gate_pass_link(load: OutboundLoad) -> str:
    return Link(reverse("gate-pass", args=[load.key]), _("View and print"))


def goods_on(load: OutboundLoad) -> Grid:
    weight = f"{_('Book weight')} ({load.unit})"
    if load.lines.count() > MOST_PIECES:
        totals = load.lines.values_list("warrant__number").annotate(Count("piece"), Sum("weight"))
        headings = {"warrant": _("Warrant"), "pieces": _("Pieces"), "weight": weight}
        return Grid(headings, [dict(zip(headings, row, strict=True)) for row in totals.order_by("warrant")])
    columns = {
        "number": _("Piece"),
        "weight": weight,
        "count": _("Bags or bales"),
        "warrant": _("Warrant"),
        "slot": _("Slot or tank"),
        "batch": _("Batch"),
    }
    rows = [
        {
            "number": line.piece.number if line.piece else None,
            "weight": line.weight,
            "count": line.piece.count if line.piece else None,
            "warrant": line.warrant,
            "slot": (line.piece or line.warrant).slot,
            "batch": line.piece.batch if line.piece else None,
        }
        for line in load.lines.select_related("piece", "warrant").order_by("pk")
    ]
    return Grid(columns, rows)


@page("outbound-loads/<str:key>/gate-pass/", name="gate-pass")
@never_cache
@require_safe
def gate_pass_page(request: HttpRequest, key: str) -> HttpResponse:
    load = RESOURCES[OutboundLoad].find(actor_of(request), key)
    outbound, goods = load.outbound, goods_on(load)
    goods = Grid(telling_columns(goods), goods.rows)
    context = {
        "title": _("Gate pass"),
        "record": load,
        "caution": _("Void: this pass lets nothing out.") if load.state == load.State.VOID else "",
        "facts": [
            *facts_of(load, ("vehicle", "driver", "mode", "day", "weight")),
            *([(f"{_('Scale weight')} ({load.unit})", on_paper(load.on_scale))] if load.on_scale else []),
            *facts_of(load, ("ticket", "gross", "tare", "temperature")),
            *facts_of(outbound, ("product", "owner", "facility")),
            *facts_of(load, ("outbound",)),
            (_("Collector"), f"{outbound.collector} ({id_ending(outbound)})"),
        ],
        "tables": [(f"{_('Goods')} ({len(goods.rows)})", on_paper(goods))] if goods.rows else [],
        "signatures": [(_("For the warehouse"), load.released_by), (_("Driver"), ""), (_("At the gate"), "")],
        "note": _("Good for this vehicle, on this day, once."),
        "now": clock.now(),
    }
    return render(request, "print/record.html", context)
