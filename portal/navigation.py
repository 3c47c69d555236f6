"""What the layout shows around every page."""

from typing import Any

from django.http import HttpRequest

from exchange import menus
from exchange.installation import installation
from exchange.notices.models import Notice
from toolkit import clock
from toolkit.actors import Actor
from toolkit.web.routes import menu_entries


def layout(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {"is_demo": lambda: installation().is_demo}
    return {
        "is_demo": installation().is_demo,
        "today": clock.today(),
        "navigation": lambda: _sections(user.actor, request.path),
        "unread": lambda: Notice.objects.filter(recipient=user.participant_id, read=False)[:100].count(),
    }


def _sections(actor: Actor, path: str) -> list[tuple[Any, list[dict[str, Any]]]]:
    shown = sorted(
        (entry for entry in menu_entries() if actor.role in (entry[0].roles or [actor.role])),
        key=lambda e: e[0].order,
    )
    sections = [
        (
            section,
            [
                {"title": title, "url": url, "current": path.startswith(url)}
                for menu, title, url in shown
                if menu.section is section
            ],
        )
        for section in menus.SECTIONS
    ]
    return [(section, links) for section, links in sections if links]
