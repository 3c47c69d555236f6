"""Stands in for Celery beat and its workers when there is no broker."""

import logging
import time
from threading import Thread
from uuid import uuid4

from django.db import connections

from portal import tasks
from portal.celery import EVERY_SECONDS
from portal.logs import work_id

log = logging.getLogger(__name__)


def start_timer() -> None:
    Thread(target=_run_schedule, name="timer", daemon=True).start()


def _run_schedule() -> None:
    while True:
        for entry in tasks.app.conf.beat_schedule.values():
            work_id.set(uuid4().hex)
            try:
                tasks.app.tasks[entry["task"]].run()
            except Exception:
                log.exception("%s failed, and will be tried again", entry["task"])
        connections.close_all()
        time.sleep(EVERY_SECONDS)
