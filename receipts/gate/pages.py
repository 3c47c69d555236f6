from typing import Any
from urllib.parse import urlencode
from uuid import uuid4

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, OPERATING_ROLES, Role
from receipts.gate.board import COLUMNS, Row, rows_of
from receipts.gate.errands import ERRANDS
from receipts.gate.models import Stage, Visit
from receipts.gate.services import come_in, let_in
from receipts.gate.trips import trip_of
from toolkit import clock
from toolkit.actors import Actor
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, RecordField
from toolkit.web.action_page import action_page
from toolkit.web.display import as_json
from toolkit.web.facts import derived
from toolkit.web.pages import actor_of
from toolkit.web.resources import Menu, Resource
from toolkit.web.routes import endpoint, page
from warehouses.facilities.models import Facility


class Visits(Resource):
    model = Visit
    columns = ("number", "vehicle", "state", "day", "case", "product", "quantity")
    details = ("owner", "facility", "mode", "driver", "phone", "announced_for", "came_at", "recorded_as")
    filters = ("day", "product", "facility")
    search = ("number", "vehicle", "driver")
    listed_under = {errand.model: errand.name for errand in ERRANDS}
    menu = Menu(menus.GOODS, 47, (Role.EXCHANGE, *OPERATING_ROLES, *HOLDING_ROLES))

    def records(self, actor: Actor) -> QuerySet[Visit]:
        paired = (f"{errand.name}__{rows}" for errand in ERRANDS for rows in ("visits", errand.records))
        return super().records(actor).prefetch_related(*paired)

    @derived(_("state"))
    @staticmethod
    def state(visit: Visit) -> Stage:
        return trip_of(visit).stage(clock.today())

    @derived(_("recorded as"))
    @staticmethod
    def recorded_as(visit: Visit) -> Any:
        return trip_of(visit).record


class GateForm(ActionForm):
    day = DayField(label=_("Day"), required=False)
    facility = RecordField(Facility, label=_("Facility"), required=False, empty_label=_("All"))

    def prepare(self) -> None:
        if self.actor.role == Role.WAREHOUSE:
            self.choices_of("facility").narrow(operator=self.actor.party_id)

    def clean_day(self) -> Any:
        return self.cleaned_data["day"] or self.actor.day


@page("gate/", name="gate", title=_("Gate"), menu=Menu(menus.GOODS, 5, (Role.EXCHANGE, *OPERATING_ROLES)))
@never_cache
@require_safe
def gate_page(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = GateForm({"day": actor.day} | request.GET.dict(), actor=actor)
    context: dict[str, Any] = {"form": form, "lets_in": let_in.is_offered(actor)}
    if form.is_valid():
        rows = rows_of(actor, **form.cleaned_data)
        context |= form.cleaned_data | {
            "columns": [(stage, [row for row in rows if row.stage == stage]) for stage in COLUMNS],
            "others": [row for row in rows if row.stage not in COLUMNS],
            "nonce": uuid4(),
        }
    return render(request, "gate/board.html", context)


def _back_to_the_gate(request: HttpRequest) -> str:
    facility = request.GET.get("facility")
    return reverse("gate") + (f"?{urlencode({'facility': facility})}" if facility else "")


@page("trucks/new/", name="let-in")
def let_in_page(request: HttpRequest) -> HttpResponse:
    return action_page(request, let_in, return_to=_back_to_the_gate(request))


@page("trucks/<str:key>/come-in/", name="come-in")
def come_in_page(request: HttpRequest, key: str) -> HttpResponse:
    return action_page(request, come_in, key, return_to=_back_to_the_gate(request))


def _as_json(row: Row) -> dict[str, Any]:
    trip, visit = row.trip, row.trip.visit
    facts = {
        "stage": row.stage,
        "direction": "in" if row.inbound else "out",
        "announced": row.announced,
        "truck": visit,
        **{name: getattr(trip, name) for name in ("vehicle", "mode", "day", "quantity", "case", "record")},
        **{name: getattr(trip.case, name) for name in ("product", "unit", "owner", "facility")},
        **{name: visit and getattr(visit, name) for name in ("driver", "phone", "came_at")},
    }
    step = row.step and {"label": str(row.step.label), "page": row.step.url}
    return {name: as_json(value) for name, value in facts.items()} | {"next": step}


@endpoint("gate/", name="gate")
class GateEndpoint(APIView):
    @extend_schema(
        operation_id="gate",
        summary="A day's trucks: expected, in the yard, done, and the others",
        parameters=[OpenApiParameter(name, str) for name in GateForm.base_fields],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        asked = GateForm(request.query_params, actor=actor).inputs()
        columns: dict[str, list[Any]] = {str(name): [] for name in (*COLUMNS, "others")}
        for row in rows_of(actor, **asked):
            columns.get(row.stage, columns["others"]).append(_as_json(row))
        return Response({"day": as_json(asked["day"]), **columns})
