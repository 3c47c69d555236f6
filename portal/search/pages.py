from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from portal.search.finding import find
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.forms.base import ActionForm
from toolkit.web.pages import actor_of
from toolkit.web.resources import RESOURCES
from toolkit.web.routes import endpoint, page
from toolkit.web.tables import Table
from warehouses.pieces.models import Piece
from warehouses.pieces.stacks import in_stack

RESOURCES[Piece].lookups["stack"] = in_stack


class SearchForm(ActionForm):
    q = forms.CharField(label=_("Number"), max_length=60, required=False)


@page("search/", name="search")
@require_safe
def search(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = SearchForm(request.GET, actor=actor)
    found = find(actor, form.cleaned_data["q"]) if form.is_valid() else []
    if found and found[0].stack:
        return redirect(f"{found[0].resource.url}?stack={found[0].stack}")
    if len(found) == 1 and found[0].exact and len(found[0].records) == 1:
        return redirect(found[0].records[0])
    context = {
        "form": form,
        "searched": form.cleaned_data.get("q", ""),
        "results": [(kind, Table(kind.resource, kind.records)) for kind in found],
    }
    return render(request, "search.html", context)


@endpoint("search/", name="search")
class SearchEndpoint(APIView):
    @extend_schema(
        operation_id="search",
        summary="Warrants, pieces and cases by their number or the start of it, or by a scanned code",
        parameters=[OpenApiParameter("q", str)],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        found = find(actor, SearchForm(request.query_params, actor=actor).inputs()["q"])
        results = [
            {
                "kind": record.slug,
                "number": record.number,
                "exact": kind.exact,
                "url": f"{request.path.removesuffix('/search/')}{record.get_absolute_url()}",
            }
            for kind in found
            for record in kind.records
        ]
        return Response({"results": results, "more": any(kind.more for kind in found)})
