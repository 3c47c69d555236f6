from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import menus
from exchange.participants.access import OPERATING_ROLES, Role
from receipts.oversight.overview import overview
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.web.display import as_json
from toolkit.web.pages import actor_of
from toolkit.web.resources import Menu, action_url
from toolkit.web.routes import endpoint, page
from warehouses.insurance.services import policies

STARTS = (
    "insurance/new",
    "count-orders/new",
    "inspection-orders/new",
    "objections/report-loss",
    "suspensions/new",
)


def _only_uninsured(request: HttpRequest | Request) -> bool:
    return request.GET.get("uninsured", "").lower() in ("1", "true", "yes")


@page(
    "supervision/",
    name="supervision",
    title=_("Supervision"),
    menu=Menu(menus.REGISTER, 21, (Role.EXCHANGE, *OPERATING_ROLES)),
)
@require_safe
def supervision_page(request: HttpRequest) -> HttpResponse:
    actor, uninsured = actor_of(request), _only_uninsured(request)
    starts = [action for action in map(policies.named, STARTS) if action.is_offered(actor)]
    context = {
        "grid": overview(actor, uninsured=uninsured),
        "uninsured": uninsured,
        "buttons": [{"action": action, "url": action_url(action)} for action in starts],
    }
    return render(request, "supervision.html", context)


@endpoint("supervision/", name="supervision")
class SupervisionEndpoint(APIView):
    @extend_schema(
        operation_id="supervision",
        summary="Each facility's stock, insurance, suspensions and last count, by product",
        parameters=[OpenApiParameter("uninsured", bool)],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        return Response({"results": as_json(overview(actor_of(request), uninsured=_only_uninsured(request)))})
