"""The list, detail and action endpoints of every resource."""

from typing import Any

from django import forms
from django.urls import URLPattern, URLResolver, include, path
from django_filters.utils import translate_validation
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from toolkit.actions.action import Action, Reply
from toolkit.actions.idempotency import fingerprint
from toolkit.api import schemas
from toolkit.api.paging import RecordPages
from toolkit.api.parsing import form_data
from toolkit.api.representation import detail, documented, summary
from toolkit.exports import FORMATS
from toolkit.exports.lists import download_list
from toolkit.web.downloads import register_file, template_file
from toolkit.web.pages import actor_of, as_attachment, visible_document
from toolkit.web.resources import RESOURCES, Resource
from toolkit.web.submission import Submission

ERRORS = {"4XX": OpenApiResponse(schemas.OBJECT, "`error` in words, and `problems` one by one")}
IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key", str, "header", description="A repeat with the same key and body acts once."
)
EXPORT = OpenApiParameter(
    "export", str, enum=list(FORMATS), description="Every record that matches, as a file in place of JSON."
)
EXTENSION = OpenApiParameter("extension", str, "path", enum=list(FORMATS))
A_FILE: dict[Any, Any] = {(200, "application/octet-stream"): OpenApiTypes.BINARY, **ERRORS}


class DocumentEndpoint(APIView):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, pk: int) -> Any:
        return as_attachment(visible_document(actor_of(request), pk))


class TemplateEndpoint(APIView):
    @extend_schema(
        operation_id="template_retrieve",
        parameters=[EXTENSION, OpenApiParameter("product", str)],
        responses=A_FILE,
    )
    def get(self, request: Request, name: str, extension: str) -> Any:
        return template_file(request._request, name, extension)


class ExportEndpoint(APIView):
    @extend_schema(operation_id="export_retrieve", parameters=[EXTENSION], responses=A_FILE)
    def get(self, request: Request, name: str, extension: str) -> Any:
        return register_file(request._request, name, extension)


def api_routes() -> list[URLPattern | URLResolver]:
    routes = [
        path("documents/<int:pk>/", DocumentEndpoint.as_view(), name="document"),
        path("templates/<slug:name>.<slug:extension>", TemplateEndpoint.as_view(), name="template"),
        path("exports/<slug:name>.<slug:extension>", ExportEndpoint.as_view(), name="export"),
    ]
    # One entry a resource, so that a request is not tried against every route in turn.
    return [*routes, *(path(f"{one.model.slug}/", include(_routes_of(one))) for one in RESOURCES.values())]


def _routes_of(resource: Resource) -> list[URLPattern]:
    slug, listing, routes = resource.model.slug, _list_handlers(resource), []
    for action in resource.actions:
        handlers = {"post": _action_handler(resource, action)}
        if action.starts and action.name == "new":
            listing |= handlers
        else:
            route = f"{action.name}/" if action.starts else f"<str:key>/{action.name}/"
            routes.append(path(route, _view(APIView, handlers), name=f"{slug}-{action.name}"))
    return [
        path("", _view(GenericAPIView, listing), name=slug),
        *routes,
        path("<str:key>/", _view(APIView, {"get": _detail_handler(resource)}), name=f"{slug}-detail"),
    ]


def _view(base: Any, handlers: dict[str, Any]) -> Any:
    view: Any = type("Endpoint", (base,), handlers)
    return view.as_view()


def _list_handlers(resource: Resource) -> dict[str, Any]:
    @extend_schema(
        operation_id=f"{resource.model.slug}_list",
        summary=resource.title,
        parameters=[*(OpenApiParameter(name, str) for name in resource.filter_set.base_filters), EXPORT],
        responses={200: documented(resource, in_full=False)(many=True), **ERRORS},
    )
    def get(self: GenericAPIView[Any], request: Request) -> Any:
        filters = resource.filtered(actor_of(request), request.query_params)
        if not filters.is_valid():
            raise translate_validation(filters.errors)
        if "export" in request.query_params:
            return download_list(resource, filters.qs, request.query_params["export"])
        page = self.paginate_queryset(filters.qs) or []
        return self.get_paginated_response([summary(record, resource.column_facts) for record in page])

    return {"get": get, "pagination_class": RecordPages}


def _detail_handler(resource: Resource) -> Any:
    @extend_schema(
        operation_id=f"{resource.model.slug}_retrieve",
        responses={200: documented(resource, in_full=True), **ERRORS},
    )
    def get(self: APIView, request: Request, key: str) -> Response:
        actor = actor_of(request)
        return Response(detail(resource, actor, resource.find(actor, key)))

    return get


def _action_handler(resource: Resource, action: Action[..., Any]) -> Any:
    fields = action.form.base_fields
    has_files = any(isinstance(field, forms.FileField) for field in fields.values())
    status = 201 if action.starts and action.name == "new" else 200

    @extend_schema(
        operation_id=f"{resource.model.slug}_{action.name}",
        summary=str(action.label),
        description=f"{action.help}\n\nBy {action.by.label}. {action.remedy_in_words()}".strip(),
        parameters=[IDEMPOTENCY_KEY],
        request={"multipart/form-data" if has_files else "application/json": schemas.of_fields(fields)},
        responses={status: OpenApiResponse(schemas.OBJECT, "The record that was made or changed"), **ERRORS},
    )
    def post(self: APIView, request: Request, key: str | None = None) -> Response:
        actor = actor_of(request)
        subject = None if key is None else resource.find(actor, key)
        action.by.require(actor, subject)
        data = form_data(request.data, action.form(actor=actor, subject=subject))
        submission = Submission(action, action.form(data, request.FILES, actor=actor, subject=subject))

        def present(reply: Reply) -> dict[str, Any]:
            record = detail(RESOURCES[type(reply.subject)], actor, reply.subject) if reply.subject else {}
            return record | reply.data

        # Initial values may change between a request and its repeat, so only what was sent counts.
        sent = type(data)({name: values for name, values in data.lists() if name in request.data})
        repeat_key = request.headers.get("Idempotency-Key", "")
        answer = submission.answer_once(repeat_key, fingerprint(request.path, sent, request.FILES), present)
        answer = answer | {"secret": submission.secret} if submission.secret else answer
        return Response(answer, 200 if answer.get("dry_run") else status)

    return post
