"""A form for each calculator, and its answer in words."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from delivery.desk.calculators import calculate_here
from exchange import menus
from portal.rules.examples import EXAMPLES
from portal.rules.fields import fields_of, given
from portal.rules.labels import CHOICES, label_of
from rulebook.calc import CALCULATORS
from rulebook.calc.calculator import Answer
from rulebook.errors import Refusal
from toolkit.web.resources import Menu
from toolkit.web.routes import page

NUMBER = re.compile(r"-?\d+(\.\d+)?")
SHOWN_ONLY_IF_TRUE = ("provisional", "unconfirmed", "expired", "problems")


@page("calculators/", name="calculators", title=_("Calculators"), menu=Menu(menus.MARKET, 91))
def calculators(request: HttpRequest) -> HttpResponse:
    return render(request, "rules/calculators.html", {"calculators": CALCULATORS})


@page("calculators/<slug:name>/", name="calculator")
@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest, name: str) -> HttpResponse:
    if name not in CALCULATORS:
        raise Http404
    form = forms.Form(request.POST if request.method == "POST" else None, initial=EXAMPLES[name])
    form.fields.update(fields_of(CALCULATORS[name].inputs, name))
    results = []
    if form.is_valid():
        try:
            results = _results(name, calculate_here(name, given(form.cleaned_data)))
        except Refusal as refusal:
            for problem in refusal.problems:
                # The field's key leads the message, for callers that have no form to show it beside.
                field = problem.field if problem.field in form.fields else None
                message = str(problem).removeprefix(str(problem.message))
                form.add_error(field, f"{problem.message.values.get('problem', problem.message)}{message}")
    context = {"title": CALCULATORS[name].label, "form": form, "results": results}
    return render(request, "rules/calculator.html", context)


def _results(calculator: str, answer: Answer) -> list[dict[str, Any]]:
    return [
        {
            "label": label_of(calculator, name),
            "value": _readable(name, value),
            "working": answer["working"].get(name),
        }
        for name, value in answer.items()
        if name != "working" and (value or name not in SHOWN_ONLY_IF_TRUE)
    ]


def _readable(name: str, value: Any) -> Any:
    if isinstance(value, dict):
        return [f"{key}: {item}" for key, item in value.items()]
    if isinstance(value, str) and NUMBER.fullmatch(value):
        return Decimal(value)
    return CHOICES[name][value] if name in CHOICES else value
