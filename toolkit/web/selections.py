"""The records ticked in a list, on their way to an export or to an action's form."""

from secrets import token_urlsafe
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.forms.selection import MAX_SELECTED

KEPT = 3
_SESSION_KEY = "selections"
_LONGEST_ID = 18


def selected(data: QueryDict, visible: QuerySet[Any], matching: QuerySet[Any]) -> QuerySet[Any]:
    """The ticks of this page and of others or, with `all`, whatever matches but for those unticked."""
    model = visible.model
    if data.get("all"):
        return matching.exclude(**_named(model, data.get("unticked", "").splitlines()))
    keys = [*data.getlist(model.slug), *data.get("ticked", "").splitlines()]
    if not keys:
        raise Refusal(Phrase("Tick at least one row first."))
    return visible.filter(**_named(model, keys))


def _named(model: Any, keys: list[str]) -> dict[str, set[str]]:
    usable = {key for key in keys if key.isprintable()}
    if len(usable) > MAX_SELECTED:
        raise Refusal(Phrase("Tick at most %(limit)s rows, or select all that match.", limit=MAX_SELECTED))
    if model.key_field == "id":
        usable = {key for key in usable if key.isdecimal() and len(key) <= _LONGEST_ID}
    return {f"{model.key_field}__in": usable}


def keep(request: HttpRequest, records: QuerySet[Any]) -> str:
    """Hold the keys in the session, since thousands do not fit in an address. Returns their token."""
    model = records.model
    keys = [str(key) for key in records.values_list(model.key_field, flat=True)[: MAX_SELECTED + 1]]
    if len(keys) > MAX_SELECTED:
        raise Refusal(
            Phrase("An action takes at most %(limit)s at a time. Select fewer.", limit=MAX_SELECTED)
        )
    if not keys:
        raise Refusal(Phrase("None of the selected rows is in this list any more."))
    token = token_urlsafe(9)
    request.session[_SESSION_KEY] = [*request.session.get(_SESSION_KEY, []), [token, model.slug, keys]][
        -KEPT:
    ]
    return token


def kept(request: HttpRequest) -> tuple[str, list[str]]:
    """The list's slug and the keys that the address's token stands for, or blanks."""
    wanted = request.GET.get("selection")
    found = ((slug, keys) for token, slug, keys in request.session.get(_SESSION_KEY, []) if token == wanted)
    return next(found, ("", []))
