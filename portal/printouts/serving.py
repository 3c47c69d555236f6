"""One declaration gives a record its printout, and the link to it on the record's page."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from toolkit import clock
from toolkit.db.records import Record
from toolkit.printing import Link
from toolkit.web.facts import derived
from toolkit.web.pages import actor_of
from toolkit.web.resources import RESOURCES
from toolkit.web.routes import page

Contents = Callable[[HttpRequest, Any], dict[str, Any]]


def printout(model: type[Record], template: str = "print/record.html") -> Callable[[Contents], Contents]:
    """Whoever may see the record may print it."""

    def declare(contents: Contents) -> Contents:
        @page(f"{model.slug}/<str:key>/print/", name=f"print-{model.slug}")
        @never_cache
        @require_safe
        def view(request: HttpRequest, key: str) -> HttpResponse:
            record = RESOURCES[model].find(actor_of(request), key)
            context = {"record": record, "now": clock.now()} | contents(request, record)
            return render(request, template, context)

        offer_printout(model, lambda record: record)
        return contents

    return declare


def offer_printout(model: type[Record], printed: Callable[[Any], Record | None]) -> None:
    """Add a fact to the model's resource, whose app lies below this one."""

    def address(record: Record) -> str:
        paper = printed(record)
        return Link(reverse(f"print-{paper.slug}", args=[paper.key]), _("Print on A4")) if paper else ""

    resource: Any = type(RESOURCES[model])
    resource.printout = derived(_("printout"))(address)
    resource.details = (*resource.details, "printout")
