"""Whose weight counts at a factory, and bitumen's samples and temperature."""

from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from portal.demo.cast import party_of
from portal.demo.inspecting import paper
from receipts.pickups.goods_record import gaps_in
from receipts.pickups.models import Shipment
from receipts.pickups.samples import confirm_samples
from receipts.pickups.shipping import correct, void
from receipts.pickups.weighing import ask_to_weigh
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.channels import path_of
from tests.support.factories import TONNES, running, under_way
from tests.support.pickups import close_nights, last_day_of, over_shorts, send, skip_to
from toolkit.actors import NotAllowed
from warehouses.inspections.corrections import correct_report
from warehouses.inspections.reports import enter_report
from warehouses.inspections.services import withdraw


def price(world, product, day="06-05", value=4000):
    world.publish_price(f"{product.lower()}2606", day, value)


@shows_each(
    "origin, heaviest, owed",
    {
        "RB 18": ("domestic", "309", 36000),
        "WR 34": ("domestic", "309", 36000),
        "HC 36": ("domestic", "315", 60000),
        "SS 36": ("domestic", "63", 12000),
        "AO 34": ("domestic", "303", 12000),
        "BU 39": ("domestic", "10.3", 1240),  # 10.3 − 10 × 0.999 = 0.31 t
        "BR 34": ("imported", "10.5", 2000),
        "OP 33": ("domestic", "40.6", 2400),
    },
)
def test_the_weight_that_the_factory_logs_settles_the_over_short(world, product, origin, heaviest, owed):
    pickup = under_way(world, product)
    price(world, product)
    with pytest.raises(Refusal, match=f"at most {heaviest}"):
        send(world, pickup, 0, Decimal(heaviest) + Decimal("0.001"), origin=origin)
    send(world, pickup, 0, heaviest, origin=origin)
    assert over_shorts(world.owner) == [owed]
    with pytest.raises(NotAllowed):
        ask_to_weigh(world.owner, pickup, inspector=party_of(world.inspector))


@shows_each("owed", {"BU 39": [630, 440], "WR 34": [1200]})
def test_only_bitumen_is_priced_for_each_shipping_day(world, product, owed):
    pickup = running(world, product, 2, a_day=1)
    skip_to(world, 1)
    price(world, product, "06-05", 3000)
    price(world, product, "06-08", 4000)
    for offset, (item, over) in enumerate(zip(pickup.items_in_order(), ("0.2", "0.1"), strict=True)):
        send(world, pickup, offset, TONNES[product] + Decimal(over), warrants=[item.warrant])
    assert over_shorts(world.owner) == owed


def weighed(world, logged, certified):
    """Five warrants of pulp, in two loads."""
    pickup = under_way(world, "SP", 5)
    price(world, "SP")
    for _load in range(2):
        send(world, pickup, 0, Decimal(logged) / 2)
    assert over_shorts(world.owner) == []
    inspection = ask_to_weigh(world.owner, pickup, inspector=party_of(world.inspector))
    enter_report(world.inspector, inspection, result="passed", weight=Decimal(certified), **paper(inspection))
    return close_nights(pickup), inspection


@shows_each(
    "logged, certified, owner_pays, factory_pays",
    {
        "SP 33 lighter": (105, 101, [4000], []),
        "SP 33 short": (105, "99.5", [], [2000]),
        "SP 33 borne out": (105, 105, [20000], []),
        "SP 33 beyond the limit": (100, 110, [20000], []),
    },
)
def test_pulp_is_paid_for_at_the_inspectors_weight(
    world, product, logged, certified, owner_pays, factory_pays
):
    pickup, _inspection = weighed(world, logged, certified)
    assert pickup.state == "completed"
    assert (over_shorts(world.owner), over_shorts(world.factory)) == (owner_pays, factory_pays)


@shows("SP 33 36")
def test_a_report_far_below_the_factorys_figure_leaves_goods_owed(world, product):
    pickup, inspection = weighed(world, 104, 90)
    assert (pickup.state, [item.shipped for item in pickup.items_in_order()]) == (
        "confirmed",
        [20] * 4 + [10],
    )
    load = Shipment.objects.earliest("pk")
    assert (load.quantity, load.own_weight) == (45, 52)
    with pytest.raises(NotAllowed):
        correct(world.factory, load, quantity=Decimal(52), reason="示例")
    correct_report(world.exchange, inspection, weight=Decimal(80), reason="示例")
    skip_to(world, 1)
    send(world, pickup, 1, 20)
    assert (pickup.state, world.charges(pickup)) == ("completed", {"compensation": 1000})


def test_the_factory_asks_once_the_owner_has_let_its_days_pass(world, portal):
    pickup = under_way(world, "SP")
    price(world, "SP")
    send(world, pickup, 0, 21)
    assert last_day_of(world.owner, pickup, "Ask an inspector") == date(2026, 6, 11)
    assert "No inspector has weighed" in str(portal.read("factory", pickup)["gaps"])
    with pytest.raises(Refusal, match="may pick it through 2026-06-11"):
        ask_to_weigh(world.factory, pickup, inspector=party_of(world.inspector))
    skip_to(world, 4)
    asked = portal.do("factory", pickup, "request-inspection", inspector="I001")
    load = Shipment.objects.get()
    with pytest.raises(Refusal, match="still waits for its report"):
        void(world.factory, load, reason="示例")
    portal.do("inspector", asked, "report", result="passed", weight="20.5", **paper(load.inspection))
    assert over_shorts(world.owner) == [2000]


def shipped_pulp(world, tonnes):
    pickup = under_way(world, "SP")
    price(world, "SP")
    send(world, pickup, 0, tonnes)
    return pickup, partial(ask_to_weigh, inspector=party_of(world.inspector))


@shows("SP 33 41")
def test_weighing_is_asked_for_within_the_objection_period(world, product):
    pickup, ask = shipped_pulp(world, 21)
    skip_to(world, 4)
    assert last_day_of(world.factory, close_nights(pickup), "Ask an inspector") == date(2026, 7, 7)
    world.go_to("07-07", day_end=False)
    withdraw(world.inspector, ask(world.owner, pickup), reason="示例")
    world.go_to("07-08", day_end=False)
    for side in (world.owner, world.factory):
        with pytest.raises(Refusal, match=r"was 2026-07-07.*art\. 41"):
            ask(side, pickup)
    correct(world.factory, Shipment.objects.get(), vehicle="示例", reason="示例")
    with pytest.raises(Refusal, match="was 2026-07-07"):
        ask(world.factory, pickup)


def test_the_owner_cannot_head_off_a_weighing(world):
    pickup, ask = shipped_pulp(world, 21)
    barred = partial(pytest.raises, Refusal, match="only its own request")
    withdraw(world.owner, ask(world.owner, pickup), reason="示例")
    exchanges = ask(world.exchange, pickup)
    with barred():
        withdraw(world.owner, exchanges, reason="示例")
    withdraw(world.exchange, exchanges, reason="示例")
    own = ask(world.owner, pickup)
    world.go_to("07-08", day_end=False)
    with barred():
        withdraw(world.owner, own, reason="示例")
    with pytest.raises(Refusal, match="can name another inspector"):
        ask(world.factory, pickup)
    withdraw(world.inspector, own, reason="示例")
    assert ask(world.exchange, pickup).quantity == 21


def test_slips_are_refused_and_a_bad_report_is_heard_of(world):
    pickup, ask = shipped_pulp(world, 20)
    with pytest.raises(Refusal, match="Log the air-dry weight"):
        send(world, pickup, 0, 2)
    inspection = ask(world.owner, pickup)
    report = partial(enter_report, world.inspector, inspection, result="failed")
    for slip in (20000, 2):
        with pytest.raises(Refusal, match="give it in tonnes"):
            report(weight=Decimal(slip), **paper(inspection))
    report(weight=Decimal(15), **paper(inspection))
    assert any("failed inspection in" in text for text in world.notices(world.exchange))
    assert "failed inspection in" in "".join(map(str, gaps_in(close_nights(pickup))))
    send(world, pickup, 0, 5)
    assert any("weigh the other loads" in text for text in world.notices(world.owner))


@shows("BU 40")
def test_bitumen_leaves_hot_with_samples_of_each_tank_that_both_sides_confirm(world, product):
    pickup = under_way(world, product)
    load = partial(send, world, pickup, 0, 1)
    for wrong in ({"temperature": Decimal("129.9")}, {"temperature": Decimal("160.1")}, {"sample_seal": ""}):
        with pytest.raises(Refusal, match=r"art\. 40"):
            load(**wrong)
    load(temperature=Decimal(130), tank="T1", sample_seal="S1")
    with pytest.raises(Refusal, match="Each tank is sampled on its own"):
        load(tank="T2", sample_seal="S1")
    load(temperature=Decimal(160), tank="T2", sample_seal="S2")
    first, second = Shipment.objects.order_by("pk")
    assert first.samples_kept_through.value == date(2026, 8, 7)
    assert last_day_of(world.owner, pickup, "Confirm the sealed samples") == date(2026, 6, 11)

    with pytest.raises(NotAllowed):
        confirm_samples(world.factory, pickup, shipments=[first])
    confirm_samples(world.owner, pickup, shipments=[first, second])
    assert last_day_of(world.owner, pickup, "Confirm the sealed samples") is None
    correct(world.factory, second, sample_seal="S3", reason="示例")
    assert f"has not confirmed the samples of {second} (" in "".join(map(str, gaps_in(close_nights(pickup))))


def test_samples_are_confirmed_on_the_pickups_page(world, portal):
    pickup = under_way(world, "BU")
    send(world, pickup, 0, 10)
    load = Shipment.objects.get()
    portal.do("owner", pickup, "confirm-samples", shipments=[load.number])
    assert portal.read("factory", path_of(load))["samples_confirmed_on"] == "2026-06-08"
