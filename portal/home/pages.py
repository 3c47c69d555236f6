from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from portal.home import worklist
from portal.home.money import money
from portal.home.shortcuts import shortcuts
from portal.home.stock import charts
from toolkit.web.pages import actor_of
from toolkit.web.routes import page

TASKS_A_PAGE = 50


@page("", name="home")
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    context = {
        "rows": worklist.first_of_each_kind(actor),
        "counts": worklist.counts(actor),
        "shortcuts": shortcuts(actor),
        "money": money(actor),
        "charts": charts(actor),
    }
    return render(request, "home.html", context)


@page("worklist/", name="worklist")
@require_safe
def whole_worklist(request: HttpRequest) -> HttpResponse:
    tasks = worklist.tasks_of(actor_of(request), request.GET.get("like", "").replace("\0", ""))
    shown = Paginator(tasks, TASKS_A_PAGE).get_page(request.GET.get("page"))
    rows = [worklist.Row(task) for task in shown]
    return render(request, "home/worklist.html", {"page": shown, "rows": rows})
