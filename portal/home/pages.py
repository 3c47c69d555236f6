from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.deadlines.models import Deadline
from exchange.participants.access import is_exchange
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
        "others": worklist.first_of_each_kind(actor, others=True),
        "counts": worklist.counts(actor),
        "shortcuts": shortcuts(actor),
        "money": money(actor),
        "charts": charts(actor),
    }
    return render(request, "home.html", context)


@page("worklist/", name="worklist")
@require_safe
def whole_worklist(request: HttpRequest) -> HttpResponse:
    return _paged(request, worklist.tasks_of(actor_of(request)), others=False)


@page("worklist/overdue/", name="overdue")
@require_safe
def overdue_at_others(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    if not is_exchange(actor):
        raise PermissionDenied
    return _paged(request, worklist.overdue_at_others(actor), others=True)


def _paged(request: HttpRequest, tasks: QuerySet[Deadline], *, others: bool) -> HttpResponse:
    tasks = worklist.of_kind(tasks, request.GET.get("like", "").replace("\0", ""))
    shown = Paginator(tasks, TASKS_A_PAGE).get_page(request.GET.get("page"))
    rows = [worklist.Row(task) for task in shown]
    return render(request, "home/worklist.html", {"page": shown, "rows": rows, "of_others": others})
