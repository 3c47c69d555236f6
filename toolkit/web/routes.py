"""The page routes of every resource."""

from django.urls import URLResolver, include, path

from toolkit.web.action_page import action_page
from toolkit.web.pages import detail_page, list_page
from toolkit.web.resources import RESOURCES, Resource


def page_routes() -> list[URLResolver]:
    return [_routes_of(resource) for resource in RESOURCES.values()]


def _routes_of(resource: Resource) -> URLResolver:
    routes = [path("", list_page, {"resource": resource}, name="list")]
    for action in resource.actions:
        route = f"{action.name}/" if action.starts else f"<str:key>/{action.name}/"
        routes.append(path(route, action_page, {"action": action}, name=action.name))
    routes.append(path("<str:key>/", detail_page, {"resource": resource}, name="detail"))
    return path(f"{resource.model.slug}/", include((routes, resource.model.slug)))
