"""/healthz. Only the database decides its status code, because people can work without the rest."""

import logging
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import connections
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from redis import Redis

from exchange.installation import installation
from portal.dayend.closing import last_closed_day
from toolkit import clock

log = logging.getLogger(__name__)

PATIENCE_SECONDS = 2
DAY_END_GRACE = timedelta(hours=1)
NO_DATABASE = {"database": "down", "last_closed_day": None, "day_end": "unknown"}

# One thread each, so that a server that hangs ties up neither the web threads nor the other check.
_database_thread, _broker_thread = ThreadPoolExecutor(1, "health"), ThreadPoolExecutor(1, "health")


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    database = _database_thread.submit(copy_context().run, _check_database)
    broker = _broker_thread.submit(_check_broker)
    wait([database, broker], PATIENCE_SECONDS)
    report = _outcome(database, NO_DATABASE) | _outcome(broker, {"broker": "down"})
    if report["database"] == "down":
        return JsonResponse({"status": "down", **report}, status=503)
    degraded = report["broker"] == "down" or report["day_end"] == "behind"
    return JsonResponse({"status": "degraded" if degraded else "ok", **report})


def _outcome(check: Future[dict[str, Any]], otherwise: dict[str, Any]) -> dict[str, Any]:
    try:
        return check.result(timeout=0)
    except Exception as error:
        check.cancel()
        log.warning("A health check failed: %r", error)
        return otherwise


def _check_database() -> dict[str, Any]:
    try:
        last = last_closed_day()
        first_open = last + clock.DAY if last else installation().opened_on
        behind = first_open and clock.now() > clock.end_of(first_open) + DAY_END_GRACE
        return {"database": "ok", "last_closed_day": last, "day_end": "behind" if behind else "ok"}
    finally:
        connections.close_all()


def _check_broker() -> dict[str, Any]:
    if not settings.REDIS_URL:
        return {"broker": "none"}
    with Redis.from_url(
        settings.REDIS_URL, socket_connect_timeout=PATIENCE_SECONDS, socket_timeout=PATIENCE_SECONDS
    ) as broker:
        broker.ping()
    return {"broker": "ok"}
