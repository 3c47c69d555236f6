"""How old goods may be when they come in, and how long they last in a warehouse."""

from datetime import date

import pytest

from portal.demo import goods
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.moving_in.exporting import warrant_rows
from receipts.moving_in.importing import import_warrants
from receipts.warrants.expiry import expire_warrants
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.arrivals import approved, arrived
from tests.support.articles import shows, shows_each
from tests.support.steps import upload
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from toolkit.actors import SYSTEM
from toolkit.clock import DAY
from warehouses.intake.checklist import checks_for, sign_checklist


@shows_each(
    "origin, oldest, missed",
    {
        "AD 15": ("domestic", "2025-11-12", "2026-05-10"),
        "AO 26": ("domestic", "2026-03-12", "2026-05-10"),
        "AO 16 26 imported": ("imported", "2026-03-12", "2026-05-10"),
        "RB 24": ("domestic", "2026-03-27", "2026-05-10"),
        "WR 24": ("domestic", "2026-04-11", "2026-05-10"),
        "BR 27": ("domestic", "2025-11-11", "2026-05-10"),
        "RU 18": ("domestic", "2025-01-01", "2025-05-31"),
        "RU 18 imported": ("imported", "2025-11-11", "2026-05-10"),
        "SP 27 imported": ("imported", "2025-11-11", "2026-05-10"),
        "OP 27": ("domestic", "2026-02-11", "2026-05-10"),
        "OP 27 imported": ("imported", "2026-02-11", "2026-05-10"),
    },
)
def test_the_oldest_goods_that_can_come_in_on_11_may(world, product, origin, oldest, missed):
    oldest = as_day(oldest)
    assert arrived(world, product, 300, origin=origin, goods_date=oldest).state == "logged"
    with pytest.raises(Refusal, match=f"had to be in by {missed}"):
        arrived(world, product, 300, origin=origin, goods_date=oldest - DAY)


def state_as_it_ends(day, warrants):
    expire_warrants(SYSTEM.at_end_of(day))
    return {state for (state,) in standing(warrants, "state")}


@shows_each(
    "origin, dated, last_day",
    {
        "AD 15": ("domestic", "2026-03-02", "2027-02-25"),
        "AO 26": ("domestic", "2026-03-02", "2026-08-29"),
        "AO 16 26 imported": ("imported", "2026-03-02", "2026-08-29"),
        "RB 24": ("domestic", "2026-03-02", "2026-05-31"),
        "WR 24": ("domestic", "2026-03-02", "2026-05-31"),
        "HC 25": ("domestic", "2026-03-02", "2027-02-25"),
        "SS 26": ("domestic", "2026-03-02", "2027-02-25"),
        "BR 27": ("domestic", "2026-03-02", "2027-06-30"),
        "RU 18": ("domestic", "2026-03-02", "2027-11-30"),
        "RU 18 imported": ("imported", "2026-03-02", "2027-09-02"),
        "SP 27": ("domestic", "2026-03-02", "2027-12-31"),
        "SP 27 imported": ("imported", "2025-12-31", "2026-12-31"),
        "OP 27": ("domestic", "2026-01-01", "2026-12-31"),
        "OP 27 second-half": ("domestic", "2025-07-01", "2026-06-30"),
        "OP 27 imported": ("imported", "2026-01-01", "2026-12-31"),
        "OP 27 imported second-half": ("imported", "2025-12-31", "2026-06-30"),
    },
)
def test_a_warrant_turns_to_spot_as_its_last_day_ends(world, product, origin, dated, last_day):
    rows = (
        "number,product,facility,holder,issued on,origin,goods date\n"
        f"OLD-1,{product},DEPOT,C001,2026-03-09,{origin},{dated}"
    )
    import_warrants(world.exchange, files=[upload("list.csv", rows.encode())])
    warrants, last_day = list(Warrant.objects.all()), as_day(last_day)
    assert state_as_it_ends(last_day - DAY, warrants) == {"live"}
    assert state_as_it_ends(last_day, warrants) == {"spot"}


@shows_each(
    "accepted, last_day",
    {"FU 32": ("2026-12-31", date(2027, 12, 31)), "FU 32 next-year": ("2027-01-04", date(2028, 12, 31))},
)
def test_fuel_oil_lasts_from_the_year_in_which_its_owner_accepts_it(world, api, product, accepted, last_day):
    world.go_to("12-15", day_end=False)
    declaration = approved(world, product, 1000)
    world.go_to("12-30", day_end=False)
    arrival = goods.arrive(world, declaration, declaration.quantity)
    goods.clear(world, arrival)
    issue = apply_for_warrants(world.warehouse, arrival)
    steps.approve(world.exchange, issue)
    steps.issue_warrants(world.warehouse, issue)
    world.go_to(accepted, day_end=False)
    steps.accept(world.owner, issue)
    assert set(issue.warrants.values_list("valid_through", flat=True)) == {last_day}
    assert api.read("owner", issue.warrants.first())["validity"]["value"] == str(last_day)
    assert {row["accepted_on"] for row in warrant_rows()} == {world.exchange.day}


@shows("RU 18")
def test_a_certificate_lasts_90_days(world, api, product):
    for dated, is_stale in (("02-10", None), ("02-09", True)):
        [warrant] = stock(world, product, certified_on=as_day(dated))
        assert api.read("owner", warrant)["needs_reinspection"] is is_stale


@shows("RU 19")
def test_a_tenth_of_the_bales_is_opened(world, product):
    arrival = arrived(world, product, 10)
    others = [check.key for check in checks_for(arrival) if check.key != "opened_share"]
    with pytest.raises(Refusal, match=r"10% of the bales were opened.*art\. 19"):
        sign_checklist(world.warehouse, arrival, checks=others)
