from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from exchange.notices.models import Notice
from exchange.notices.reading import mark_read
from toolkit.web.pages import actor_of, list_page
from toolkit.web.resources import RESOURCES, Resource
from toolkit.web.routes import page

PAGE_SIZE = 50


class Notices(Resource):
    model = Notice
    columns = ("created_at", "text", "subject_key", "client", "read")
    filters = ("read",)
    search = ("subject_key",)


@page("notices/", name="inbox")
def inbox(request: HttpRequest) -> HttpResponseBase:
    if request.method != "GET" or request.GET.keys() - {"page", "unread"}:
        return list_page(request, RESOURCES[Notice])
    notices = RESOURCES[Notice].records(actor_of(request))
    only_unread = "unread" in request.GET
    shown = notices.filter(read=False) if only_unread else notices
    context = {
        "page": Paginator(shown, PAGE_SIZE).get_page(request.GET.get("page")),
        "only_unread": only_unread,
        "newest_unread": notices.filter(read=False).first(),
    }
    return render(request, "notices/inbox.html", context)


@page("notices/<int:pk>/open/", name="open-notice")
@require_POST
def open_notice(request: HttpRequest, pk: int) -> HttpResponse:
    actor = actor_of(request)
    notice = RESOURCES[Notice].find(actor, str(pk))
    if not notice.read:
        mark_read(actor, notice)
    return redirect(notice.subject_url or "notices:list")
