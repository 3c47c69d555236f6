import json
from typing import Any

from django.db.models import Case, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.pickups.models import Pickup
from receipts.scheduling import board, lawful_days
from receipts.scheduling.forms import BoardForm, DaysForm
from receipts.scheduling.models import Offer
from receipts.scheduling.plans import as_grid
from rulebook.errors import Refusal
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.web.display import as_json
from toolkit.web.facts import Grid, derived
from toolkit.web.pages import actor_of
from toolkit.web.resources import Menu, Resource
from toolkit.web.routes import page
from warehouses.facilities.models import Capacity


class Offers(Resource):
    model = Offer
    columns = ("number", "pickup", "made_on", "requested_day", "first_day", "last_day", "ground", "state")
    details = ("reason", "answered_on", "daily_plan")
    filters = ("state", "ground", "made_on")
    search = ("number", "pickup__number")
    listed_under = {Pickup: "pickup"}
    menu = Menu(menus.GOODS, 52, (Role.EXCHANGE, Role.FACTORY))

    @derived(_("plan from the earliest day"))
    @staticmethod
    def daily_plan(offer: Offer) -> Grid:
        return as_grid(offer.plan)


@page(
    "shipping-board/",
    name="shipping-board",
    title=_("Shipping board"),
    menu=Menu(menus.GOODS, 51, (Role.EXCHANGE, *HOLDING_ROLES)),
)
@require_safe
def board_page(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = BoardForm(request.GET or _likeliest_board(actor), actor=actor)
    context: dict[str, Any] = {"form": form, "today": actor.day}
    if form.is_valid():
        found = board.board(actor, **form.cleaned_data)
        context |= {
            "board": found,
            "sends": actor.party_id == found.facility.operator_id,
            "earlier": str(found.start - board.DAYS_SHOWN * DAY),
            "later": str(found.start + board.DAYS_SHOWN * DAY),
        }
    return render(request, "scheduling/board.html", context)


def _likeliest_board(actor: Actor) -> dict[str, str] | None:
    """That of a waiting application, else of the latest pickup, else of any factory."""
    waiting_first = Case(When(state=Pickup.State.APPLIED, then=0), default=1)
    for rows in (
        Pickup.visible_to(actor).order_by(waiting_first, "-pk"),
        Capacity.objects.filter(daily__isnull=False, facility__operator=actor.party_id).order_by("pk"),
        Capacity.objects.filter(daily__isnull=False).order_by("pk"),
    ):
        if found := rows.values_list("facility__code", "product").first():
            return {"facility": found[0], "product": found[1]}
    return None


@page("pickup-days/", name="pickup-days")
@require_safe
def lawful_days_part(request: HttpRequest) -> HttpResponse:
    """The calendar inside the application form."""
    actor = actor_of(request)
    try:
        found = lawful_days.lawful_days(actor, **DaysForm(request.GET, actor=actor).inputs())
    except Refusal as refusal:
        return render(request, "scheduling/days.html", {"problems": refusal.problems})
    first, step = found.days[0].day, lawful_days.DAYS_SHOWN * DAY
    context = {
        "found": found,
        "blanks": range(first.weekday()),
        "days": [(one, json.dumps(as_json(as_grid(one.plan)))) for one in found.days],
        "earlier": str(first - step) if first > found.earliest else "",
        "later": str(first + step) if first + step <= found.latest else "",
    }
    return render(request, "scheduling/days.html", context)
