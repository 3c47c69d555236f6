import logging
from datetime import datetime

import pytest
from django.test import Client

from exchange.installation import update_installation
from portal.dayend.models import ClosedDay
from portal.logs import NO_ID, add_id, work_id
from portal.seals.sealing import seal_fields
from tests.support.world import START
from toolkit import clock


def test_the_day_end_is_behind_an_hour_after_midnight(transactional_db, traveller, settings):
    settings.REDIS_URL = ""
    update_installation(opened_on=START)
    traveller.move_to(datetime(2026, 5, 12, 0, 59, tzinfo=clock.ZONE))
    healthy = {"status": "ok", "database": "ok", "broker": "none", "last_closed_day": None, "day_end": "ok"}
    assert Client().get("/healthz").json() == healthy
    traveller.shift(120)
    late = Client().get("/healthz")
    assert (late.status_code, late.json()) == (200, healthy | {"status": "degraded", "day_end": "behind"})
    ClosedDay.objects.create(day=START, **seal_fields(START))
    assert Client().get("/healthz").json() == healthy | {"last_closed_day": "2026-05-11"}


@pytest.mark.standalone
@pytest.mark.parametrize(
    ("given", "kept"), [("proxy-1.a_B", True), ("", False), ("x" * 65, False), ("a] forged [b", False)]
)
def test_a_request_is_named_in_its_answer_and_its_log_lines(db, caplog, given, kept):
    caplog.handler.addFilter(add_id)
    with caplog.at_level(logging.WARNING, "django.request"):
        named = Client().get("/api/v1/warrants/", headers={"X-Request-ID": given})["X-Request-ID"]
    caplog.handler.removeFilter(add_id)
    assert named == given if kept else len(named) == 32
    assert [record.work_id for record in caplog.records] == [named]
    assert work_id.get() == NO_ID
