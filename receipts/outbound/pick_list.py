"""The pick list (拣货单): what is still to leave, slot by slot."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.db.models import Count, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from receipts.outbound.models import Outbound
from receipts.outbound.picking import still_here, without_pieces
from rulebook.text import plain
from toolkit import clock
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.printing import Link, on_paper
from toolkit.web.display import as_json
from toolkit.web.facts import Grid
from toolkit.web.pages import actor_of
from toolkit.web.resources import RESOURCES
from toolkit.web.routes import endpoint, page

PICKING = (Outbound.State.APPROVED, Outbound.State.VERIFIED)
MOST_PIECES = 5000


@dataclass(frozen=True)
class PickList:
    slots: Grid
    goods: Grid
    left_off: int
    """Pieces past the limit. Asking for one slot brings them."""


def pick_list(outbound: Outbound, slot: str | None = None) -> PickList:
    here, in_bulk = still_here(outbound), without_pieces(outbound)
    if slot is not None:
        here, in_bulk = here.filter(piece__slot=slot), in_bulk.filter(slot=slot)
    totals = here.values_list("piece__slot").annotate(Count("pk"), Sum("piece__weight")).order_by()
    slots = {name: [count, weight] for name, count, weight in totals}
    left_off = max(sum(count for count, _weight in slots.values()) - MOST_PIECES, 0)
    links = here.select_related("piece", "warrant").order_by("piece__slot", "warrant", "piece")[:MOST_PIECES]
    rows: list[dict[str, Any]] = [
        {"warrant": link.warrant, "number": link.piece.number}
        | {name: getattr(link.piece, name) for name in ("slot", "code", "batch", "count", "weight")}
        for link in links
    ]
    for warrant in in_bulk.order_by("pk"):
        rest = (warrant.quantity if outbound.book.liquid else warrant.weight) - warrant.loaded
        rows.append({"slot": warrant.slot, "warrant": warrant, "weight": Decimal(plain(rest))})
        slots.setdefault(warrant.slot, [0, 0])[1] += rest
    weight = f"{_('Book weight')} ({outbound.unit})"
    return PickList(
        Grid(
            {"slot": _("Slot or tank"), "pieces": _("Pieces"), "weight": weight},
            [
                {"slot": name, "pieces": count, "weight": total}
                for name, (count, total) in sorted(slots.items())
            ],
        ),
        Grid(
            {
                "slot": _("Slot or tank"),
                "number": _("Piece"),
                "weight": weight,
                "count": _("Bags or bales"),
                "warrant": _("Warrant"),
                "batch": _("Batch"),
                "code": _("Label code"),
            },
            sorted(rows, key=itemgetter("slot")),
        ),
        left_off,
    )


def pick_list_link(outbound: Outbound) -> str:
    if outbound.state not in PICKING:
        return ""
    return Link(reverse("outbound-pick-list", args=[outbound.key]), _("View and print"))


def _asked_for(request: Any, key: str) -> tuple[Outbound, PickList]:
    outbound, slot = RESOURCES[Outbound].find(actor_of(request), key), request.GET.get("slot")
    if outbound.state not in (*PICKING, *Outbound.CONFIRMED) or not (slot or "").isprintable():
        raise Http404
    return outbound, pick_list(outbound, slot)


def telling_columns(goods: Grid) -> dict[str, Any]:
    """For paper: without those that are blank, or that count one in every piece."""
    cells = (cell for row in goods.rows for cell in row.items())
    used = {name for name, value in cells if value and (name, value) != ("count", 1)}
    return {name: label for name, label in goods.columns.items() if name in used}


def _by_slot(goods: Grid) -> list[tuple[object, str]]:
    columns = {name: label for name, label in telling_columns(goods).items() if name != "slot"}
    slots = groupby(goods.rows, itemgetter("slot"))
    return [(slot, on_paper(Grid(columns, list(rows)))) for slot, rows in slots]


@page("outbounds/<str:key>/pick-list/", name="outbound-pick-list")
@never_cache
@require_safe
def pick_list_page(request: HttpRequest, key: str) -> HttpResponse:
    outbound, found = _asked_for(request, key)
    context = {"title": _("Pick list"), "record": outbound, "found": found, "now": clock.now()}
    return render(request, "print/pick_list.html", context | {"tables": _by_slot(found.goods)})


@endpoint("outbounds/<str:key>/pick-list/", name="outbounds-pick-list")
class PickListEndpoint(APIView):
    @extend_schema(
        operation_id="outbounds_pick_list",
        summary="What is still to leave, slot by slot",
        parameters=[OpenApiParameter("slot", str)],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request, key: str) -> Response:
        _outbound, found = _asked_for(request, key)
        return Response({name: as_json(value) for name, value in vars(found).items()})
