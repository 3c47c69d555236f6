"""The day-end starts by itself: from the server's timer, and from Celery beat through a worker."""

import json
import os
import sys
import time
from contextlib import ExitStack
from urllib.request import urlopen

import pytest

from tests.support.processes import Program, running, scratch_database

BACKDATE = (
    "from datetime import timedelta; from exchange.installation import *;"
    "update_installation(opened_on=installation().opened_on - timedelta(days=3))"
)


def open_three_days_ago(program):
    program.output("init")
    program.output("shell", "-c", BACKDATE)


def wait_for_a_closed_day(address):
    for _ in range(200):
        with urlopen(f"{address}/healthz") as response:
            if json.load(response)["last_closed_day"]:
                return True
        time.sleep(0.5)
    return False


@pytest.mark.standalone
def test_the_servers_timer_closes_days(tmp_path):
    program = Program(tmp_path / "home")
    open_three_days_ago(program)
    with program.serving("serve") as (address, _):
        assert wait_for_a_closed_day(address)


@pytest.mark.skipif(
    not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")),
    reason="needs DATABASE_URL and REDIS_URL",
)
def test_beat_and_a_worker_close_days(tmp_path):
    with ExitStack() as stack:
        database = stack.enter_context(scratch_database())
        program = Program(
            tmp_path / "home",
            DATABASE_URL=database,
            REDIS_URL=os.environ["REDIS_URL"],
            CANGDAN_TICK_SECONDS="2",
        )
        open_three_days_ago(program)
        address, _ = stack.enter_context(program.serving("serve"))
        with urlopen(f"{address}/healthz") as response:
            assert json.load(response)["last_closed_day"] is None
        for role in (["worker", "--concurrency", "2"], ["beat"]):
            command = [sys.executable, "-m", "celery", "-q", "-A", "portal.celery", *role]
            stack.enter_context(running(command, env=program.environment, cwd=tmp_path))
        assert wait_for_a_closed_day(address)
