"""What the layout shows around every page."""

from functools import cache
from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import get_script_prefix
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django_stubs_ext import StrOrPromise

from exchange import menus
from exchange.installation import installation
from exchange.notices.models import Notice
from exchange.participants.access import Role
from toolkit import clock
from toolkit.web.resources import Menu
from toolkit.web.routes import menu_entries

_HOLDER = ("warrants", "declarations", "transfers", "outbounds", "pickups", "bills")
DAILY: dict[str, tuple[str, ...]] = {
    Role.EXCHANGE: ("warrants", "declarations", "issues", "deliveries", "objections", "prices"),
    Role.MEMBER: (*_HOLDER, "delivery-statements"),
    Role.OWNER: _HOLDER,
    Role.WAREHOUSE: ("gate", "warrants", "declarations", "arrivals", "issues", "outbounds", "bills"),
    Role.FACTORY: ("warrants", "issues", "pickups", "gate", "guarantees", "bills"),
    Role.INSPECTOR: ("inspections",),
    Role.BANK: ("warrants", "pledges"),
}
"""The pages that each role has always in view. The rest fold away in their sections."""


def layout(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {"is_demo": lambda: installation().is_demo}
    return {
        "is_demo": installation().is_demo,
        "today": clock.today(),
        "navigation": lambda: _menu(user.actor.role, request.path),
        "unread": lambda: Notice.objects.filter(recipient=user.participant_id, read=False)[:100].count(),
    }


def _menu(role: str, path: str) -> SafeString:
    where = (role, get_language(), get_script_prefix())
    current = max(
        (url for _menu, _title, url in _entries(*where) if path.startswith(url)), key=len, default=None
    )
    return _drawn(*where, current)


@cache
def _entries(role: str, _language: str, _mounted_at: str) -> list[tuple[Menu, StrOrPromise, str]]:
    shown = [entry for entry in menu_entries() if role in (entry[0].roles or [role])]
    return sorted(shown, key=lambda entry: entry[0].order)


@cache
def _drawn(role: str, language: str, mounted_at: str, current: str | None) -> SafeString:
    daily: dict[str, Any] = dict.fromkeys(f"{mounted_at}{slug}/" for slug in DAILY.get(role, ()))
    sections: dict[str, list[dict[str, Any]]] = {str(section): [] for section in menus.SECTIONS}
    for menu, title, url in _entries(role, language, mounted_at):
        link = {"title": title, "url": url, "current": url == current}
        if url in daily:
            daily[url] = link
        else:
            sections.setdefault(str(menu.section), []).append(link)
    context = {
        "is_staff": role == Role.EXCHANGE,
        "daily": [link for link in daily.values() if link],
        "sections": [
            {"title": title, "links": links, "open": any(link["current"] for link in links)}
            for title, links in sections.items()
            if links
        ],
    }
    return SafeString(render_to_string("parts/menu.html", context))
