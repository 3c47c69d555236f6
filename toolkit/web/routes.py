"""The page routes of every resource, and of pages and endpoints that declare their own."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.urls import URLPattern, URLResolver, include, path, reverse
from django_stubs_ext import StrOrPromise

from toolkit.web.action_page import action_page
from toolkit.web.downloads import register_file, template_file
from toolkit.web.pages import detail_page, list_page
from toolkit.web.progress import progress_page
from toolkit.web.resources import RESOURCES, Menu, Resource

View = TypeVar("View", bound=Callable[..., Any])

OWN_PAGES: list[URLPattern] = []
OWN_ENDPOINTS: list[URLPattern] = []
_OWN_MENU_ENTRIES: list[tuple[Menu, StrOrPromise, str]] = []


def page(
    route: str, *, name: str, title: StrOrPromise = "", menu: Menu | None = None
) -> Callable[[View], View]:
    """Serve a view at a route, ahead of the resources' routes. With `menu`, list it under its title."""

    def declare(view: View) -> View:
        OWN_PAGES.append(path(route, view, name=name))
        if menu:
            _OWN_MENU_ENTRIES.append((menu, title, name))
        return view

    return declare


def endpoint(route: str, *, name: str) -> Callable[[View], View]:
    """Serve an APIView class at a route under the API's root."""

    def declare(view: Any) -> Any:
        OWN_ENDPOINTS.append(path(route, view.as_view(), name=name))
        return view

    return declare


def menu_entries() -> list[tuple[Menu, StrOrPromise, str]]:
    """Each with its title and address."""
    return [
        *((resource.menu, resource.title, resource.url) for resource in RESOURCES.values() if resource.menu),
        *((menu, title, reverse(name)) for menu, title, name in _OWN_MENU_ENTRIES),
    ]


def page_routes() -> list[URLPattern | URLResolver]:
    return [
        path("progress/", progress_page, name="progress"),
        path("templates/<slug:name>.<slug:extension>", template_file, name="template"),
        path("exports/<slug:name>.<slug:extension>", register_file, name="export"),
        *OWN_PAGES,
        *(_routes_of(resource) for resource in RESOURCES.values()),
    ]


def _routes_of(resource: Resource) -> URLResolver:
    routes = [path("", list_page, {"resource": resource}, name="list")]
    for action in resource.actions:
        route = f"{action.name}/" if action.starts else f"<str:key>/{action.name}/"
        routes.append(path(route, action_page, {"action": action}, name=action.name))
    routes.append(path("<str:key>/", detail_page, {"resource": resource}, name="detail"))
    return path(f"{resource.model.slug}/", include((routes, resource.model.slug)))
