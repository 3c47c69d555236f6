"""The day-end starts by itself, from the server's timer. tests/faults covers Celery beat and its workers."""

import json
import time
from urllib.request import urlopen

import pytest

from tests.support.processes import Program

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
