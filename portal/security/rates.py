"""Rate limits. Each web process counts in its own memory, so they cost no query and need no other server."""

from collections import Counter
from collections.abc import Hashable
from math import ceil
from threading import Lock
from time import monotonic

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from exchange.participants.tokens import digest_of
from portal.security.refusals import refuse
from rulebook.text import Phrase
from toolkit.web.language import API_ROOT
from toolkit.web.middleware import Handler

MINUTE = 60


class MinuteCounts:
    """All start again together, so no more than a minute's callers are ever held."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._counts: Counter[Hashable] = Counter()
        self._ends = 0.0

    def add(self, caller: Hashable, number: int = 1) -> int:
        with self._lock:
            if monotonic() >= self._ends:
                self._counts.clear()
                self._ends = monotonic() + MINUTE
            self._counts[caller] += number
            return self._counts[caller]

    def of(self, caller: Hashable) -> int:
        return self.add(caller, 0)

    def seconds_left(self) -> int:
        return max(1, ceil(self._ends - monotonic()))


counts = MinuteCounts()


def client_address(request: HttpRequest) -> str:
    """Each of our proxies adds one address to X-Forwarded-For. Any before those are the client's own word."""
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    if 0 < settings.PROXIES <= len(forwarded) and (address := forwarded[-settings.PROXIES].strip()):
        return address
    return request.META.get("REMOTE_ADDR", "")


def too_many(request: HttpRequest, limit: int) -> HttpResponse:
    seconds = counts.seconds_left()
    reason = Phrase(
        "Too many requests: the limit is %(limit)s a minute. Try again in %(seconds)s s.",
        limit=limit,
        seconds=seconds,
    )
    response = refuse(request, 429, reason)
    response["Retry-After"] = seconds
    return response


def _spend(request: HttpRequest, caller: Hashable, limit: int) -> HttpResponse | None:
    return too_many(request, limit) if limit and counts.add(caller) > limit else None


def _spend_as_stranger(request: HttpRequest) -> HttpResponse | None:
    return _spend(request, ("address", client_address(request)), settings.PUBLIC_REQUESTS_A_MINUTE)


def _token_of(request: HttpRequest) -> str:
    words = request.headers.get("Authorization", "").split()
    return words[-1] if words and request.path_info.startswith(API_ROOT) else ""


def rate_limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        limit = settings.USER_REQUESTS_A_MINUTE
        if request.path_info == "/healthz":
            return get_response(request)
        if request.user.is_authenticated:
            return _spend(request, ("user", request.user.pk), limit) or get_response(request)
        if token := _token_of(request):
            response = _spend(request, ("token", digest_of(token)), limit) or get_response(request)
            # Only the view finds out whether the token is good. A bad one counts against its address.
            return (response.status_code == 401 and _spend_as_stranger(request)) or response
        return _spend_as_stranger(request) or get_response(request)

    return middleware
