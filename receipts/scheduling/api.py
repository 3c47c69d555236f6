from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from receipts.scheduling.board import board
from receipts.scheduling.forms import BoardForm, DaysForm
from receipts.scheduling.lawful_days import lawful_days
from receipts.scheduling.plans import as_grid
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.forms.base import ActionForm
from toolkit.web.display import as_json
from toolkit.web.pages import actor_of
from toolkit.web.routes import endpoint


def _parameters(form: type[ActionForm]) -> list[OpenApiParameter]:
    return [OpenApiParameter(name, str, required=field.required) for name, field in form.base_fields.items()]


@endpoint("pickup-days/", name="pickup-days")
class LawfulDaysEndpoint(APIView):
    @extend_schema(
        operation_id="pickup_days",
        summary="The days for which these warrants can be applied for, with the capacity free and a plan",
        parameters=_parameters(DaysForm),
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        found = lawful_days(actor, **DaysForm(request.query_params, actor=actor).inputs())
        days = [
            {"day": as_json(one.day), "free": as_json(one.free), "plan": as_json(as_grid(one.plan))}
            for one in found.days
        ]
        facts = {name: as_json(getattr(found, name)) for name in ("site", "quantity", "earliest", "apply_by")}
        return Response(facts | {"days": days})


@endpoint("shipping-board/", name="shipping-board")
class BoardEndpoint(APIView):
    @extend_schema(
        operation_id="shipping_board",
        summary="Each day's plan against capacity and shipments, and the proposed schedule",
        parameters=_parameters(BoardForm),
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        found = board(actor, **BoardForm(request.query_params, actor=actor).inputs())
        return Response({name: as_json(value) for name, value in vars(found).items()})
