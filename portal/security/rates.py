"""Rate limits, which cost no query."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from exchange.participants.tokens import digest_of
from portal.security.counts import MinuteCounts, SharedCounts
from portal.security.refusals import refuse
from rulebook.text import Phrase
from toolkit.web.language import API_ROOT
from toolkit.web.middleware import Handler

counts = SharedCounts(settings.REDIS_URL) if settings.REDIS_URL else MinuteCounts()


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


def _spend(request: HttpRequest, caller: str, limit: int) -> HttpResponse | None:
    return too_many(request, limit) if limit and counts.add(caller) > limit else None


def _spend_as_stranger(request: HttpRequest) -> HttpResponse | None:
    return _spend(request, f"address {client_address(request)}", settings.PUBLIC_REQUESTS_A_MINUTE)


def _token_of(request: HttpRequest) -> str:
    words = request.headers.get("Authorization", "").split()
    return words[-1] if words and request.path_info.startswith(API_ROOT) else ""


def rate_limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        limit = settings.USER_REQUESTS_A_MINUTE
        if request.path_info == "/healthz":
            return get_response(request)
        if request.user.is_authenticated:
            return _spend(request, f"user {request.user.pk}", limit) or get_response(request)
        if token := _token_of(request):
            response = _spend(request, f"token {digest_of(token)}", limit) or get_response(request)
            # Only the view finds out whether the token is good. A bad one counts against its address.
            return (response.status_code == 401 and _spend_as_stranger(request)) or response
        return _spend_as_stranger(request) or get_response(request)

    return middleware
