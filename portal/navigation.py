"""What the layout shows around every page."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from exchange import menus
from exchange.installation import installation
from exchange.notices.models import Notice
from exchange.participants.access import Role
from toolkit import clock
from toolkit.actors import Actor
from toolkit.web.routes import menu_entries

_HOLDER = ("warrants", "declarations", "transfers", "outbounds", "pickups", "bills")
DAILY: dict[str, tuple[str, ...]] = {
    Role.EXCHANGE: ("warrants", "declarations", "issues", "deliveries", "objections", "prices"),
    Role.MEMBER: (*_HOLDER, "delivery-statements"),
    Role.OWNER: _HOLDER,
    Role.WAREHOUSE: ("warrants", "declarations", "arrivals", "issues", "outbounds", "bills"),
    Role.FACTORY: ("warrants", "issues", "pickups", "guarantees", "bills"),
    Role.INSPECTOR: ("inspections",),
    Role.BANK: ("warrants", "pledges"),
}
"""The lists that each role has always in view. The rest fold away in their sections."""


def layout(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {"is_demo": lambda: installation().is_demo}
    return {
        "is_demo": installation().is_demo,
        "today": clock.today(),
        "navigation": lambda: _menu(user.actor, request.path),
        "unread": lambda: Notice.objects.filter(recipient=user.participant_id, read=False)[:100].count(),
    }


def _menu(actor: Actor, path: str) -> dict[str, Any]:
    shown = [entry for entry in menu_entries() if actor.role in (entry[0].roles or [actor.role])]
    shown.sort(key=lambda entry: entry[0].order)
    current = max((url for _menu, _title, url in shown if path.startswith(url)), key=len, default=None)
    daily: dict[str, Any] = dict.fromkeys(reverse(f"{slug}:list") for slug in DAILY.get(actor.role, ()))
    sections: dict[str, list[dict[str, Any]]] = {str(section): [] for section in menus.SECTIONS}
    for menu, title, url in shown:
        link = {"title": title, "url": url, "current": url == current}
        if url in daily:
            daily[url] = link
        else:
            sections.setdefault(str(menu.section), []).append(link)
    return {
        "daily": [link for link in daily.values() if link],
        "sections": [
            {"title": title, "links": links, "open": any(link["current"] for link in links)}
            for title, links in sections.items()
            if links
        ],
    }
