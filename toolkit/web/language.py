"""Which language a request is answered in.

Pages follow the user's choice and never the browser's. The API follows Accept-Language first.
"""

from typing import Any

from django.conf import settings
from django.core.signals import request_finished
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext_noop
from django.utils.translation.trans_real import parse_accept_lang_header

from toolkit.web.middleware import Handler

API_ROOT = "/api/v1/"
# Django words this 注销, which here means cancelling a warrant.
REWORDED = gettext_noop("Log out")
# The admin shows these, and Django's own Chinese catalogue lacks them.
MISSING_FROM_DJANGO = (
    gettext_noop("Model name"),
    gettext_noop("Add link"),
    gettext_noop("Change or view list link"),
)


def _accepted(request: HttpRequest) -> str:
    for tag, weight in parse_accept_lang_header(request.headers.get("Accept-Language", "")):
        for code, _name in settings.LANGUAGES:
            if weight and tag.partition("-")[0] == code.partition("-")[0]:
                return code
    return ""


def activate_language(request: HttpRequest, user: Any) -> None:
    wishes = (
        _accepted(request) if request.path_info.startswith(API_ROOT) else "",
        getattr(user, "language", ""),
        request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""),
    )
    offered = dict(settings.LANGUAGES)
    translation.activate(next((code for code in wishes if code in offered), settings.LANGUAGE_CODE))


def request_language(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        activate_language(request, request.user)
        response = get_response(request)
        response.headers.setdefault("Content-Language", translation.get_language())
        if request.path_info.startswith(API_ROOT):
            patch_vary_headers(response, ["Accept-Language"])
        return response

    return middleware


@receiver(request_finished)
def _forget_language(**_details: Any) -> None:
    """Later than the middleware, so that a streamed response keeps its language to the end."""
    translation.deactivate()
