from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from delivery.desk import overview
from delivery.desk.checking import check_positions
from delivery.desk.forms import BoardForm, CheckForm, contract_or_404
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.web.display import as_json
from toolkit.web.pages import actor_of
from toolkit.web.routes import endpoint


def _json(facts: dict[str, Any]) -> dict[str, Any]:
    return {
        name: [_json(row) for row in value] if isinstance(value, list) else as_json(value)
        for name, value in facts.items()
    }


@endpoint("desk/", name="desk")
class BoardEndpoint(APIView):
    @extend_schema(
        operation_id="desk",
        summary="The contracts trading or in delivery, with their margin and price band",
        parameters=[OpenApiParameter("product", str)],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        rows = overview.board(actor.day, **BoardForm(request.query_params, actor=actor).inputs())
        session, previous = overview.price_days(actor.day)
        return Response(_json({"rates_on": session, "settled_on": previous, "results": rows}))


@endpoint("desk/<str:code>/", name="desk-contract")
class ContractEndpoint(APIView):
    @extend_schema(
        operation_id="desk_contract",
        summary="A contract's timeline, margin, price band and position limits",
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request, code: str) -> Response:
        return Response(_json(overview.sheet(contract_or_404(code), actor_of(request).day)))


@endpoint("position-check/", name="position-check")
class CheckEndpoint(APIView):
    @extend_schema(
        operation_id="position_check",
        summary="The latest positions against limits, lot multiples and deliverable warrants",
        parameters=[OpenApiParameter(name, str) for name in CheckForm.base_fields],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        report = check_positions(actor, **CheckForm(request.query_params, actor=actor).inputs())
        return Response(_json({"checked": report.checked, "results": [vars(one) for one in report.findings]}))
