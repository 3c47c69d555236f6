"""A day's loads are taken together (R12)."""

from datetime import date
from decimal import Decimal

import pytest

from receipts.pickups.models import Shipment
from receipts.pickups.shipping import log_missed_shipment, void
from receipts.pickups.trucks import log_trucks
from receipts.storage.holdings import holdings
from receipts.warrants.models import Warrant
from tests.support.channels import Refused, path_of
from tests.support.pickups import P, agree, close_nights, over_shorts, send, skip_to
from tests.support.steps import log_shipment

COIL = Decimal("28.6")


def shipped(pickup):
    return [(item.shipped, item.warrant.state) for item in pickup.items_in_order()]


def test_31_coils_logged_one_by_one_ship_900_t(world):
    pickup = agree(world, "HC", [3])
    skip_to(world, 0)
    world.publish_price("hc2606", "06-05", 3293)
    for _coil in range(30):
        send(world, pickup, 0, COIL)
    assert (pickup.state, over_shorts(world.factory)) == ("confirmed", [])
    send(world, pickup, 0, COIL)
    assert shipped(pickup) == [(300, "cancelled"), (300, "cancelled"), (Decimal("286.6"), "cancelled")]
    assert (pickup.state, world.charges(pickup)) == ("completed", {})
    assert over_shorts(world.factory) == [Decimal("13.4") * 3293]

    send(world, pickup, 0, COIL)
    assert (over_shorts(world.factory), over_shorts(world.owner)) == ([], [Decimal("15.2") * 3293])
    void(world.factory, Shipment.objects.earliest("pk"), reason="示例")
    assert (over_shorts(world.factory), over_shorts(world.owner)) == ([Decimal("13.4") * 3293], [])


def test_a_finished_warrant_takes_that_days_loads_up_to_its_limit(world, portal):
    pickup = agree(world, "HC", [1])
    path, named = path_of(pickup), [str(pickup.items.get())]
    skip_to(world, 4)  # A Friday.
    log_shipment(portal, path, "06-12", 286, warrants=named)
    skip_to(world, 7)
    with pytest.raises(Refused, match=r"day: .*no loads on 2026-06-15"):
        log_shipment(portal, path, "06-15", 1)
    with pytest.raises(Refused, match=r"quantity: .*at most 315 t.*315\.1 t.*art\. 19"):
        log_shipment(portal, path, "06-12", "29.1")
    log_shipment(portal, path, "06-12", 29, warrants=named)
    assert shipped(pickup) == [(315, "cancelled")]
    skip_to(world, 9)
    with pytest.raises(Refused, match="Log a missed shipment"):
        log_shipment(portal, path, "06-12", 1)


def test_storage_ends_on_the_shipping_day_however_late_the_last_load_is_logged(world):
    pickup = agree(world, "HC", [2])
    skip_to(world, 0)
    send(world, pickup, 0, 572)
    skip_to(world, 1)
    send(world, pickup, 0, 28)
    stored = holdings(Warrant.objects.all(), date(2026, 6, 1), date(2026, 6, 30))
    assert [held.last for held in stored] == [P, P]


def test_what_the_named_warrant_cannot_take_goes_to_the_next(world):
    pickup = agree(world, "HC", [2])
    last = pickup.items_in_order()[1].warrant
    skip_to(world, 0)
    for weight in (286, 29, 1):
        send(world, pickup, 0, weight, warrants=[last])
    assert shipped(pickup) == [(16, "live"), (300, "cancelled")]


def test_days_that_are_each_lawfully_over_are_not_refused_at_the_end(world):
    pickup = agree(world, "HC", [1, 1])
    skip_to(world, 1)
    send(world, pickup, 0, 11 * COIL)
    assert shipped(pickup) == [(300, "cancelled"), (Decimal("14.6"), "live")]
    send(world, pickup, 1, 11 * COIL)
    assert shipped(pickup) == [(11 * COIL, "cancelled")] * 2


@pytest.mark.parametrize("months", [(5, 6, 5, 6), (6, 6, 5, 5)])
def test_goods_too_far_apart_in_age_go_to_different_warrants(world, months):
    pickup = agree(world, "HC", [2])
    first, second = (item.warrant for item in pickup.items_in_order())
    skip_to(world, 0)
    trucks = [{"quantity": Decimal(143), "goods_date": date(2026, month, 1)} for month in months]
    log_trucks(world.factory, pickup, day=P, trucks=trucks)
    assert shipped(pickup) == [(286, "cancelled")] * 2
    served = Shipment.objects.values_list("lines__warrant", "goods_date__month")
    assert set(served) == {(first.pk, 5), (second.pk, 6)}


@pytest.mark.parametrize("order", [1, -1])
def test_the_size_mix_does_not_depend_on_which_load_came_last(world, order):
    pickup = agree(world, "HC", [4])
    skip_to(world, 0)
    for size, weight in [(3, 615), (4, 586)][::order]:
        send(world, pickup, 0, weight, size=Decimal(size))
    assert dict(Shipment.objects.values_list("size", "counted")) == {3: 614, 4: 586}


def test_domestic_and_imported_rubber_in_either_order(world):
    loads = [("6", "domestic"), ("10.4", "imported"), ("4", "domestic")]
    pickups = [agree(world, "BR", [2]) for _ in range(2)]
    skip_to(world, 0)
    for pickup, order in zip(pickups, (loads, [loads[1], loads[2], loads[0]]), strict=True):
        for weight, origin in order:
            send(world, pickup, 0, weight, origin=origin)
        assert pickup.state == "completed"
        assert sorted(item.shipped for item in pickup.items_in_order()) == [10, Decimal("10.4")]


def test_a_day_that_was_served_load_by_load_stands_until_it_is_touched(world):
    pickup = agree(world, "HC", [2, 1])
    skip_to(world, 0)
    for item in pickup.items_in_order()[:2]:
        send(world, pickup, 0, 286, warrants=[item.warrant])
    Shipment.objects.update(logged_on=None, named=[])
    skip_to(world, 1)
    assert shipped(close_nights(pickup)) == [(286, "cancelled"), (286, "cancelled"), (0, "live")]
    assert world.charges(pickup) == {}
    log_missed_shipment(
        world.exchange, pickup, day=P, quantity=COIL, goods_date=date(2026, 6, 3), reason="示例"
    )
    assert shipped(pickup) == [(300, "cancelled"), (300, "cancelled"), (Decimal("0.6"), "live")]
