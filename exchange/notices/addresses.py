"""Links that work outside the portal."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from urllib.parse import urljoin

from django.conf import settings
from django.http import HttpRequest

_requested: ContextVar[str] = ContextVar("requested", default="")


def absolute(path: str) -> str:
    return urljoin(settings.PUBLIC_URL or _requested.get(), path)


@contextmanager
def reached_by(request: HttpRequest) -> Iterator[None]:
    """Where no public address is set, use the one that this request came to."""
    token = _requested.set(request.build_absolute_uri("/"))
    try:
        yield
    finally:
        _requested.reset(token)
