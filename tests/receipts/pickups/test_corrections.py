import pytest

from exchange.ledger.models import Entry
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.models import Shipment
from tests.support.channels import Refused, path_of
from tests.support.pickups import agree, close_nights, over_shorts, send, skip_to
from tests.support.steps import log_shipment, states_of_warrants
from warehouses.guarantees.models import Guarantee


def test_correcting_a_completed_pickup_restores_its_warrant(world, portal):
    pickup = agree(world, "RB", [1])
    skip_to(world, 0)
    world.publish_price("rb2606", "06-05", 4000)
    send(world, pickup, 0, 303)
    assert over_shorts(world.owner) == [12000]
    skip_to(world, 2)
    shipment = Shipment.objects.get()
    usual = {"day": shipment.day, "goods_date": shipment.goods_date, "reason": "示例：磅单录错"}
    with pytest.raises(Refused):
        portal.do("owner", shipment, "correct", quantity=203, **usual)
    portal.do("factory", shipment, "correct", quantity=203, **usual)
    assert (close_nights(pickup).state, states_of_warrants(portal, path_of(pickup))) == (
        "confirmed",
        ["live"],
    )
    assert over_shorts(world.owner) == []
    assert "logged as 303 t" in " ".join(world.notices(world.owner))
    send(world, pickup, 2, 97)
    assert (pickup.state, world.charges(pickup)) == ("completed", {"compensation": 4850})


def test_a_void_shipment_no_longer_proves_that_the_owner_came(world, api):
    pickup = agree(world, "RB", [1])
    skip_to(world, 0)
    send(world, pickup, 0, 300)
    skip_to(world, 3)
    api.do("factory", Shipment.objects.get(), "void", reason="示例")
    assert world.charges(pickup) == {"late_fee": 1200}
    assert not Shipment.objects.get().lines.exists()


def test_shipments_count_in_day_order_however_they_were_logged(world):
    pickup = agree(world, "RB", [1, 1])
    skip_to(world, 1)
    send(world, pickup, 1, 305)
    send(world, pickup, 0, 292)
    assert list(pickup.shipments.order_by("day").values_list("counted", flat=True)) == [300, 300]
    assert (pickup.state, world.charges(pickup)) == ("completed", {})


def test_only_the_exchange_undoes_a_lapse(world, portal):
    pickup = agree(world, "BU", [2])
    skip_to(world, 8)
    close_nights(pickup)
    entries = set(Entry.objects.values_list("pk", "amount"))
    missed = {"pickup": path_of(pickup), "quantity": 10, "action": "ship-late", "reason": "示例"}
    with pytest.raises(Refused, match="Only exchange staff"):
        log_shipment(portal, day="06-09", **missed)
    with pytest.raises(Refused, match="day: The pickup lapsed"):
        log_shipment(portal, day="06-16", user="exchange", **missed)
    assert world.charges(pickup) == {"lapse_fee": 700}
    log_shipment(portal, day="06-09", user="exchange", **missed)
    assert states_of_warrants(portal, path_of(pickup)) == ["cancelled", "live"]
    assert world.charges(pickup) == {"late_fee": 5 * (10 * 1 + 10 * 7)}
    assert entries < set(Entry.objects.values_list("pk", "amount"))
    with pytest.raises(Refused, match="Only exchange staff"):
        portal.do("factory", Shipment.objects.get(), "void", reason="示例")


@pytest.mark.parametrize("room_is_gone", [False, True])
def test_an_undone_lapse_stands_and_is_checked_against_capacity_and_cover(world, api, room_is_gone):
    pickup = agree(world, "BU", [3])
    skip_to(world, 8)
    close_nights(pickup)
    if room_is_gone:
        world.mill.capacities.filter(product="BU").update(approved=10)
        Guarantee.objects.update(state=Guarantee.State.ENDED)
    log_shipment(
        api, path_of(pickup), "06-09", quantity=10, user="exchange", action="ship-late", reason="示例"
    )
    assert states_of_warrants(api, path_of(pickup)) == ["cancelled", "live", "live"]
    for party in (world.exchange, world.factory):
        told = " ".join(notice for notice in world.notices(party) if "restored warrants" in notice)
        assert ("promised 20 t of BU, and is approved for 10 t" in told) == room_is_gone
        assert ("its guarantees give 0.00 CNY" in told) == room_is_gone


def test_only_the_exchange_undoes_a_termination(world, api):
    pickup = agree(world, "RB", [2])
    skip_to(world, 0)
    check_in(world.owner, pickup)
    terminate(world.owner, pickup)
    skip_to(world, 16)
    world.publish_price("rb2607", "06-23", 1000)
    assert world.charges(pickup) == {"termination_refund": 780000}
    missed = {"action": "ship-late", "reason": "示例"}
    with pytest.raises(Refused, match="Only exchange staff"):
        log_shipment(api, path_of(pickup), "06-10", **missed)
    log_shipment(api, path_of(pickup), "06-10", user="exchange", **missed)
    assert world.charges(pickup) == {"termination_refund": 390000, "compensation": 15000}
    assert list(pickup.items.order_by("warrant").values_list("ending", flat=True)) == [
        "shipped",
        "terminated",
    ]
