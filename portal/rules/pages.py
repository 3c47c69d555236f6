from collections import Counter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from exchange import menus
from exchange.products import product_label
from portal.rules.summary import sections_of
from portal.rules.versions import version_or_404
from rulebook.catalog import product_codes, rulebook_for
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
    version = version_or_404(code, request.GET.get("version"), request.GET.get("against"))
    book = version.book
    context = {
        "label": product_label(book.code),
        "book": book,
        "version": version,
        "coming": [other.version for other in version.all if other.version > clock.today()],
        "sections": sections_of(book),
        "classes": Counter(article.treatment_label for article in version.articles).most_common(),
    }
    return render(request, "rules/product.html", context)
