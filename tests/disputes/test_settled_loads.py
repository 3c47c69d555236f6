"""The factory cannot record over what was agreed or ruled, nor slip out from under a denial (R23)."""

from decimal import Decimal

import pytest

from disputes.blame.factory_requests import ask_to_correct
from disputes.blame.shipments import contest_shipment, deny_shipments
from exchange.corrections.models import Correction
from exchange.corrections.services import agree as agree_to
from exchange.corrections.services import uphold
from portal.demo.shipments import particulars
from receipts.pickups.attendance import terminate
from receipts.pickups.models import Shipment
from receipts.pickups.shipping import correct, log_missed_shipment, void
from receipts.pickups.trucks import log_trucks
from rulebook.errors import Refusal
from tests.disputes.test_contested_shipments import REASON, attended
from tests.support.channels import Refused
from tests.support.pickups import P, close_nights, publish_refund_price, send, skip_to
from toolkit.clock import DAY


def deny_all(world, pickup):
    logged = list(pickup.shipments.filter(state="logged"))
    return deny_shipments(world.owner, pickup, shipments=logged, **REASON).subject


@pytest.mark.parametrize("how", ["upheld", "agreed", "corrected by the exchange"])
def test_a_settled_day_changes_only_with_the_owner_or_the_exchange(world, how):
    pickup, true_day = attended(world), P + 12 * DAY
    skip_to(world, 12)
    send(world, pickup, 0, 300)
    shipment = Shipment.objects.get()
    if how == "corrected by the exchange":
        correct(world.exchange, shipment, day=true_day, **REASON)
    else:
        asked = contest_shipment(world.owner, shipment, day=true_day, **REASON).subject
        with pytest.raises(Refusal, match=f"being settled in {asked.number}"):
            void(world.factory, shipment, **REASON)
        uphold(world.exchange, asked, **REASON) if how == "upheld" else agree_to(world.factory, asked)
    for action, inputs in ((correct, {"day": P}), (correct, {"quantity": Decimal(299)}), (void, {})):
        with pytest.raises(Refusal, match="Ask to correct"):
            action(world.factory, shipment, **inputs, **REASON)
    correct(world.factory, shipment, vehicle="示例00001", **REASON)
    asked = ask_to_correct(world.factory, shipment, day=P, **REASON).subject
    assert world.charges(pickup) == {"compensation": 15000}
    agree_to(world.owner, asked)
    assert world.charges(pickup) == {}


def test_denied_loads_cannot_be_logged_again_for_any_day_of_the_past(world):
    pickup = attended(world, count=2)
    send(world, pickup, 0, 600)
    asked = deny_all(world, pickup)
    skip_to(world, 21)
    uphold(world.exchange, asked, **REASON)
    for offset in (0, 3):
        with pytest.raises(Refusal, match="Ask to log a shipment"):
            send(world, pickup, offset, 600)
    with pytest.raises(Refusal, match="Ask to log a shipment"):
        log_trucks(
            world.factory, pickup, trucks=[{"quantity": Decimal(600)}], day=P, **particulars(pickup, P)
        )
    send(world, pickup, 21, 300, **particulars(pickup, P))
    todays = pickup.shipments.latest("pk")
    with pytest.raises(Refusal, match="Ask to correct"):
        correct(world.factory, todays, day=P + DAY, **REASON)
    void(world.factory, todays, **REASON)
    publish_refund_price(world, pickup, 1000)
    terminate(world.owner, pickup)
    with pytest.raises(Refusal, match="Ask to log a shipment"):
        log_missed_shipment(world.factory, pickup, day=P, quantity=600, **particulars(pickup, P), **REASON)
    assert world.charges(pickup) == {"termination_refund": 780000}


def test_an_honest_factory_logs_yesterdays_loads_and_asks_for_older_ones(world, portal):
    pickup = attended(world, count=2)
    send(world, pickup, 0, 100)
    skip_to(world, 3)
    agree_to(world.factory, deny_all(world, pickup))
    send(world, pickup, 2, 300)
    load = {"day": str(P), "quantity": 300, "goods_date": str(P - DAY)}
    asked = portal.do("factory", pickup, "ask-to-log", **load, **REASON)
    assert close_nights(pickup).state == "confirmed"
    portal.do("owner", asked, "agree")
    assert (close_nights(pickup).state, world.charges(pickup)) == ("completed", {"compensation": 15000})
    asked = portal.do("factory", pickup.shipments.latest("pk"), "ask-to-correct", day=str(P + DAY), **REASON)
    portal.do("exchange", asked, "uphold", **REASON)
    assert world.charges(pickup) == {"compensation": 30000}


def test_voiding_a_denied_load_concedes_it_and_the_denial_can_still_be_upheld(world):
    pickup = attended(world)
    send(world, pickup, 0, 300)
    skip_to(world, 1)
    asked = deny_all(world, pickup)
    void(world.factory, Shipment.objects.get(), **REASON)
    with pytest.raises(Refusal, match="Ask to log a shipment"):
        send(world, pickup, 0, 300)
    uphold(world.exchange, asked, **REASON)
    assert (asked.state, close_nights(pickup).state) == ("made", "confirmed")


def test_the_owner_adds_later_loads_to_a_denial_that_waits(world, portal):
    pickup = attended(world)
    send(world, pickup, 0, 100)
    first = deny_all(world, pickup)
    send(world, pickup, 0, 200)
    later = {"shipments": [pickup.shipments.latest("pk").number], **REASON}
    with pytest.raises(Refused, match="still awaits a decision"):
        portal.do("owner", pickup, "deny-shipments", **later)
    portal.do("exchange", portal.do("owner", pickup, "add-to-denial", **later), "uphold", **REASON)
    assert Correction.objects.get(pk=first.pk).state == "withdrawn"
    assert (close_nights(pickup).state, pickup.items.get().shipped) == ("confirmed", 0)
