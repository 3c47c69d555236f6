"""A last day to object never moves into the past (R23)."""

from dataclasses import replace
from datetime import date

import pytest

from disputes.windows.periods import note_as_shown, windows_of
from exchange.calendar.models import Closure
from receipts.pickups.attendance import terminate
from tests.disputes.test_objections import bought
from tests.support.pickups import P, agree, close_nights, last_day_of, send, skip_to
from toolkit.clock import DAY

OBJECT = "Object to the goods"


@pytest.mark.parametrize("terminated", [True, False], ids=["terminated", "stalled"])
def test_the_period_runs_from_the_end_of_a_pickup_that_fell_short(world, terminated):
    pickup = agree(world, "RB", [2])
    skip_to(world, 0)
    send(world, pickup, 0, 300)
    if terminated:
        terminate(world.owner, pickup)
    skip_to(world, 16)
    close_nights(pickup)
    assert last_day_of(world.owner, pickup, OBJECT) == P + 25 * DAY


@pytest.mark.parametrize("kind", ["delivery", "efp"])
def test_an_earlier_start_does_not_shorten_a_period_that_was_shown(world, kind):
    source = bought(world, kind, "CU", "05-11")
    [shown] = windows_of(source, date(2026, 5, 11))
    note_as_shown(source.subject, [shown])
    for start, stands in ((date(2026, 3, 2), True), (date(2026, 6, 1), False)):
        [now] = windows_of(replace(source, starts=dict.fromkeys(source.starts, start)), start)
        assert (now.last_day.value == shown.last_day.value) == stands
        assert now.last_day.value >= shown.last_day.value


def test_nor_does_a_closure_that_is_lifted(world, api):
    pickup = agree(world, "BU", [1])
    skip_to(world, 0)
    send(world, pickup, 0, 10)
    assert last_day_of(world.owner, pickup, OBJECT) == date(2026, 6, 23)
    api.do("exchange", "closures", "new", day="2026-06-10", reason="示例")
    api.do("exchange", Closure.objects.get(), "lift", reason="示例")
    assert last_day_of(world.owner, pickup, OBJECT) == date(2026, 6, 24)
