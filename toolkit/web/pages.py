"""The list and detail pages of every resource."""

from functools import cache
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Action
from toolkit.actions.hooks import WAIT_DATERS
from toolkit.actions.process import PROCESSES, Wait
from toolkit.actors import Actor
from toolkit.documents import Document, documents_of
from toolkit.exports.lists import download_list
from toolkit.forms.selection import SelectionField
from toolkit.web import selections
from toolkit.web.display import as_html, fact_html
from toolkit.web.facts import Grid
from toolkit.web.filter_bar import inputs_of
from toolkit.web.filters import filter_name
from toolkit.web.links import links_of
from toolkit.web.paging import nearest_page
from toolkit.web.resources import RESOURCES, Resource, action_url
from toolkit.web.tables import Table

RELATED_ROWS = 10


def actor_of(request: Any) -> Actor:
    return request.user.actor


@require_http_methods(["GET", "HEAD", "POST"])
def list_page(request: HttpRequest, resource: Resource) -> HttpResponseBase:
    """A POST brings a selection, and changes no record."""
    actor = actor_of(request)
    filters = resource.filtered(actor, request.GET)
    rows = filters.qs if filters.is_valid() else resource.records(actor).none()
    try:
        if request.method == "POST":
            return _use_selection(request, resource, rows)
        if "export" in request.GET and filters.is_valid():
            return download_list(resource, rows, request.GET["export"])
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(f"{resource.url}?{_query_without(request, 'export')}")
    page = nearest_page(rows, request.GET.get("page"))
    filter_query = _query_without(request, "page", "sort", "export")
    context = {
        "resource": resource,
        "filters": inputs_of(resource, request.GET),
        "filtered": bool(filter_query),
        "filter_query": filter_query,
        "page": page,
        "table": Table(resource, page.records, sort=request.GET.get("sort", ""), selectable=True),
        "buttons": buttons(resource, actor),
        "selection_buttons": _selection_buttons(resource, actor),
    }
    return render(request, "parts/list.html", context)


def _query_without(request: HttpRequest, *names: str) -> str:
    return urlencode(sorted(item for item in request.GET.items() if item[1] and item[0] not in names))


def _use_selection(request: HttpRequest, resource: Resource, matching: Any) -> HttpResponseBase:
    actor = actor_of(request)
    visible = resource.filter_set({"sort": request.GET.get("sort", "")}, resource.records(actor)).qs
    records = selections.selected(request.POST, visible, matching)
    if "export" in request.POST:
        return download_list(resource, records, request.POST["export"])
    for button in _selection_buttons(resource, actor):
        if button["url"] == request.POST.get("action"):
            return redirect(f"{button['url']}?selection={selections.keep(request, records)}")
    raise Refusal(Phrase("This action is not open to you."))


@require_safe
def detail_page(request: HttpRequest, resource: Resource, key: str) -> HttpResponse:
    actor = actor_of(request)
    return render(request, "parts/detail.html", detail_context(resource, actor, resource.find(actor, key)))


def detail_context(resource: Resource, actor: Actor, record: Any) -> dict[str, Any]:
    facts, grids = [], []
    for fact in resource.all_facts:
        value = fact.read(record)
        if isinstance(value, Grid):
            grids += [(fact.label, as_html(value))] if value.rows else []
        elif value not in (None, "", []) and fact.name not in ("state", record.key_field):
            facts.append((fact.label, fact_html(fact, record) if fact.field else as_html(value)))
    process = PROCESSES.get(resource.model)
    waits = [wait for wait in process.waits_of(record) if wait.label] if process else []
    for dated in WAIT_DATERS:
        waits = dated(record, waits)
    offered, awaited = buttons(resource, actor, record), [wait.action for wait in waits]
    for button in offered:
        button["folded"] = button["action"].corrects and button["action"] not in awaited
    return {
        "resource": resource,
        "record": record,
        "kind": record._meta.verbose_name,
        "state": next((fact_html(fact, record) for fact in resource.all_facts if fact.name == "state"), ""),
        "facts": facts,
        "grids": grids,
        "waits": waits,
        "others_waits": [wait for wait in waits if not _is_theirs(wait, actor, record)],
        "overdue_waits": [wait for wait in waits if wait.day and wait.day < actor.day],
        "next_actions": awaited,
        "buttons": sorted(offered, key=lambda button: button["folded"]),
        "has_folded": any(button["folded"] and not button["obstacle"] for button in offered),
        "links": links_of(actor, record),
        "related": [panel for child in resource.children() if (panel := _related(*child, actor, record))],
        "documents": documents_of(record),
        "timeline": resource.timeline(actor, record),
    }


def _is_theirs(wait: Wait, actor: Actor, record: Any) -> bool:
    if wait.action and not wait.action.starts and wait.action.is_offered(actor, record):
        return True
    return wait.party_id == actor.party_id if wait.party_id else actor.user.is_staff


def buttons(resource: Resource, actor: Actor, subject: Any = None) -> list[dict[str, Any]]:
    return [
        {"action": action, "url": action_url(action, subject), "obstacle": action.obstacle(actor, subject)}
        for action in sorted(resource.offered(actor, subject), key=lambda action: action.danger)
    ]


def _selection_buttons(resource: Resource, actor: Actor) -> list[dict[str, Any]]:
    offered = (action for action in _taking_a_selection(resource) if action.is_offered(actor))
    return [{"action": action, "url": action_url(action)} for action in offered]


@cache
def _taking_a_selection(resource: Resource) -> list[Action[..., Any]]:
    """Actions anywhere in the portal that start from a selection of this resource's records."""
    return [
        action
        for other in RESOURCES.values()
        for action in other.actions
        if action.starts
        and isinstance(field := action.form.base_fields.get(resource.model.slug), SelectionField)
        and field.required
    ]


def _related(child: Resource, path: str, actor: Actor, parent: Any) -> dict[str, Any] | None:
    query = {filter_name(path): parent.key}
    rows = child.filter_set(query, child.records(actor)).qs
    shown = list(rows[:RELATED_ROWS])
    if not shown:
        return None
    return {
        "title": child.title,
        "table": Table(child, shown, omit=path),
        "count": rows.count() if len(shown) == RELATED_ROWS else len(shown),
        "url": f"{child.url}?{urlencode(query)}",
    }


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    document = visible_document(actor_of(request), pk)
    try:
        return as_attachment(document)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(document.subject_url)


def visible_document(actor: Actor, pk: int) -> Document:
    document = get_object_or_404(Document, pk=pk)
    if not document.is_visible_to(actor):
        raise Http404
    return document


def as_attachment(document: Document) -> FileResponse:
    if not document.is_intact():
        raise Refusal(
            Phrase("The stored file %(name)s is missing or damaged. Tell the exchange.", name=document.name)
        )
    return FileResponse(default_storage.open(document.path), as_attachment=True, filename=document.name)
