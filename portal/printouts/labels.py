"""Labels for pieces, and cards for stacks. They hang where anyone can read them, so none names an owner."""

from collections.abc import Callable, Iterator
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from portal.printouts.bar_codes import bar_code
from portal.printouts.stack_cards import described, slot_card, warrant_card
from receipts.warrants.models import Warrant
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.records import Record
from toolkit.web.links import PageLink, links_on
from toolkit.web.pages import actor_of
from toolkit.web.resources import RESOURCES
from toolkit.web.routes import page
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece
from warehouses.pieces.stacks import in_stack, warrant_code

LABELS_A_PAGE = 200
CARDS_A_PAGE = 20
# Three dots of a 203 dpi label printer.
MODULE_MM = 0.375

Contents = Callable[[HttpRequest, Any, QuerySet[Piece]], HttpResponse]


def _pieces_of(actor: Actor, record: Record) -> QuerySet[Piece]:
    if isinstance(record, Warrant):
        which = in_stack(warrant_code(record.pk))
    else:
        which = Q(arrival=record) if isinstance(record, Arrival) else Q(pk=record.pk)
    return Piece.visible_to(actor).filter(which, in_stock=True)


def _labels(request: HttpRequest, record: Record, pieces: QuerySet[Piece]) -> HttpResponse:
    shown = Paginator(described(pieces).order_by("pk"), LABELS_A_PAGE).get_page(request.GET.get("page"))
    labels = [(piece, bar_code(piece.code, MODULE_MM)) for piece in shown]
    context = {"labels": labels, "page": shown, "on_roll": "roll" in request.GET}
    return render(request, "print/labels.html", context | {"record": record, "title": _("Piece labels")})


def _slot_cards(request: HttpRequest, record: Any, pieces: QuerySet[Piece]) -> HttpResponse:
    slots = pieces.exclude(slot="").order_by("slot").values_list("slot", flat=True).distinct()
    shown = Paginator(slots, CARDS_A_PAGE).get_page(request.GET.get("page"))
    cards = [slot_card(actor_of(request), record.facility, slot) for slot in shown]
    return _cards(request, record, {"cards": cards, "page": shown})


def _warrant_card(request: HttpRequest, warrant: Warrant, pieces: QuerySet[Piece]) -> HttpResponse:
    cards = [warrant_card(actor_of(request), warrant, pieces)] if pieces.exists() else []
    return _cards(request, warrant, {"cards": cards})


def _cards(request: HttpRequest, record: Record, context: dict[str, Any]) -> HttpResponse:
    context |= {"record": record, "title": _("Stack card"), "now": clock.now()}
    return render(request, "print/stack_cards.html", context)


def _offer(model: type[Record], *papers: tuple[str, StrOrPromise, Contents]) -> None:
    for route, _label, contents in papers:
        page(f"{model.slug}/<str:key>/{route}/", name=f"{route}-{model.slug}")(_view(model, contents))

    @links_on(model)
    def buttons(actor: Actor, record: Record) -> Iterator[PageLink]:
        # A named slot sorts last, so the first row tells both whether there are pieces and slots.
        slot = _pieces_of(actor, record).order_by("-slot").values_list("slot", flat=True).first()
        for route, label, contents in papers if slot is not None else ():
            if slot or contents is not _slot_cards:
                yield label, reverse(f"{route}-{model.slug}", args=[record.key])


def _view(model: type[Record], contents: Contents) -> Callable[..., HttpResponse]:
    @never_cache
    @require_safe
    def view(request: HttpRequest, key: str) -> HttpResponse:
        actor = actor_of(request)
        record = RESOURCES[model].find(actor, key)
        return contents(request, record, _pieces_of(actor, record))

    return view


_offer(
    Piece, ("label", _("Print its label"), _labels), ("stack-card", _("Print its slot's card"), _slot_cards)
)
_offer(Arrival, ("labels", _("Print labels"), _labels), ("stack-cards", _("Print stack cards"), _slot_cards))
_offer(
    Warrant, ("labels", _("Print labels"), _labels), ("stack-card", _("Print the stack card"), _warrant_card)
)
