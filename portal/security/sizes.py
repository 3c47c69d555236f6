"""Limits on a request's body, applied before any of it is read."""

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse
from django.views import defaults

from portal.security.refusals import refuse
from rulebook.text import Phrase
from toolkit.forms.uploads import MEGABYTE
from toolkit.web.middleware import Handler


def _megabytes(size: int) -> str:
    return f"{size / MEGABYTE:g}"


def size_limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if "Transfer-Encoding" in request.headers and not request.META.get("CONTENT_LENGTH"):
            # Django would take the body for empty, and the action would run without its optional inputs.
            return refuse(request, 411, Phrase("Send the request with a Content-Length, and not in chunks."))
        has_files = request.content_type == "multipart/form-data"
        limit = settings.LARGEST_UPLOAD if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        try:
            length = int(request.META.get("CONTENT_LENGTH") or 0)
        except ValueError:
            length = 0  # Django then reads no body.
        if length > limit:
            reason = Phrase("The request is too large: the limit is %(limit)s MB.", limit=_megabytes(limit))
            return refuse(request, 413, reason)
        return get_response(request)

    return middleware


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Some limits are met only while a form is parsed, and Django would answer with a bare 400."""
    if not isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return defaults.bad_request(request, exception)
    reason = Phrase(
        "The request is too large: a form takes %(fields)s values, %(limit)s MB of text and %(files)s files.",
        fields=settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
        limit=_megabytes(settings.DATA_UPLOAD_MAX_MEMORY_SIZE),
        files=settings.DATA_UPLOAD_MAX_NUMBER_FILES,
    )
    return refuse(request, 413, reason)
