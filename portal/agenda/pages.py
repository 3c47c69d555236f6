from calendar import Calendar as MonthGrid
from dataclasses import asdict
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.calendar.current import calendar
from portal.agenda.events import events_of
from rulebook.calendar import FIRST_YEAR, LAST_YEAR
from rulebook.dates import add_months
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import half_width
from toolkit.web.pages import actor_of
from toolkit.web.routes import endpoint, page

# A month's contracts reach into its neighbours, so the calendar's outermost years are left out.
YEARS = range(FIRST_YEAR + 1, LAST_YEAR)


class MonthForm(ActionForm):
    month = forms.CharField(label=_("Month"), required=False)

    def clean_month(self) -> date:
        text = half_width(self.cleaned_data["month"]) or f"{self.actor.day:%Y-%m}"
        try:
            if (month := date.fromisoformat(f"{text}-01")).year in YEARS:
                return month
        except ValueError:
            pass
        raise forms.ValidationError(
            _("Give a month such as 2026-05, in the years %(first)s to %(last)s."),
            params={"first": YEARS[0], "last": YEARS[-1]},
        )


@page("calendar/", name="calendar")
@require_safe
def month_page(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = MonthForm(request.GET, actor=actor)
    month = form.cleaned_data["month"] if form.is_valid() else actor.day.replace(day=1)
    events = events_of(actor, month)

    def cell(day: date) -> dict[str, Any]:
        return {
            "day": day,
            "inside": day in events,
            "trading": calendar().is_trading_day(day),
            "events": events.get(day, []),
        }

    context = {
        "form": form,
        "month": month,
        "previous": add_months(month, -1),
        "next": add_months(month, 1),
        "provisional": calendar().is_provisional(month),
        "weeks": [list(map(cell, week)) for week in MonthGrid().monthdatescalendar(month.year, month.month)],
    }
    return render(request, "calendar.html", context)


@endpoint("calendar/", name="calendar")
class MonthEndpoint(APIView):
    @extend_schema(
        operation_id="calendar",
        summary="A month's deadlines, warrant expiries, contract days and closed days",
        parameters=[OpenApiParameter("month", str, description="Such as 2026-05. By default this month.")],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        actor = actor_of(request)
        month = MonthForm(request.query_params, actor=actor).inputs()["month"]
        events = [asdict(event) for of_day in events_of(actor, month).values() for event in of_day]
        provisional = calendar().is_provisional(month)
        return Response({"month": f"{month:%Y-%m}", "provisional": provisional, "results": events})
