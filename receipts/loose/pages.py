"""Loose goods by warehouse, owner and product, with what can be done about them."""

from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from exchange.products import ProductField, product_label
from receipts.loose.moving import move_loose
from receipts.loose.stock import totals
from receipts.removals.services import apply_for_removal
from rulebook.catalog import versions
from toolkit.actors import Actor
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, RecordField
from toolkit.web.action_page import action_page
from toolkit.web.display import as_json
from toolkit.web.pages import actor_of
from toolkit.web.resources import Menu
from toolkit.web.routes import endpoint, page
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece


class FilterForm(ActionForm):
    facility = RecordField(Facility, label=_("Warehouse"), required=False, empty_label=_("All"))
    product = ProductField(required=False)
    owner = CodeField(label=_("Owner's code"), required=False)

    def prepare(self) -> None:
        self.choices_of("facility").narrow(kind=Facility.Kind.WAREHOUSE)


def _holdings(actor: Actor, *, facility: Facility | None, product: str, owner: str) -> list[dict[str, Any]]:
    asked = {"facility": facility, "product": product, "owner__code": owner}
    rows = totals(actor, **{name: value for name, value in asked.items() if value})
    holdings = []
    for (place, holder, code), alike in groupby(rows, itemgetter("facility__code", "owner__code", "product")):
        found = list(alike)
        lines = [
            {
                "standing": Piece.Standing(row["standing"]),
                "set_aside_for": row["claim_key"] or None,
                "slot": row["slot"],
                "pieces": row["pieces"],
                "weight": row["total"],
            }
            for row in found
        ]
        free = [line for line in lines if not line["set_aside_for"]]
        holdings.append(
            {
                "facility": place,
                "facility_name": found[0]["facility__name"],
                "owner": holder,
                "owner_name": found[0]["owner__name"],
                "product": code,
                "product_name": product_label(code),
                "unit": versions(code)[-1].unit,
                "pieces": sum(line["pieces"] for line in lines),
                "weight": sum((line["weight"] for line in lines), Decimal(0)),
                "free_pieces": sum(line["pieces"] for line in free),
                "free_weight": sum((line["weight"] for line in free), Decimal(0)),
                "lines": lines,
            }
        )
    return holdings


@page(
    "loose-goods/",
    name="loose-goods",
    title=_("Loose goods"),
    menu=Menu(menus.GOODS, 16, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES)),
)
@require_safe
def loose_goods_page(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = FilterForm(request.GET, actor=actor)
    context = {
        "form": form,
        "holdings": _holdings(actor, **form.cleaned_data) if form.is_valid() else [],
        "keeps": move_loose.is_offered(actor),
        "owns": apply_for_removal.is_offered(actor),
    }
    return render(request, "loose/holdings.html", context)


@page("pieces/move-loose/", name="move-loose")
def move_page(request: HttpRequest) -> HttpResponse:
    return action_page(request, move_loose, return_to=reverse("loose-goods"))


def _as_json(facts: dict[str, Any]) -> dict[str, Any]:
    return {
        name: list(map(_as_json, value)) if name == "lines" else as_json(value)
        for name, value in facts.items()
    }


@endpoint("loose-goods/", name="loose-goods")
class LooseGoodsEndpoint(APIView):
    @extend_schema(
        operation_id="loose_goods",
        summary="Loose goods by warehouse, owner and product, with a line for each standing and slot",
        parameters=[OpenApiParameter(name, str) for name in FilterForm.base_fields],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        holdings = _holdings(actor, **FilterForm(request.query_params, actor=actor).inputs())
        return Response({"results": list(map(_as_json, holdings))})
