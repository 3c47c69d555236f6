"""The rules on goods, on a factory's shipments."""

from datetime import date
from decimal import Decimal
from functools import partial

import pytest
from django.core.files.base import ContentFile

from portal.demo.cast import BRAND, PRODUCER
from receipts.pickups.goods_record import gaps_in, goods_by_warrant
from receipts.pickups.models import Shipment, ShipmentLine
from receipts.pickups.papers import upload_documents
from receipts.pickups.shipping import correct
from rulebook.errors import Refusal
from rulebook.size_mix import mix_allowed
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused, path_of
from tests.support.factories import TONNES, apply, running, under_way
from tests.support.pickups import P, close_nights, send, skip_to
from tests.support.steps import log_shipment
from toolkit.clock import DAY
from warehouses.brands.checks import find_brand
from warehouses.brands.services import register_brand, set_standing

D = Decimal
NAMES = {"producer": PRODUCER, "brand": BRAND}
MAKERS = {"producer": (PRODUCER, "示例二厂"), "brand": (BRAND, "二号牌")}
SIZES = {"size": (D(16), D(25))}
STEELS = {"grade": ("Q235B", "SS400")}
WIDTHS = {"width": (D(1219), D(1500))}


def list_more_brands(world, product):
    standing = find_brand(product, PRODUCER, BRAND).listings.get().standing
    for producer, name in (("示例二厂", BRAND), (PRODUCER, "二号牌")):
        terms = {"product": product, "producer": producer, "name": name, "standing": standing}
        register_brand(world.exchange, **terms, effective_from=date(2026, 5, 11))


def gaps(pickup):
    return "\n".join(map(str, gaps_in(close_nights(pickup))))


@shows_each(
    "unlike",
    {
        "RB 16": MAKERS | SIZES | {"grade": ("HRB400", "HRB400E"), "length": (D(9), D(12))},
        "WR 16": MAKERS | {"grade": ("HPB300", "HPB235"), "size": (D(8), D(10))},
        "HC 16": {"producer": MAKERS["producer"], "size": (D("5.75"), D("7.75"))} | STEELS | WIDTHS,
        "SS 16": MAKERS | WIDTHS | {"grade": ("304", "316"), "size": (D(2), D(1)), "edge": ("切边", "毛边")},
        "AO 16": MAKERS | {"grade": ("AO-1", "AO-2"), "packaging": ("1.5t袋", "1.4t袋")},
        "BR 16": MAKERS | {"grade": ("BR9000", "BR9001"), "packaging": ("25kg袋", "35kg袋")},
        "SP 16": MAKERS,
        "OP 16": MAKERS | WIDTHS | {"grammage": (D(70), D(80))},
    },
)
def test_one_warrant_takes_one_kind(world, product, unlike):
    list_more_brands(world, product)
    pickup, usual = under_way(world, product), {name: pair[0] for name, pair in unlike.items()}
    send(world, pickup, 0, 1, **usual)
    for name, (_usual, other) in unlike.items():
        with pytest.raises(Refusal, match=r"One warrant takes one.*art\. 16") as refused:
            send(world, pickup, 0, 1, **usual | {name: other})
        assert refused.value.problems[0].field == name
    send(world, pickup, 0, TONNES[product] - 2, **usual)
    assert Shipment.objects.count() == 2


def sizes_by_warrant(pickup):
    lines = ShipmentLine.objects.filter(shipment__pickup=pickup)
    return sorted(set(lines.values_list("warrant__number", "shipment__size")))


def test_trucks_of_several_sizes_fill_their_own_warrants_in_the_order_logged(world):
    pickup = under_way(world, "RB", 3)
    for size, weight in ((25, 32), (16, 300), (25, 300)):
        send(world, pickup, 0, weight, size=D(size))
    assert [size for _warrant, size in sizes_by_warrant(pickup)] == [25, 16, 25]
    skip_to(world, 1)
    with pytest.raises(Refusal, match="has 25, and these goods have 32"):
        send(world, pickup, 1, 10, size=D(32))
    send(world, pickup, 1, 268, size=D(25))
    assert pickup.state == "completed"


def test_a_lawful_over_weight_does_not_take_the_next_warrant_for_its_size(world):
    pickup = under_way(world, "RB", 2)
    send(world, pickup, 0, 305, size=D(16))
    skip_to(world, 1)
    send(world, pickup, 1, 298, size=D(25))
    assert [item.shipped for item in pickup.items_in_order()] == [305, 298]


def test_a_load_cannot_name_a_warrant_of_another_kind(world):
    pickup = under_way(world, "RB", 2)
    send(world, pickup, 0, 30, size=D(16))
    skip_to(world, 1)
    with pytest.raises(Refusal, match="One warrant takes one diameter"):
        send(world, pickup, 1, 30, size=D(25), warrants=[pickup.items_in_order()[0].warrant])


def test_unlike_loads_that_an_earlier_version_pooled_stand(world):
    pickup = under_way(world, "RB")
    send(world, pickup, 0, 100, size=D(16))
    send(world, pickup, 0, 100, size=D(16))
    Shipment.objects.update(kept_apart=False)
    Shipment.objects.filter(pk=Shipment.objects.latest("pk").pk).update(size=25)
    correct(world.factory, Shipment.objects.latest("pk"), quantity=D(101), reason="示例")
    send(world, pickup, 0, 99, size=D(20))
    assert pickup.state == "completed"


@shows("RB 15", "WR 15", "HC 15", "SS 15", "AO 15 32", "BU 15", "BR 15", "SP 15", "OP 15")
def test_a_factory_ships_only_listed_brands(world, product):
    pickup = under_way(world, product)
    with pytest.raises(Refusal, match=r"not on the exchange's list.*art\. 15"):
        send(world, pickup, 0, 1, producer=PRODUCER, brand="别的牌")
    send(world, pickup, 0, 1, **NAMES)


@shows("SS 32")
def test_goods_are_what_the_warrant_promised_while_that_is_lawful(world, product):
    list_more_brands(world, product)
    pickup = under_way(world, product, **NAMES, grade="06Cr19Ni10", size="2.0×1219 切边")
    for wrong in (
        {"grade": "316L"},
        {"brand": "二号牌"},
        {"size": D(3)},
        {"width": D(1500)},
        {"edge": "毛边"},
    ):
        with pytest.raises(Refusal, match=r"was issued for the.*art\. 32"):
            send(world, pickup, 0, 1, **wrong)
    set_standing(world.exchange, find_brand(product, PRODUCER, BRAND), standing="removed", effective_from=P)
    send(world, pickup, 0, 60, grade="SUS304", brand="二号牌", size=D(2), width=D(1219), edge="切边")
    assert pickup.state == "completed"


@shows_each(
    "name, lawful, unlawful",
    {
        "RB 15": ("length", [D(9), D(12)], [D(10), D(13)]),
        "AO 15": ("grade", ["AO-1", "ao2"], ["AO-3"]),
        "AO 17 bags": ("pieces", [19, 22], [18, 23]),
        "OP 14": ("grammage", [D(65), D(70), D(75), D(80)], [D(66), D(81)]),
        "OP 16 rolls": ("roll_diameter", [D(1000), D(1100)], [D(999), D(1101)]),
        "OP 16 cores": ("core_diameter", [D("75.5"), D("76.5")], [D("75.4"), D("76.6")]),
    },
)
def test_grades_and_dimensions_are_those_of_a_warehouse(world, product, name, lawful, unlawful):
    pickup = under_way(world, product, len(lawful))
    for value in unlawful:
        with pytest.raises(Refusal) as refused:
            send(world, pickup, 0, 30, **{name: value})
        assert [problem.field for problem in refused.value.problems] == [name]
    for value in lawful:
        send(world, pickup, 0, 30, **{name: value})


@shows_each(
    "origin, days",
    {
        "RB 34": ("domestic", 30),
        "WR 33": ("domestic", 30),
        "HC 35": ("domestic", 30),
        "SS 35": ("domestic", 30),
        "AO 16": ("domestic", 15),
        "AO 16 imported": ("imported", 1),
        "BR 16": ("domestic", 30),
        "OP 16": ("domestic", 15),
    },
)
def test_one_warrants_goods_are_made_within_a_span(world, product, origin, days):
    pickup = under_way(world, product)
    load = partial(send, world, pickup, 0, 1, origin=origin)
    load(goods_date=P)
    with pytest.raises(Refusal, match=f"may span {days} consecutive days"):
        load(goods_date=P - days * DAY)
    load(goods_date=P - (days - 1) * DAY)


@shows("OP 16 32")
def test_imported_paper_ages_from_the_port_and_spans_from_production(world, product):
    load = partial(send, world, under_way(world, product), 0, 1, origin="imported")
    load(goods_date=date(2026, 4, 1), produced_on=date(2026, 1, 1))
    with pytest.raises(Refusal, match="may span 15 consecutive days"):
        load(goods_date=date(2026, 4, 1), produced_on=date(2026, 1, 16))
    load(goods_date=date(2026, 6, 1), produced_on=date(2026, 1, 15))


@shows_each(
    "origin, oldest",
    {
        "RB 34": ("domestic", date(2026, 3, 10)),
        "WR 33": ("domestic", date(2026, 3, 10)),
        "HC 35": ("domestic", date(2025, 6, 13)),
        "SS 35": ("domestic", date(2025, 6, 13)),
        "AO 32": ("domestic", date(2025, 12, 10)),
        "BR 33": ("domestic", date(2025, 12, 8)),
        "SP 32": ("imported", date(2025, 12, 8)),
        "OP 32": ("domestic", date(2026, 3, 8)),
        "OP 32 imported": ("imported", date(2026, 3, 8)),
    },
)
def test_goods_are_young_enough_on_the_pickup_day(world, product, origin, oldest):
    pickup = under_way(world, product)
    with pytest.raises(Refusal, match="too old for the pickup day, 2026-06-08"):
        send(world, pickup, 0, 1, origin=origin, goods_date=oldest - DAY)
    send(world, pickup, 0, 1, origin=origin, goods_date=oldest)


@shows("AO 32", "BU 40", "BR 35")
def test_a_load_needs_its_quality_certificate(world, product):
    with pytest.raises(Refusal, match="must state this") as refused:
        send(world, under_way(world, product), 0, 1, certificate="")
    assert [problem.field for problem in refused.value.problems] == ["certificate"]


@shows("AO 32")
def test_alumina_names_its_registered_producer(world, product):
    with pytest.raises(Refusal, match=r"must state this.*art\. 32"):
        send(world, under_way(world, product), 0, 1, producer="")


@shows_each("article", {"RB 17": 17, "WR 17": 17, "HC 18": 18, "SS 18": 18, "SP 17": 17})
def test_a_missing_certificate_is_shown_and_can_be_insisted_on(world, product, article):
    lax, strict = (running(world, product, full_particulars=insists) for insists in (False, True))
    skip_to(world, 0)
    send(world, lax, 0, 1)
    assert f"Not stated for {lax.shipments.get()}: quality certificate" in gaps(lax)
    with pytest.raises(Refusal) as refused:
        send(world, strict, 0, 1)
    assert f"art. {article}" in str(next(one for one in refused.value.problems if one.field == "certificate"))


@shows("BR 17")
def test_documents_come_with_the_goods(world, product):
    pickup = running(world, product, full_particulars=True)
    skip_to(world, 0)
    load = partial(send, world, pickup, 0, 5, **NAMES, grade="BR9000", packaging="25kg袋")
    with pytest.raises(Refusal, match=r"Not uploaded: Designated inspector's certificate.*art\. 17"):
        load()
    upload_documents(world.factory, pickup, inspection_report=ContentFile(b"report", "report.txt"))
    load()
    assert gaps(pickup) == ""
    with pytest.raises(Refusal, match="Not uploaded: Import customs declaration"):
        load(origin="imported")


@shows("OP 18 31")
def test_paper_is_shipped_as_applied_for_and_its_rolls_are_counted(world, product):
    with pytest.raises(Refusal, match=r"grammage is 90.*art\. 14"):
        apply(world, product, grammage=D(90))
    with pytest.raises(Refusal, match="does not choose this"):
        apply(world, "SP", width=D(889))
    bare, pickup = running(world, product), running(world, product, 2, grammage=D(70), width=D(889))
    assert "does not state the grammage" in gaps(bare)
    assert "does not state the width" in gaps(bare)
    skip_to(world, 0)
    for wrong in ({"grammage": D(80)}, {"width": D(787)}):
        with pytest.raises(Refusal, match=r"The owner applied for.*art\. 31"):
            send(world, pickup, 0, 32, **wrong)
    for weight, rolls in ((32, 40), (32, 40), (16, 21)):
        send(world, pickup, 0, weight, grammage=D(70), width=D(889), pieces=rolls)
    assert [(row["weight"], row["pieces"]) for row in goods_by_warrant(pickup).rows] == [(40, 50), (40, 51)]
    send(world, bare, 0, 32)
    assert "rolls or bags (OP rulebook of 2025-08-18, art. 18)" in gaps(bare)


def test_the_forms_take_a_description_and_documents(world, portal):
    pickup = path_of(under_way(world, "RB", **NAMES, grade="HRB400E"))
    log_shipment(portal, pickup, "06-08", 32, **NAMES, grade="HRB400E", size=20, length=9)
    with pytest.raises(Refused, match=r"size: .*One warrant takes one diameter"):
        log_shipment(portal, pickup, "06-08", 32, size=25)
    portal.do("factory", pickup, "upload-documents", quality_certificate=ContentFile(b"paper", "paper.txt"))
    read = portal.read("owner", pickup)
    assert [row["goods"] for row in read["goods"]] == [f"{PRODUCER} · {BRAND} · HRB400E · Φ20 · 9 m"]
    assert "quality certificate" in str(read["gaps"])


def test_a_file_gives_the_length_with_the_size(world, api):
    pickup = under_way(world, "RB")
    trucks = partial(api.do, "factory", pickup, "ship-many", day=P, goods_date=P)
    with pytest.raises(Refused, match="One warrant takes one length"):
        trucks(file=ContentFile("车号,净重,规格\nA1,30,Φ20×9m\nA2,30,Φ20×12m\n".encode(), "trucks.csv"))
    with pytest.raises(Refused, match="does not agree with 长度"):
        trucks(file=ContentFile("车号,净重,规格,长度\nA1,30,Φ20×9m,12\n".encode(), "trucks.csv"))
    trucks(file=ContentFile("车号,净重,规格,长度,牌号\nA1,30,Φ20×9m,9000,HRB400E\n".encode(), "trucks.csv"))
    assert list(Shipment.objects.values_list("size", "grade")) == [(20, "HRB400E")]


@shows_each(
    "most, sizes, share, least",
    {
        "RB 33 first tier": (2400, 1, None, None),
        "RB 33 second tier": (9600, 3, 40, 2700),
        "RB 33 last tier": (12000, 4, 30, 9900),
        "HC 34 first tier": (900, 1, None, None),
        "HC 34 second tier": (1800, 2, 60, 1200),
        "HC 34 third tier": (3600, 3, 45, 2100),
        "HC 34 fourth tier": (7200, 4, 35, 3900),
        "HC 34 fifth tier": (12000, 5, 25, 7500),
        "HC 34 last tier": (15000, 6, 20, 12300),
    },
)
def test_a_large_pickup_comes_in_several_sizes(world, product, most, sizes, share, least):
    pickups = [running(world, product, tonnes // 300, a_day=5) for tonnes in filter(None, (most, least))]
    skip_to(world, 0)
    # Pickups are whole warrants, so only the calculator can stand one tonne above a tier.
    at, above = (mix_allowed(pickups[0].book, {D(16): D(tonnes)}).formula for tonnes in (most, most + 1))
    assert (str(at) == str(above)) == (least in (9900, 12300))
    if share is None:
        send(world, pickups[0], 0, most, size=D(16))
        assert pickups[0].state == "completed"
        return
    for pickup in pickups:
        with pytest.raises(Refusal, match=rf"(?s)at most {share}% of.*needs at least {sizes} sizes"):
            send(world, pickup, 0, pickup.quantity, size=D(16))
