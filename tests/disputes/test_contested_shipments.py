"""The factory writes the record of shipments, and the owner can contest it (R23)."""

from datetime import date

import pytest

from disputes.blame.services import contest_attendance
from disputes.blame.shipments import contest_shipment, deny_shipments
from exchange.corrections.models import Correction
from exchange.corrections.services import agree as agree_to
from exchange.corrections.services import uphold
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.models import Shipment
from receipts.pickups.shipping import correct, void
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.pickups import (
    P,
    agree,
    close_nights,
    last_day_of,
    publish_refund_price,
    rule_for,
    send,
    skip_to,
)
from toolkit.clock import DAY

REASON = {"reason": "示例"}


def attended(world, product="RB", count=1):
    pickup = agree(world, product, [count])
    skip_to(world, 0)
    check_in(world.owner, pickup)
    return pickup


def test_a_false_load_that_completed_the_pickup_does_not_cost_the_termination(world, portal):
    pickup = attended(world, count=3)
    skip_to(world, 14)
    send(world, pickup, 14, 900)
    assert pickup.state == "completed"
    skip_to(world, 21)
    portal.do("owner", pickup, "deny-shipments", shipments=[Shipment.objects.get().number], **REASON)
    assert close_nights(pickup).state == "completed"
    skip_to(world, 30)
    uphold(world.exchange, Correction.objects.get(), **REASON)
    assert set(pickup.items.values_list("warrant__state", flat=True)) == {"live"}
    assert last_day_of(world.owner, pickup, "Lodge termination") == date(2026, 7, 13)
    publish_refund_price(world, pickup, 1000)
    terminate(world.owner, pickup)
    assert (pickup.state, world.charges(pickup)) == ("terminated", {"termination_refund": 1170000})


def test_a_corrected_day_is_told_with_its_cost_restarts_the_period_and_can_be_contested(world, portal):
    pickup = attended(world)
    skip_to(world, 12)
    send(world, pickup, 12, 300)
    shipment = Shipment.objects.get()
    skip_to(world, 30)
    with pytest.raises(Refused, match=r"last day to contest a shipment was 2026-06-30.*art\. 42"):
        portal.do("owner", shipment, "contest", day="2026-06-21", **REASON)
    correct(world.factory, shipment, day=P, **REASON)
    assert world.charges(pickup) == {}
    assert any("costs you 15,000.00 CNY" in text for text in world.notices(world.owner))
    assert last_day_of(world.owner, pickup, "Object to the goods") == P + 40 * DAY
    assert last_day_of(world.owner, pickup, "Check the 300 t") == P + 40 * DAY
    with pytest.raises(Refused, match="That is what is recorded"):
        portal.do("owner", shipment, "contest", day=str(P), **REASON)
    asked = portal.do("owner", shipment, "contest", day="2026-06-20", **REASON)
    portal.do("factory", asked, "agree")
    assert world.charges(pickup) == {"compensation": 15000}


def test_a_load_logged_for_a_day_long_past_is_told_with_its_cost(world):
    pickup = attended(world, "AO")
    skip_to(world, 12)
    send(world, pickup, 0, 300)
    assert any("keeps 300 t out of a termination" in text for text in world.notices(world.owner))
    assert last_day_of(world.owner, pickup, "Object to the goods") == date(2026, 7, 17)


def test_the_owner_contests_a_weight_and_a_voiding(world):
    pickup = attended(world)
    send(world, pickup, 0, 300)
    shipment = Shipment.objects.get()
    agree_to(world.factory, contest_shipment(world.owner, shipment, quantity=200, **REASON).subject)
    assert (close_nights(pickup).state, pickup.items.get().shipped) == ("confirmed", 200)
    void(world.exchange, shipment, **REASON)
    agree_to(world.factory, contest_shipment(world.owner, shipment, quantity=300, **REASON).subject)
    assert (close_nights(pickup).state, world.charges(pickup)) == ("completed", {})


def test_a_denial_names_only_this_pickups_loads(world):
    pickup, other = agree(world, "RB", [1]), agree(world, "HC", [1])
    skip_to(world, 0)
    send(world, pickup, 0, 300)
    send(world, other, 0, 300)
    with pytest.raises(Refusal, match="Not shipped under this pickup"):
        deny_shipments(world.owner, pickup, shipments=list(other.shipments.all()), **REASON)


@pytest.mark.parametrize("says_it_came", [True, False])
def test_an_owner_whose_only_proof_was_the_false_load_does_not_lapse(world, says_it_came):
    pickup = agree(world, "BU", [1])
    skip_to(world, 0)
    send(world, pickup, 0, 10)
    skip_to(world, 9)
    came = {"came_on": P} if says_it_came else {}
    asked = deny_shipments(world.owner, pickup, shipments=list(pickup.shipments.all()), **came, **REASON)
    agree_to(world.factory, asked.subject)
    if not says_it_came:
        assert close_nights(pickup).state == "lapsed"
        assert last_day_of(world.owner, pickup, "Contest the attendance") == date(2026, 6, 25)
        case = contest_attendance(world.owner, pickup, came_on=P, statement="示例")
        skip_to(world, 25)
        rule_for(world, case)
    publish_refund_price(world, pickup, 1000)
    terminate(world.owner, pickup)
    assert world.charges(pickup) == {"termination_refund": 12000}


@pytest.mark.parametrize("offset", [10, 17], ids=["backdated", "after the window"])
def test_a_slip_made_after_the_window_gives_no_second_chance_to_terminate(world, offset):
    pickup = attended(world)
    skip_to(world, 17)
    send(world, pickup, offset, 300)
    void(world.factory, Shipment.objects.get(), **REASON)
    with pytest.raises(Refusal, match="was 2026-06-23"):
        terminate(world.owner, pickup)
    assert (close_nights(pickup).state, world.charges(pickup)) == ("stalled", {})
