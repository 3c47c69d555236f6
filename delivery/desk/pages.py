from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from delivery.desk import overview
from delivery.desk.checking import check_positions
from delivery.desk.forms import BoardForm, CheckForm, contract_or_404
from delivery.desk.models import RateNotice
from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from exchange.products import product_label
from rulebook.text import plain
from toolkit.web.pages import actor_of
from toolkit.web.paging import PAGE_SIZE
from toolkit.web.resources import Menu, Resource
from toolkit.web.routes import page


class RateNotices(Resource):
    model = RateNotice
    columns = (
        "product",
        "contract",
        "kind",
        "figure",
        "effective_from",
        "effective_through",
        "reference",
        "state",
    )
    details = ("measure", "entered_on", "withdrawn_on")
    filters = ("product", "kind", "state")
    search = ("contract", "reference")
    ordering = ("-effective_from", "-pk")
    menu = Menu(menus.MARKET, 25)


@page("desk/", name="desk", title=_("Contract desk"), menu=Menu(menus.DELIVERY, 70))
@require_safe
def board_page(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = BoardForm(request.GET, actor=actor)
    rows = overview.board(actor.day, **form.cleaned_data) if form.is_valid() else []
    rows.sort(key=lambda row: row["last_trading_day"].value)
    session, previous = overview.price_days(actor.day)
    shown = Paginator([_in_percent(row) for row in rows], PAGE_SIZE).get_page(request.GET.get("page"))
    return render(
        request, "desk/board.html", {"form": form, "page": shown, "rates_on": session, "settled_on": previous}
    )


@page("desk/<str:code>/", name="desk-contract")
@require_safe
def contract_page(request: HttpRequest, code: str) -> HttpResponse:
    actor, contract = actor_of(request), contract_or_404(code)
    context = _in_percent(overview.sheet(contract, actor.day))
    notices = RateNotice.known().filter(product=contract.product, contract__in=("", contract.code))
    context |= {
        "product_name": product_label(contract.product),
        "limits": [
            (RateNotice.Kind(kind).label, context[kind])
            for kind in RateNotice.Kind.values
            if kind not in RateNotice.PERCENTAGES
        ],
        "notices": notices.exclude(effective_through__lt=actor.day).reverse()[:10],
        "holds": actor.role in (Role.EXCHANGE, *HOLDING_ROLES),
    }
    return render(request, "desk/contract.html", context)


@page(
    "position-check/",
    name="position-check",
    title=_("Position check"),
    menu=Menu(menus.DELIVERY, 72, (Role.EXCHANGE, *HOLDING_ROLES)),
)
@require_safe
def check_page(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = CheckForm(request.GET, actor=actor)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        report = check_positions(actor, **form.cleaned_data)
        shown = Paginator(report.findings, PAGE_SIZE).get_page(request.GET.get("page"))
        context |= {"report": report, "page": shown}
    return render(request, "desk/check.html", context)


def _in_percent(terms: dict[str, Any]) -> dict[str, Any]:
    def percent(rate: Decimal) -> str:
        return f"{plain(rate * 100)}%"

    if not terms["trading"]:
        return terms
    margin = terms["margin"]
    return terms | {"margin": replace(margin, value=percent(margin.value)), "band": percent(terms["band"])}
