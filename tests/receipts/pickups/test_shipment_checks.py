from datetime import date
from decimal import Decimal

import pytest

from receipts.pickups.models import Shipment
from rulebook.errors import Refusal
from tests.support.channels import Refused, path_of
from tests.support.pickups import agree, over_shorts, send, skip_to
from tests.support.steps import log_shipment
from warehouses.facilities.models import Site


@pytest.mark.parametrize(
    ("product", "wrong", "message", "right"),
    [
        (
            "RB",
            {"goods_date": "2026-03-09"},
            r"goods_date: .*too old.*art\. 34",
            {"goods_date": "2026-03-10"},
        ),
        ("RB", {"goods_date": "2026-06-09"}, "goods_date: .*after they were shipped", {}),
        ("AO", {"brand": "别的牌"}, "producer: |brand: .*not on the exchange's list", {}),
        ("BU", {"temperature": "129.9"}, r"temperature: .*130.*art\. 40", {"temperature": 130}),
        ("BU", {"temperature": "160.1"}, r"temperature: .*160.*art\. 40", {"temperature": 160}),
        ("BU", {"sample_seal": ""}, "sample_seal: ", {}),
        ("SP", {"origin": "imported"}, r"goods_date: .*art\. 32", {"origin": "domestic"}),
    ],
)
def test_unlawful_goods_are_refused(world, api, product, wrong, message, right):
    pickup = path_of(agree(world, product, [1]))
    skip_to(world, 0)
    with pytest.raises(Refused, match=message):
        log_shipment(api, pickup, "06-08", 5, **wrong)
    assert not Shipment.objects.exists()
    log_shipment(api, pickup, "06-08", 5, **right)
    assert Shipment.objects.get().counted == 5


def test_the_production_span_is_judged_per_warrant(world):
    pickup = agree(world, "RB", [2])
    skip_to(world, 0)
    send(world, pickup, 0, 100, goods_date=date(2026, 5, 1))
    with pytest.raises(Refusal, match=r"2026-05-01 to 2026-05-31.*30 consecutive"):
        send(world, pickup, 0, 200, goods_date=date(2026, 5, 20), last_produced_on=date(2026, 5, 31))
    send(world, pickup, 0, 200, goods_date=date(2026, 5, 30))
    send(world, pickup, 0, 300, goods_date=date(2026, 6, 7))
    assert pickup.state == "completed"


def test_a_shipment_that_puts_the_size_mix_out_of_reach_is_refused(world):
    pickup = agree(world, "HC", [7, 6])  # 3,900 t: four thicknesses, none above 1,365 t
    skip_to(world, 0)
    with pytest.raises(Refusal, match=r"1366 t.*35%.*art\. 34"):
        send(world, pickup, 0, 1366, size=Decimal(3))
    send(world, pickup, 0, 1200, size=Decimal(3))
    with pytest.raises(Refusal, match=r"finished in the size it began with.*1500 t.*35%"):
        send(world, pickup, 0, 61, size=Decimal("3.0"))
    for size, weight in ((4, 1200), (5, 1200), (6, 300)):
        send(world, pickup, 0, weight, size=Decimal(size))
    assert pickup.state == "completed"


def test_the_form_asks_only_for_what_bitumen_needs_and_samples_are_kept_60_days(world, pages):
    pickup = path_of(agree(world, "BU", [2]))
    skip_to(world, 0)
    form = pages.browser("factory").get(f"/{pickup}/ship/").context["form"]
    assert set(form.fields) == {
        "day",
        "quantity",
        "vehicle",
        "producer",
        "brand",
        "grade",
        "tank",
        "certificate",
        "temperature",
        "sample_seal",
        "warrants",
    }
    log_shipment(pages, pickup, "06-08", 10)
    assert Shipment.objects.get().samples_kept_through.value == date(2026, 8, 7)


def test_bitumen_is_priced_before_each_shipping_day(world):
    pickup = agree(world, "BU", [1, 1])
    skip_to(world, 1)
    world.publish_price("bu2606", "06-05", 3000)
    world.publish_price("bu2606", "06-08", 4000)
    send(world, pickup, 0, "10.19", warrants=[pickup.items.earliest("warrant").warrant])
    send(world, pickup, 1, "10.09")
    assert over_shorts(world.owner) == [600, 400]


@pytest.mark.parametrize(("premium", "payer"), [(40, "C001"), (-40, "F001")])
def test_the_site_premium_is_that_of_the_application_on_warrant_weight(world, api, premium, payer):
    Site.objects.update(premium=premium, is_base=False)
    pickup = agree(world, "RB", [1])
    Site.objects.update(premium=90)
    skip_to(world, 0)
    send(world, pickup, 0, 305)
    [charge] = api.list("owner", "charges", subject_key=pickup.key)
    assert (charge["amount"], charge["payer"]) == ("12000.00", payer)
