"""Blame, new plans, costs and warnings while a pickup runs."""

from decimal import Decimal

import pytest
from django.db.transaction import atomic

from exchange.ledger.models import Charge
from receipts.pickups.application import pickups
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.blame import move_blame, set_attendance
from receipts.pickups.replanning import replan
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.pickups import P, agree, close_nights, send, skip_to
from toolkit.clock import DAY


def apply(world, service, pickup, *args, **inputs):
    with atomic(), pickups.changing(world.exchange, pickup) as locked:
        service(world.exchange, locked, *args, **inputs)
    return locked


def rows(offset, quantity):
    return [{"day": P + offset * DAY, "quantity": Decimal(quantity)}]


def test_the_factory_excuses_a_day_until_a_ruling_says_otherwise(world, portal):
    pickup = agree(world, "RB", [1])
    skip_to(world, 0)
    check_in(world.owner, pickup)
    skip_to(world, 2)
    send(world, pickup, 2, 300)
    with pytest.raises(Refused, match=r"day: .*2026-06-08"):
        portal.do("factory", pickup, "not-our-fault", day="2026-06-09", reason="示例")
    portal.do("factory", pickup, "not-our-fault", day="2026-06-08", reason="示例：车辆不足")
    assert world.charges(pickup) == {"late_fee": 1200}
    apply(world, move_blame, pickup, P, owner_fault=False)
    assert world.charges(pickup) == {"compensation": 15000}
    with pytest.raises(Refused, match="ruling"):
        portal.do("factory", pickup, "not-our-fault", day="2026-06-08", reason="示例")


def test_a_ruling_on_attendance_undoes_a_lapse_and_one_on_blame_overrides_lateness(world):
    pickup = agree(world, "BU", [1])
    skip_to(world, 8)
    assert apply(world, set_attendance, pickup, P + DAY).state == "confirmed"
    assert (world.charges(pickup), pickup.items.get().warrant.claim) == ({"late_fee": 350}, "pickup")
    assert apply(world, move_blame, pickup, P, owner_fault=False).state == "stalled"
    assert world.charges(pickup) == {}


def test_a_new_plan_has_a_new_pickup_day_and_what_accrued_stands(world):
    pickup = agree(world, "RB", [2])
    skip_to(world, 3)
    with pytest.raises(Refusal, match="600 t are left"):
        apply(world, replan, pickup, rows(5, 300))
    assert apply(world, replan, pickup, rows(5, 600)).window_end.value == P + 20 * DAY
    skip_to(world, 5)
    send(world, pickup, 5, 300)
    skip_to(world, 18)
    send(world, pickup, 18, 300)
    assert (pickup.state, world.charges(pickup)) == ("completed", {"late_fee": 2400, "compensation": 15000})


def test_a_shipment_logged_late_under_the_old_plan_shortens_the_new_one(world):
    pickup = agree(world, "RB", [2])
    skip_to(world, 3)
    apply(world, replan, pickup, rows(4, 600))
    skip_to(world, 6)
    send(world, pickup, 1, 300)
    assert dict(Charge.objects.values_list("part", "amount")) == {"": 2 * (300 + 600), "plan 2": 2 * 300}
    send(world, pickup, 2, 300)
    assert dict(Charge.objects.values_list("part", "amount")) == {"": 2 * (300 + 600), "plan 2": 0}
    assert pickup.state == "completed"


def test_both_sides_see_the_cost_and_no_future_day_is_overdue(world, api):
    pickup = agree(world, "RB", [1, 1, 1, 1])
    skip_to(world, 2)
    for user in ("owner", "factory"):
        seen = api.read(user, pickup)
        [cost] = seen["costs"]
        assert (cost["accrued"], cost["today"], cost["tomorrow"]) == ("600.00", "1200.00", "1800.00")
        assert [row["left"] for row in seen["plan"]] == ["300", "600", "900", None]
        assert "must come by 2026-06-23" in seen["at_stake"]


def test_the_owner_is_warned_once_of_a_lapse_and_of_the_termination_day(world):
    absent, failing, served = (agree(world, "BU", [1]) for _ in range(3))
    skip_to(world, 0)
    check_in(world.owner, failing)
    send(world, served, 0, 10)
    for offset, times in ((3, 0), (4, 1), (7, 1)):
        skip_to(world, offset)
        for pickup in (absent, failing, served):
            close_nights(pickup)
        told = " ".join(world.notices(world.owner))
        assert (told.count("must come by 2026-06-15"), told.count("can terminate the 10 t")) == (times, times)


def test_a_termination_can_be_withdrawn_until_it_takes_effect(world, portal):
    withdrawn, kept = (agree(world, "BU", [1]) for _ in range(2))
    skip_to(world, 0)
    for pickup in (withdrawn, kept):
        check_in(world.owner, pickup)
        terminate(world.owner, pickup)
    skip_to(world, 7)
    portal.do("owner", withdrawn, "withdraw-termination")
    skip_to(world, 8)
    with pytest.raises(Refused):
        portal.do("owner", kept, "withdraw-termination")
    assert (close_nights(withdrawn).state, close_nights(kept).state) == ("stalled", "terminated")
