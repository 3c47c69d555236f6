"""While the database is out of reach, the answer is a 503 that says what to do, and not a 500."""

import sys
from typing import Any

import psycopg
from django.core.signals import got_request_exception
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.api.errors import error_body
from toolkit.web.language import API_ROOT

RETRY_SECONDS = 5
# PostgreSQL's codes for a failed connection, a server going down or coming up, and too many clients.
OUT_OF_REACH = ("08", "57P", "53300")
MARK = "cangdan.database_lost"


@receiver(got_request_exception)
def _note_outage(request: HttpRequest | None = None, **_details: Any) -> None:
    cause = getattr(sys.exception(), "__cause__", None)
    if request and isinstance(cause, psycopg.OperationalError):
        request.META[MARK] = cause.sqlstate is None or cause.sqlstate.startswith(OUT_OF_REACH)


def explain_outage(request: HttpRequest, response: HttpResponse) -> None:
    """Rewords the response in place, so that it keeps the headers that the middleware gave it."""
    if response.status_code != 500 or not request.META.get(MARK):
        return
    if request.path_info.startswith(API_ROOT):
        advice = Phrase(
            "The database cannot be reached. Send the request again shortly, with the same Idempotency-Key."
        )
        response.content = JsonResponse(error_body([Problem(advice)])).content
        response["Content-Type"] = "application/json"
    else:
        response.content = render_to_string("503.html")
    response.status_code = 503
    response["Content-Length"] = len(response.content)
    response["Retry-After"] = RETRY_SECONDS
