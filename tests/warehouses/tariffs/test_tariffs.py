from datetime import date
from decimal import Decimal

import pytest

from exchange.ledger.models import Charge
from portal.demo.cast import party_of
from portal.demo.stories.tariffs import publish_rates
from rulebook.errors import Refusal
from tests.support.channels import Refused
from warehouses.tariffs import rates
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import Tariff

MAY, JUNE = date(2026, 5, 11), date(2026, 6, 1)
COPPER = {"product": "CU", "effective_from": MAY}


def fee(world, kind="inbound", *, product="CU", quantity=25, facility=None):
    facility = facility or world.depot
    terms = {"product": product, "payer": party_of(world.owner), "quantity": Decimal(quantity)}
    return charge_fee(world.warehouse, world.depot, kind, facility=facility, **terms)


def test_a_facilitys_own_tariff_overrides_the_general_one(world, portal):
    portal.do("exchange", "tariffs", "new", **COPPER, kind="inbound", rate="20", facility="DEPOT")
    portal.do("exchange", "tariffs", "new", **COPPER, kind="inbound", rate="18")
    own, general = fee(world), fee(world, facility=world.mill)
    assert (own.amount, own.payee) == (500, party_of(world.warehouse))
    assert (general.amount, general.payee) == (450, party_of(world.factory))
    assert {row["rate"] for row in portal.list("owner", "tariffs")} == {"18", "20"}


def test_no_tariff_no_charge_and_a_second_call_posts_the_difference(world):
    assert fee(world) is None
    assert not Charge.objects.exists()
    publish_rates(world, ["CU"])
    fee(world)
    assert [entry.amount for entry in fee(world, quantity=30).entries.order_by("pk")] == [450, 90]


def test_the_exchange_collects_golds_transport_but_not_its_handling(world):
    publish_rates(world, ["AU"])
    transport = fee(world, "transport", product="AU", quantity=3000)
    assert (transport.amount, transport.payee) == (120, party_of(world.exchange))
    assert transport.working.citation.articles == (19,)
    assert fee(world, product="AU", quantity=3000).payee == party_of(world.warehouse)


@pytest.mark.parametrize("nightly", [True, False])
def test_a_back_dated_or_withdrawn_tariff_corrects_fees_by_new_entries(world, api, nightly):
    api.do("exchange", "tariffs", "new", **COPPER, kind="inbound", rate="18")
    charge = fee(world)
    world.go_to("05-13", day_end=nightly)
    replacement = api.do("exchange", "tariffs", "new", **COPPER, kind="inbound", rate="20")
    world.go_to("05-15", day_end=nightly)
    api.do("exchange", replacement, "withdraw", reason="示例")
    world.go_to("05-16")
    entries = [(entry.day.day, entry.amount) for entry in charge.entries.order_by("pk")]
    assert entries == [(11, 450), (13, 50), (15, 500)]
    assert Charge.objects.get().state == "void"


def test_premiums_of_place_brand_and_grade_add_up(world, portal):
    for terms in ({"facility": "DEPOT", "amount": "-30"}, {"brand": "示例牌", "amount": "110"}):
        portal.do("exchange", "premiums", "new", **COPPER, **terms)
    portal.do("exchange", "premiums", "new", product="CU", effective_from=JUNE, grade="A", amount="5")
    assert rates.premium_for("CU", world.depot, MAY, brand="示例牌", grade="A") == 80
    assert rates.premium_for("CU", world.depot, JUNE, brand="示例牌", grade="A") == 85
    assert rates.premium_for("CU", world.mill, JUNE) == 0


def test_a_tax_rate_is_dated_and_never_guessed(world, portal):
    portal.do("exchange", "tax-rates", "new", **COPPER, kind="vat", rate="13")
    portal.do("exchange", "tax-rates", "new", product="CU", effective_from=JUNE, kind="vat", rate="9")
    assert [rates.vat_rate("CU", day) for day in (MAY, JUNE)] == [Decimal("0.13"), Decimal("0.09")]
    with pytest.raises(Refusal, match="“Import duty” is set for CU on 2026-06-01"):
        rates.duty_rate("CU", JUNE)


@pytest.mark.parametrize(
    ("user", "slug", "inputs", "message"),
    [
        ("warehouse", "tariffs", {"kind": "storage", "rate": "1"}, "exchange staff"),
        ("exchange", "tariffs", {"kind": "storage", "rate": "-1"}, "greater than or equal to 0"),
        ("exchange", "tariffs", {"kind": "transport", "rate": "1"}, "no transport fee"),
        ("exchange", "premiums", {"brand": "a", "grade": "b", "amount": "1"}, "exactly one"),
        ("exchange", "tax-rates", {"kind": "vat", "rate": "130"}, "at most 100"),
    ],
)
def test_bad_figures_are_refused(world, api, user, slug, inputs, message):
    with pytest.raises(Refused, match=message):
        api.do(user, slug, "new", **COPPER, **inputs)
    assert api.list("exchange", slug) == []
    assert not Tariff.objects.exists()


def handling(world, mode, facility=None):
    terms = {"product": "CU", "payer": party_of(world.owner), "quantity": Decimal(1), "mode": mode}
    return charge_fee(world.warehouse, world.depot, "inbound", facility=facility or world.depot, **terms)


def test_the_facility_decides_first_and_then_the_mode(world, portal):
    for rate, terms in (
        (18, {}),
        (26, {"mode": "rail"}),
        (30, {"mode": "container"}),
        (20, {"facility": "DEPOT"}),
        (33, {"facility": "DEPOT", "mode": "container"}),
    ):
        portal.do("exchange", "tariffs", "new", **COPPER, kind="inbound", rate=rate, **terms)
    modes = ("", "truck", "rail", "container")
    assert [handling(world, mode, world.mill).amount for mode in modes] == [18, 18, 26, 30]
    assert [handling(world, mode).amount for mode in modes] == [20, 20, 20, 33]
    assert [row["rate"] for row in portal.list("owner", "tariffs", mode="rail")] == ["26"]


def test_a_back_dated_tariff_for_one_mode_corrects_that_mode_alone(world, api):
    api.do("exchange", "tariffs", "new", **COPPER, kind="inbound", rate="18")
    by_truck, by_rail = handling(world, "truck"), handling(world, "rail")
    assert {"name": "Mode of transport", "value": "Rail"} in by_rail.working.explain()["inputs"]
    world.go_to("05-13")
    rail = api.do("exchange", "tariffs", "new", **COPPER, kind="inbound", mode="rail", rate="26")
    world.go_to("05-14")
    api.do("exchange", rail, "withdraw", reason="示例")
    world.go_to("05-15")
    assert [entry.amount for entry in by_truck.entries.all()] == [18]
    assert [(entry.day.day, entry.amount) for entry in by_rail.entries.order_by("pk")] == [
        (11, 18),
        (13, 8),
        (14, 8),
    ]


def test_a_mode_or_an_area_is_refused_where_it_could_never_apply(world, api):
    for terms, message in (
        ({"kind": "storage", "mode": "rail"}, "Only inbound and outbound"),
        ({"kind": "loose_storage", "area": "yard"}, "Only the storage of warrants"),
        ({"kind": "storage", "area": "yard", "product": "NI"}, "NI must be stored indoors.*art. 22"),
        ({"kind": "storage", "area": "indoors", "product": "BU"}, "tanks or vaults"),
    ):
        with pytest.raises(Refused, match=message):
            api.do("exchange", "tariffs", "new", **COPPER | terms, rate="1")
    assert not Tariff.objects.exists()
