"""The admin shows records and offers their declared actions. It never edits a row itself."""

from functools import partial
from typing import Any
from urllib.parse import quote

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, path, reverse
from simple_history.admin import SimpleHistoryAdmin

from toolkit.db.records import Tracked
from toolkit.web.action_page import action_page
from toolkit.web.display import fact_html
from toolkit.web.facts import Fact
from toolkit.web.pages import actor_of, detail_context
from toolkit.web.paging import whole_number
from toolkit.web.resources import RESOURCES, Resource


class ResourceAdmin(SimpleHistoryAdmin):
    actions = None
    show_full_result_count = False
    record_template = "admin/record.html"

    @property
    def resource(self) -> Resource:
        return RESOURCES[self.model]

    def has_module_permission(self, request: HttpRequest) -> bool:
        return request.user.is_staff

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_staff

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission

    def get_queryset(self, request: HttpRequest) -> Any:
        return self.resource.records(actor_of(request))

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return [_column(fact) for fact in self.resource.column_facts]

    def get_search_fields(self, request: HttpRequest) -> tuple[str, ...]:
        return self.resource.search

    def get_list_filter(self, request: HttpRequest) -> list[str]:
        facts = self.resource.all_facts
        return [fact.name for fact in facts if fact.name in self.resource.filters and fact.field.choices]

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        """Django allows any of the model's own columns, so a password's hash could be spelt out."""
        return lookup.removesuffix("__exact") in self.get_list_filter(request) and value.isprintable()

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [fact.name for fact in self.resource.all_facts if fact.field and fact.field.editable]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.action_view)
        return [
            path("<str:object_id>/do/<slug:name>/", view, name=self._route("action")),
            *super().get_urls(),
        ]

    def _route(self, name: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{name}"

    def _find(self, request: HttpRequest, object_id: str) -> Any:
        record = self.get_object(request, object_id)
        if record is None:
            raise Http404
        return record

    def _context(self, request: HttpRequest, title: object) -> dict[str, Any]:
        return {
            **self.admin_site.each_context(request),
            "opts": self.opts,
            "title": title,
            "has_history": issubclass(self.model, Tracked),
        }

    def record_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        context = detail_context(self.resource, actor_of(request), record)
        for button in context["buttons"]:
            button["url"] = reverse(
                f"admin:{self._route('action')}", args=[record.pk, quote(button["action"].name)]
            )
        return self._context(request, record) | context

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        record = self._find(request, object_id)
        if request.method not in ("GET", "HEAD"):
            raise PermissionDenied
        return render(request, self.record_template, self.record_context(request, record))

    def history_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        if not isinstance(self._find(request, object_id), Tracked):
            raise Http404
        return super().history_view(request, object_id, *args, **kwargs)

    def history_form_view(self, request: HttpRequest, object_id: str, version_id: str, *args: Any) -> Any:
        if not (isinstance(self._find(request, object_id), Tracked) and whole_number(version_id)):
            raise Http404
        return super().history_form_view(request, object_id, version_id, *args)

    def action_view(self, request: HttpRequest, object_id: str, name: str) -> HttpResponse:
        record = self._find(request, object_id)
        action = next((one for one in self.resource.actions if one.name == name and not one.starts), None)
        if action is None:
            raise Http404
        return action_page(
            request,
            action,
            record.key,
            template="admin/action.html",
            return_to=reverse(f"admin:{self._route('change')}", args=[record.pk]),
            context=self._context(request, f"{action.label}: {record}"),
        )


def _column(fact: Fact) -> Any:
    column: Any = partial(fact_html, fact, brief=True)
    column.__name__, column.short_description = fact.name, fact.label
    column.admin_order_field = fact.name if fact.field else None
    return column
