from django.db.models import Count, F, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.deadlines.models import Deadline
from exchange.participants.access import on_behalf
from exchange.products import product_label
from receipts.warrants.models import State, Warrant
from rulebook.catalog import versions
from toolkit.web.pages import actor_of, buttons
from toolkit.web.resources import RESOURCES

WORKLIST_ROWS = 30


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    waiting = Deadline.objects.filter(on_behalf(actor, "party")).select_related("party")
    holdings = Warrant.visible_to(actor).filter(state=State.LIVE).values("product")
    context = {
        "worklist": waiting.order_by(F("due").asc(nulls_last=True), "pk")[:WORKLIST_ROWS],
        "holdings": [
            row | {"label": product_label(row["product"]), "unit": versions(row["product"])[-1].unit}
            for row in holdings.annotate(count=Count("pk"), total=Sum("quantity")).order_by("product")
        ],
        "buttons": [
            button
            for resource in RESOURCES.values()
            if resource.menu and resource.model.slug in ("declarations", "issues", "pickups", "prices")
            for button in buttons(resource, actor)
        ],
    }
    return render(request, "home.html", context)
