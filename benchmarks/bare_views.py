"""The baseline's views. They are told which rows, so they pay nothing to find them."""

import json
from typing import Any

from django.db import transaction
from django.db.models import F
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template import Context, Template
from django.urls import path
from django.utils import timezone

from receipts.warrants.models import Movement, Warrant
from rulebook.text import Phrase

COLUMNS = ("number", "product", "quantity", "facility", "holder", "valid_through", "claim", "state")
TABLE = Template(
    "<table>{% for row in rows %}<tr>{% for cell in row.values %}<td>{{ cell }}</td>{% endfor %}</tr>"
    "{% endfor %}</table>"
)


def _rows(request: HttpRequest) -> list[dict[str, Any]]:
    named = Warrant.objects.filter(number__in=request.GET["numbers"].split())
    return [
        {name: str(getattr(one, name)) for name in COLUMNS}
        for one in named.select_related("facility", "holder")
    ]


def as_json(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"results": _rows(request)})


def as_page(request: HttpRequest) -> HttpResponse:
    return HttpResponse(TABLE.render(Context({"rows": _rows(request)})))


@transaction.atomic
def step(request: HttpRequest) -> HttpResponse:
    """A journal line for each warrant, and an update of each."""
    rows = Warrant.objects.filter(number__in=json.loads(request.body)["numbers"])
    # The portal's clock, left as the default, would cost a query a line outside its middleware.
    now = timezone.localtime()
    lines = Movement.objects.bulk_create(
        Movement(
            warrant_id=one.pk,
            sequence=one.sequence + 1,
            day=now.date(),
            recorded_at=now,
            text=Phrase("Changed"),
            facility_id=one.facility_id,
            holder_id=one.holder_id,
            state=one.state,
        )
        for one in rows.select_for_update()
    )
    rows.update(sequence=F("sequence") + 1)
    return JsonResponse({"count": len(lines)})


urlpatterns = [path("json/", as_json), path("page/", as_page), path("step/", step)]
