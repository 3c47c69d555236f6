from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from exchange import menus
from exchange.products import product_label
from portal.rules.summary import sections_of
from rulebook.catalog import product_codes, rulebook_for, versions
from rulebook.readings import READINGS
from toolkit import clock
from toolkit.web.resources import Menu
from toolkit.web.routes import page


@page("rules/", name="rules", title=_("Rules"), menu=Menu(menus.MARKET, 90))
@require_safe
def rules(request: HttpRequest) -> HttpResponse:
    products = [(product_label(code), rulebook_for(code, clock.today())) for code in product_codes()]
    return render(request, "rules/index.html", {"products": products})


@page("rules/readings/", name="readings")
@require_safe
def readings(request: HttpRequest) -> HttpResponse:
    return render(request, "rules/readings.html", {"readings": READINGS})


@page("rules/<slug:code>/", name="product-rules")
@require_safe
def product_rules(request: HttpRequest, code: str) -> HttpResponse:
    if code.upper() not in product_codes():
        raise Http404
    current = rulebook_for(code, clock.today())
    books = {book.version.isoformat(): book for book in versions(code)}
    book = books.get(request.GET.get("version") or current.version.isoformat())
    if book is None:
        raise Http404
    context = {
        "label": product_label(book.code),
        "book": book,
        "in_force": book is current,
        "versions": [one.version for one in books.values()],
        "sections": sections_of(book),
    }
    return render(request, "rules/product.html", context)
