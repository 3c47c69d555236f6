"""Pages of a list, as JSON."""

from typing import Any

from rest_framework.exceptions import NotFound
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import remove_query_param, replace_query_param

from toolkit.web.paging import COUNTED_AHEAD, PAGE_SIZE, page_of, whole_number


class Pages(PageNumberPagination):
    page_size = PAGE_SIZE
    page_size_query_param = "page_size"
    max_page_size = COUNTED_AHEAD


class RecordPages(Pages):
    """For querysets, which are counted only so far."""

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        number = whole_number(request.query_params.get("page") or "1")
        size, exact = self.get_page_size(request) or PAGE_SIZE, request.query_params.get("total") == "exact"
        shown = page_of(queryset, number, size, exact=exact) if number else None
        if shown is None:
            raise NotFound(self.invalid_page_message)
        self.shown, self.url = shown, request.build_absolute_uri()
        return list(shown.records)

    def get_paginated_response(self, data: Any) -> Response:
        shown = self.shown
        return Response(
            {
                "count": shown.count,
                "count_capped": shown.capped,
                "next": self._link(shown.number + 1) if shown.has_next else None,
                "previous": self._link(shown.number - 1) if shown.number > 1 else None,
                "results": data,
            }
        )

    def _link(self, number: int) -> str:
        return (
            replace_query_param(self.url, "page", number)
            if number > 1
            else remove_query_param(self.url, "page")
        )

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        paged = super().get_paginated_response_schema(schema)
        paged["properties"]["count_capped"] = {
            "type": "boolean",
            "description": "There are more than `count`.",
        }
        return paged

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        total = {
            "name": "total",
            "in": "query",
            "description": f"Count all. Otherwise `count` stops {COUNTED_AHEAD} from the page's start.",
            "schema": {"type": "string", "enum": ["exact"]},
        }
        return [*super().get_schema_operation_parameters(view), total]
