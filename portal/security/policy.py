"""The content security policy: scripts and styles come only from the portal's own files."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from toolkit.web.middleware import Handler

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_debug_page = settings.DEBUG and response.status_code in (404, 500)
        if not is_debug_page:
            response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware
