"""Every log line names the request or task that wrote it. The settings import this before any app loads."""

import logging
import re
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any
from uuid import uuid4

from django.core.signals import request_finished
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse

HEADER = "X-Request-ID"
SANE_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
NO_ID = "-"

work_id: ContextVar[str] = ContextVar("work_id", default=NO_ID)

Handler = Callable[[HttpRequest], HttpResponse]


def request_id(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get(HEADER, "")
        chosen = given if SANE_ID.fullmatch(given) else uuid4().hex
        work_id.set(chosen)
        response = get_response(request)
        response[HEADER] = chosen
        return response

    return middleware


@receiver(request_finished)
def forget_id(**_: Any) -> None:
    """Not done in the middleware: Django logs a failed response, and streams a long one, after it returns."""
    work_id.set(NO_ID)


def add_id(record: logging.LogRecord) -> bool:
    record.work_id = work_id.get()
    return True


LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s [%(work_id)s] %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain", "filters": [add_id]}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
