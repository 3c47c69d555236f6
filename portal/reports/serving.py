"""One declaration gives a report its page, its endpoint and its files."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, groupby
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from portal.reports.forms import ReportForm
from portal.reports.sheets import Named, Row, Sheet
from rulebook.errors import Refusal
from toolkit.api.endpoints import ERRORS
from toolkit.api.paging import Pages
from toolkit.api.schemas import OBJECT
from toolkit.db.locking import snapshot
from toolkit.exports import FORMATS, download
from toolkit.web.display import as_json
from toolkit.web.pages import actor_of
from toolkit.web.resources import Menu
from toolkit.web.routes import endpoint, page

ROWS_A_PAGE = 200


@dataclass(frozen=True)
class Report:
    slug: str
    title: StrOrPromise
    form: type[ReportForm]
    build: Callable[..., Sheet]

    def serve(self, menu: Menu) -> None:
        route, name = f"reports/{self.slug}/", f"report-{self.slug}"
        page(route, name=name, title=self.title, menu=menu)(require_safe(self._page))
        endpoint(route, name=name)(self._endpoint())

    def _page(self, request: HttpRequest) -> HttpResponseBase:
        actor = actor_of(request)
        form = self.form(request.GET, actor=actor)
        context: dict[str, Any] = {"title": self.title, "slug": self.slug, "form": form}
        try:
            with snapshot():
                sheet = self.build(actor, **form.inputs())
                if not (kind := request.GET.get("export")):
                    context |= _laid_out(sheet, request.GET.get("page"))
            if kind:
                return self._file(sheet, kind)
        except Refusal as refusal:
            form.show(refusal)
        return render(request, "reports/report.html", context)

    def _endpoint(self) -> type[APIView]:
        report = self

        class ReportEndpoint(APIView):
            @extend_schema(
                operation_id=f"report_{self.slug}",
                summary=str(self.title),
                parameters=[
                    *(OpenApiParameter(name, str) for name in self.form.base_fields),
                    *(OpenApiParameter(name, int) for name in ("page", "page_size")),
                    OpenApiParameter("export", str, enum=list(FORMATS)),
                ],
                responses={200: OBJECT, **ERRORS},
            )
            def get(self, request: Request) -> HttpResponseBase:
                actor = actor_of(request)
                inputs = report.form(request.query_params, actor=actor).inputs()
                with snapshot():
                    sheet = report.build(actor, **inputs)
                    if not (kind := request.query_params.get("export")):
                        return _as_json(sheet, request)
                return report._file(sheet, kind)

        return ReportEndpoint

    def _file(self, sheet: Sheet, kind: str) -> HttpResponseBase:
        rows = (
            [_in_words(row.get(name)) for name in sheet.columns]
            for row in chain(sheet.opening, sheet.rows, sheet.closing)
        )
        return download(f"{self.title} {sheet.name}", list(sheet.columns.values()), rows, kind)


def _in_words(value: object) -> object:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return value


def _as_json(sheet: Sheet, request: Request) -> HttpResponseBase:
    def coded(row: Row) -> Row:
        cells = {name: row.get(name) for name in sheet.columns}
        line = {"line": row.get("line", "facility")} if sheet.sections else {}
        return line | {
            name: cell.code if isinstance(cell, Named) else as_json(cell) for name, cell in cells.items()
        }

    pages = Pages()
    rows: Any = sheet.rows
    response = pages.get_paginated_response(
        [coded(row) for row in pages.paginate_queryset(rows, request) or ()]
    )
    response.data = {name: as_json(value) for name, (_label, value) in sheet.facts.items()} | response.data
    return response


def _laid_out(sheet: Sheet, number: str | None) -> dict[str, Any]:
    """A report in sections is read whole, so that no total is parted from its lines."""
    rows: Any = sheet.rows
    shown = Paginator(rows, len(rows) + 1 if sheet.sections else ROWS_A_PAGE).get_page(number)
    names = [name for name in sheet.columns if name not in sheet.sections]
    names.sort(key=lambda name: name != "category")
    tables = [
        {
            "heading": heading,
            "rows": [
                (row.get("line", ""), [(row.get(name), name in sheet.numeric) for name in names])
                for row in some
            ],
        }
        for heading, some in groupby(shown, lambda row: [row[name] for name in sheet.sections])
    ]
    headings = [(sheet.columns[name], name in sheet.numeric) for name in names]
    return {"sheet": sheet, "page": shown, "headings": headings, "tables": tables}
