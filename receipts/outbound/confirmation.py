"""The outbound confirmation (出库确认单), printed in two copies."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from receipts.outbound.models import Outbound
from receipts.outbound.settlement import charges_of
from rulebook.intake.namesakes import names_apart
from toolkit.printing import Link
from toolkit.web.pages import actor_of
from toolkit.web.resources import RESOURCES
from toolkit.web.routes import page
from warehouses.pieces.models import Piece

SHOWN_DIGITS = 4


def confirmation_link(outbound: Outbound) -> str:
    if outbound.state not in Outbound.CONFIRMED:
        return ""
    return Link(reverse("outbound-confirmation", args=[outbound.key]), _("Print both copies"))


def id_ending(outbound: Outbound) -> str:
    return f"…{outbound.collector_id[-SHOWN_DIGITS:]}"


@page("outbounds/<str:key>/confirmation/", name="outbound-confirmation")
@require_safe
def confirmation_page(request: HttpRequest, key: str) -> HttpResponse:
    actor = actor_of(request)
    outbound = RESOURCES[Outbound].find(actor, key)
    if outbound.state not in Outbound.CONFIRMED:
        raise Http404
    book = outbound.book
    bars = Piece.objects.filter(warrants__warrant__in=outbound.lines.values("warrant")).order_by("pk")
    listed = list(bars) if book.bullion else []
    page = {
        "title": _("Standard warrant outbound confirmation"),
        "record": outbound,
        "outbound": outbound,
        "id_ending": id_ending(outbound),
        "lines": list(outbound.lines.select_related("warrant").order_by("warrant")),
        "loads": list(outbound.loads_gone),
        "bars": list(zip(listed, names_apart(listed), strict=True)),
        "charges": list(charges_of(actor, outbound)),
        "source": book.cite(book.warehouse.outbound_confirmation, readings=("R19",)),
        "copies": (_("Owner's copy"), _("Warehouse's copy")),
    }
    return render(request, "print/outbound.html", page)
