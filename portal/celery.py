"""Timed work. Start it with `celery -A portal.celery worker` and `celery -A portal.celery beat`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

EVERY_SECONDS = float(os.environ.get("CANGDAN_TICK_SECONDS") or 60)

app = Celery("cangdan", include=["portal.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
# Each run does whatever is due, so a missed one is made good by the next and a stale one can be dropped.
app.conf.beat_schedule = {
    name: {"task": f"portal.tasks.{name}", "schedule": EVERY_SECONDS, "options": {"expires": EVERY_SECONDS}}
    for name in ("day_end", "send_email")
}
