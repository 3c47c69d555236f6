"""A factory's loads with their descriptions: two sizes of rebar, weighed pulp, and bitumen's samples."""

from typing import Any

from exchange.calendar.current import calendar
from portal.demo.cast import BRAND, PRODUCER, Cast, party_of
from portal.demo.goods import sample_of
from portal.demo.inspecting import paper
from portal.demo.shipments import particulars, trucks_of
from portal.demo.stories.factory import NOTICE, agree_pickup
from portal.demo.stories.script import Script, tonnes
from receipts.pickups.models import Pickup
from receipts.pickups.trucks import log_trucks
from receipts.pickups.weighing import ask_to_weigh
from rulebook.catalog import rulebook_for
from rulebook.validity import factory_valid_through
from toolkit import clock
from warehouses.inspections.reports import enter_report

LONG_NOTICE = 38
"""Enough for 15 working days across any holiday."""
MONTHS_NOTICE = 50
"""Enough for the 25th of the month before."""


def _send(cast: Cast, pickup: Pickup, *weights: str, **goods: Any) -> None:
    today = clock.today()
    names: dict[str, Any] = {"producer": PRODUCER, "brand": BRAND}
    trucks = trucks_of(map(tonnes, weights))
    log_trucks(cast.factory, pickup, day=today, trucks=trucks, **particulars(pickup, today) | names | goods)


def rebar_leaves_in_two_sizes(cast: Cast) -> Script:
    yield NOTICE
    pickup = agree_pickup(cast, cast.owner2, "RB", 2, a_day=2)
    yield 0
    for size, weight in ((20, "31.9"), (25, "32.1")):
        _send(cast, pickup, weight, weight, grade=sample_of("RB").grade, size=tonnes(size), length=tonnes(9))


def pulp_weighs_less_than_logged(cast: Cast) -> Script:
    yield LONG_NOTICE
    pickup = agree_pickup(cast, cast.owner2, "SP", 3, clock.today() + LONG_NOTICE * clock.DAY, a_day=3)
    yield 0
    _send(cast, pickup, "31.5", "31.4", certificate="示例-0002")
    inspection = ask_to_weigh(cast.owner2, pickup, inspector=party_of(cast.inspector))
    enter_report(cast.inspector, inspection, result="passed", weight=tonnes(60), **paper(inspection))


def samples_wait_for_the_owner(cast: Cast) -> Script:
    """Today, or on the warrants' last day if that has passed."""
    yield MONTHS_NOTICE
    start = clock.today()
    last_day = factory_valid_through(rulebook_for("BU", start), calendar(), issued=start).value
    ahead = min(MONTHS_NOTICE, (last_day - start).days)
    pickup = agree_pickup(cast, cast.owner2, "BU", 6, start + ahead * clock.DAY, a_day=6)
    yield MONTHS_NOTICE - ahead
    _send(cast, pickup, "30", tank="示例-T1")


STORIES = (rebar_leaves_in_two_sizes, pulp_weighs_less_than_logged, samples_wait_for_the_owner)
