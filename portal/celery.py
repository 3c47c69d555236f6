"""Timed work. Start it with `celery -A portal.celery worker` and `celery -A portal.celery beat`."""

import logging
import os
from typing import Any

from celery import Celery, signals
from django.core.exceptions import ImproperlyConfigured

from portal.logs import forget_id, work_id

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

EVERY_SECONDS = float(os.environ.get("CANGDAN_TICK_SECONDS") or 60)

app = Celery("cangdan", include=["portal.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
# Each run does whatever is due, so a missed one is made good by the next and a stale one can be dropped.
app.conf.beat_schedule = {
    name: {"task": f"portal.tasks.{name}", "schedule": EVERY_SECONDS, "options": {"expires": EVERY_SECONDS}}
    for name in ("day_end", "send_email")
}
app.conf.update(
    # Beat keeps nothing on disk, so several can share a home folder and a killed one leaves no broken file.
    beat_scheduler="celery.beat:Scheduler",
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": 5, "socket_timeout": 30, "socket_keepalive": True},
    # A worker that is busy with a long day-end leaves the email to the others.
    worker_prefetch_multiplier=1,
)


@signals.setup_logging.connect
def _keep_the_portals_log_format(loglevel: int, **_details: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""
    logging.getLogger("celery").setLevel(loglevel or logging.WARNING)


@signals.worker_init.connect
@signals.beat_init.connect
def _stop_if_out_of_step(**_details: Any) -> None:
    from portal.start_checks import check_before_serving  # It needs Django's apps loaded.

    try:
        check_before_serving()
    except ImproperlyConfigured as error:
        # Celery would log any ordinary exception from a receiver, and carry on.
        raise SystemExit(f"cangdan: {error}") from None


@signals.task_prerun.connect
def _name_the_task(task_id: str, **_details: Any) -> None:
    work_id.set(task_id)


signals.task_postrun.connect(forget_id)
