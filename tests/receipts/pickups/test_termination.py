"""A termination follows the blame as it finally stands (R10)."""

from datetime import date

import pytest

from disputes.blame.services import contest_blame
from disputes.waterfall.services import claim_payment
from exchange.ledger.models import Charge
from receipts.agreements.consent import consent
from receipts.agreements.filed import file_agreement
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.blame import record_not_our_fault
from receipts.pickups.models import Shipment
from receipts.pickups.shipping import void
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.pickups import P, agree, close_nights, publish_refund_price, rule_for, send, skip_to
from tests.support.steps import upload
from toolkit.clock import DAY


def attended(world, product, plan):
    pickup = agree(world, product, plan)
    skip_to(world, 0)
    check_in(world.owner, pickup)
    return pickup


def excuse(world, pickup, offset=0):
    record_not_our_fault(world.factory, pickup, day=P + offset * DAY, reason="示例")


def contest(actor, pickup, offset=0):
    return contest_blame(actor, pickup, days=[str(P + offset * DAY)], statement="示例")


def standing(pickup):
    items = pickup.items.order_by("warrant").values_list("ending", "warrant__state")
    return close_nights(pickup).state, list(items)


@pytest.mark.parametrize(
    ("product", "window", "percent"),
    [
        *((steel, 15, 130) for steel in ("RB", "WR", "HC", "SS")),
        *(("AO", 15, 120), ("BR", 15, 120), ("BU", 7, 120), ("SP", 25, 120), ("OP", 25, 120)),
    ],
)
def test_an_excuse_on_the_last_day_does_not_cost_the_owner_its_refund(world, product, window, percent):
    pickup = attended(world, product, [1])
    skip_to(world, window)
    excuse(world, pickup)
    terminate(world.owner, pickup)
    skip_to(world, window + 4)
    publish_refund_price(world, pickup, 3190)
    case = contest(world.owner, pickup)
    assert list(world.charges(pickup)) == ["late_fee"]
    rule_for(world, case)
    assert world.charges(pickup) == {"termination_refund": pickup.quantity * 3190 * percent / 100}
    assert standing(pickup) == ("terminated", [("terminated", "cancelled")])


def test_a_ruling_narrows_a_termination_and_the_claim_follows(world):
    pickup = attended(world, "RB", [1, 1])
    terminate(world.owner, pickup)
    skip_to(world, 16)
    publish_refund_price(world, pickup, 1000)
    assert "the refund is 780,000.00 CNY" in world.notices(world.factory)[-1]
    claim = claim_payment(world.owner, Charge.objects.get(kind="termination_refund"))
    rule_for(world, contest(world.factory, pickup, 1))
    assert world.charges(pickup) == {"termination_refund": 390000, "late_fee": 2 * 300 * 14}
    assert standing(pickup) == ("confirmed", [("", "live"), ("terminated", "cancelled")])
    assert type(claim).objects.get().outstanding == 390000
    assert "The termination now covers 300 t, not 600 t." in world.notices(world.owner)


def test_goods_collected_before_the_ruling_are_not_refunded_too(world):
    pickup = attended(world, "RB", [2])
    excuse(world, pickup)
    terminate(world.owner, pickup)
    skip_to(world, 17)
    publish_refund_price(world, pickup, 1000)
    send(world, pickup, 17, 300)
    rule_for(world, contest(world.owner, pickup))
    assert world.charges(pickup) == {"termination_refund": 390000, "compensation": 15000}
    assert standing(pickup) == ("terminated", [("shipped", "cancelled"), ("terminated", "cancelled")])
    with pytest.raises(Refusal):
        send(world, pickup, 17, 300)
    void(world.factory, Shipment.objects.get(), reason="示例")
    assert world.charges(pickup) == {"termination_refund": 780000}


def test_the_owner_hears_what_an_excuse_costs_and_the_factory_can_take_it_back(world, portal):
    pickup = attended(world, "RB", [1])
    world.publish_price("rb2607", P, 3190)
    terminate(world.owner, pickup)
    skip_to(world, 3)
    excuse(world, pickup)
    told = " ".join(world.notices(world.owner))
    assert "costs you 1,200.00 CNY" in told
    assert "keeps 300 t out of a termination, whose refund is about 1,244,100.00 CNY" in told
    skip_to(world, 20)
    world.publish_price("rb2607", date(2026, 6, 23), 3190)
    with pytest.raises(Refused, match=r"day: .*2026-06-08"):
        portal.do("factory", pickup, "take-back-excuse", day="2026-06-09", reason="示例")
    portal.do("factory", pickup, "take-back-excuse", day="2026-06-08", reason="示例")
    assert world.charges(pickup) == {"termination_refund": 1244100}


def test_an_agreement_on_fees_does_not_bar_contesting_an_excuse_against_a_termination(world):
    pickup = attended(world, "RB", [1])
    consent(world.factory, file_agreement(world.owner, pickup, terms="示例", document=upload()))
    terminate(world.owner, pickup)
    excuse(world, pickup)
    skip_to(world, 16)
    publish_refund_price(world, pickup, 1000)
    rule_for(world, contest(world.owner, pickup))
    assert world.charges(pickup) == {"termination_refund": 390000}


@pytest.mark.parametrize(("product", "window"), [("RB", 15), ("SP", 25)])
def test_goods_collected_under_a_false_excuse_are_warned_of_and_compensated(world, product, window):
    pickup = attended(world, product, [1])
    terminate(world.owner, pickup)
    skip_to(world, window)
    excuse(world, pickup)
    skip_to(world, window + 1)
    case = contest(world.owner, pickup)
    assert any("earns no refund, only 50 CNY a tonne" in text for text in world.notices(world.owner))
    send(world, pickup, window + 1, pickup.quantity)
    told = world.notices(world.owner)
    assert any(text.startswith("Logging goods") and "out of a termination" in text for text in told)
    rule_for(world, case)
    assert world.charges(pickup) == {"compensation": 50 * pickup.quantity}


@pytest.mark.parametrize("cause", ["has lapsed", "logged as shipped"])
def test_both_sides_hear_that_a_termination_has_fallen(world, cause):
    pickup = agree(world, "BU", [1])
    skip_to(world, 0)
    terminate(world.owner, pickup)
    if cause == "logged as shipped":
        send(world, pickup, 0, 10)
    skip_to(world, 10)
    close_nights(pickup)
    for side in (world.owner, world.factory):
        [told] = [text for text in world.notices(side) if "termination falls away" in text]
        assert cause in told
