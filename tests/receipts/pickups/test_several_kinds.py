"""A mill that ships several kinds under one pickup, each with a last warrant of its own."""

from decimal import Decimal
from functools import partial

import pytest

from portal.demo.shipments import particulars, truckloads, trucks_of
from receipts.pickups.goods_record import warrants_begun
from receipts.pickups.shipment_forms import ShipmentForm
from receipts.pickups.shipping import correct
from receipts.pickups.trucks import log_trucks
from rulebook.errors import Refusal
from tests.support.articles import shows
from tests.support.channels import Refused, path_of
from tests.support.factories import running, under_way
from tests.support.pickups import P, close_nights, send, skip_to
from toolkit.clock import DAY

D = Decimal


def ship(world, pickup, offset, tonnes_by_size):
    skip_to(world, offset)
    day = P + offset * DAY
    trucks = [
        truck | {"size": D(size)}
        for size, tonnes in tonnes_by_size.items()
        for truck in trucks_of(truckloads(D(tonnes)))
    ]
    log_trucks(world.factory, pickup, day=day, trucks=trucks, **particulars(pickup, day))


def standing(pickup):
    items = close_nights(pickup).items_in_order()
    return [(item.shipped, item.closed_on and (item.closed_on - P).days) for item in items]


@shows("RB 18")
@pytest.mark.parametrize(
    ("days", "warrants"),
    [
        ([{16: 588}, {20: 600}], [(294, 0), (294, 0), (300, 1), (300, 1)]),
        ([{16: 581}, {20: 600}], [(300, 0), (281, None), (300, 1), (300, 1)]),
        ([{16: 616}, {20: 582}], [(309, 0), (307, 0), (291, 1), (291, 1)]),
        ([{16: 320, 20: 320}, {16: 298, 20: 266}], [(309, 0), (309, 1), (293, 0), (293, 1)]),
    ],
)
def test_each_size_has_the_limits_of_all_its_warrants(world, product, days, warrants):
    pickup = running(world, product, 4, a_day=2)
    for offset, tonnes in enumerate(days):
        ship(world, pickup, offset, tonnes)
    assert standing(pickup) == warrants
    if all(day is not None for _weight, day in warrants):
        assert close_nights(pickup).state == "completed"
        assert sum(load.counted for load in pickup.shipments.all()) == 1200
        assert not world.charges(pickup)


def test_a_short_weight_is_left_open_while_the_plan_has_days_to_run(world):
    topped_up, left = (running(world, "RB", 3, a_day=1) for _ in range(2))
    for pickup in (topped_up, left):
        ship(world, pickup, 0, {16: 584, 20: 300})
    ship(world, topped_up, 2, {16: 32})
    assert standing(topped_up) == [(309, 0), (307, 2), (300, 0)]
    skip_to(world, 3)
    assert standing(left) == [(292, 0), (292, 0), (300, 0)]


def test_no_cancellation_is_undone_to_make_room(world):
    pickup = running(world, "RB", 4, a_day=2)
    ship(world, pickup, 0, {16: 320, 20: 300})
    ship(world, pickup, 1, {16: 275})
    second = pickup.items_in_order()[1].warrant
    with pytest.raises(Refusal, match=rf"{second} was cancelled on 2026-06-09.*log 1 t less"):
        ship(world, pickup, 2, {16: 310})
    ship(world, pickup, 2, {16: 309})
    assert [day for _weight, day in standing(pickup)] == [0, 1, 0, 2]


def test_one_kind_is_told_how_to_put_an_over_weight_on_an_earlier_warrant(world):
    pickup = under_way(world, "RB", 2)
    for weight in (306, 14):
        send(world, pickup, 0, weight)
    skip_to(world, 1)
    first = pickup.items_in_order()[0].warrant
    with pytest.raises(Refusal, match=rf"{first} was cancelled.*up to 309 t name it"):
        send(world, pickup, 1, 292)
    correct(world.factory, pickup.shipments.earliest("pk"), warrants=[first], reason="示例")
    send(world, pickup, 1, 292)
    assert standing(pickup) == [(306, 0), (306, 1)]


def test_a_refusal_blames_the_load_at_fault(world):
    pickup = under_way(world, "RB", grade="HRB400E")
    two = running(world, "RB", 2, plan={P + 9 * DAY: 600})
    send(world, pickup, 0, 128, grade="HRB400E", size=D(25))
    with pytest.raises(Refusal, match=r" 32 t find no warrant.*issued for the grade HRB400E, not HRB400\."):
        send(world, pickup, 0, 32, grade="HRB400", size=D(25))
    with pytest.raises(Refusal, match=r" 32 t find no warrant.*has 25, and these goods have 16"):
        send(world, pickup, 0, 32, grade="HRB400E", size=D(16))
    with pytest.raises(Refusal, match=r"come to 312 t.*at most 309 t.*art\. 18"):
        ship(world, two, 9, {16: 288, 20: 312})


@shows("BR 16 18")
def test_rubber_is_of_one_origin_to_a_warrant_and_in_whole_bags(world, product):
    pickup = under_way(world, product, 2)
    load = partial(send, world, pickup, 0)
    with pytest.raises(Refusal, match="not in bulk"):
        load(5, packaging="散装")
    with pytest.raises(Refusal, match="no whole number of bags of 25 kg"):
        load("3.013", packaging="25kg袋")
    load("9.9", packaging="25kg袋")
    load("0.6", origin="imported")
    assert standing(pickup) == [(D("9.9"), None), (D("0.6"), None)]


def test_a_size_must_be_a_nominal_one(world, api):
    with pytest.raises(Refused, match="Give the size in figures"):
        api.do("factory", "issues", "new", facility="MILL", owner="C001", product="SS", count=1, size="abc")
    pickup = under_way(world, "WR")
    for size in ("999", "20.01"):
        with pytest.raises(Refusal, match="no nominal diameter"):
            send(world, pickup, 0, 32, size=D(size))
    send(world, pickup, 0, 32, size=D("6.5"))


def test_the_form_shows_what_each_size_lacks_and_guesses_none(world, pages):
    pickup = under_way(world, "RB", 3)
    ship(world, pickup, 0, {16: 332, 25: 64})
    assert [(row["goods"], row["left"]) for row in warrants_begun(pickup).rows] == [
        ("Φ16", 268),
        ("Φ25", 236),
    ]
    assert "Warrants begun" in pages.text("factory", f"{path_of(pickup)}/ship")
    form = ShipmentForm(actor=world.factory, subject=pickup)
    form.prepare_page()
    assert (form["size"].value(), form.fields["size"].initial) == (None, 25)


def test_papers_figures_are_not_in_tonnes(world, pages):
    text = pages.text("owner", path_of(running(world, "OP", grammage=D(70), width=D(889))))
    assert "889" in text
    assert "889 t" not in text
