"""Over-short, the scale difference and the weight that counts, on the way into a warehouse and out."""

from decimal import Decimal

import pytest

from portal.demo import goods
from portal.demo.outbound import to_the_gate
from receipts.issues.from_warehouse import apply_for_warrants, apply_on_declaration
from receipts.outbound.release import release
from receipts.outbound.settlement import charges_of
from receipts.outbound.stopping import accept_difference
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.lists import WARRANTS, Intake
from tests.support.warrants import stock
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece

STEP = Decimal("0.002")
OVER_SHORT = {
    "CU 18": ("24.5", "25.5"),
    "AL 18": ("24.5", "25.5"),
    "ZN 18": ("24.5", "25.5"),
    "PB 18": ("24.5", "25.5"),
    "NI 18": ("5.82", "6.18"),
    "SN 18": ("1.94", "2.06"),
    "AO 19": ("297", "303"),
    "AD 18": ("29.1", "30.9"),
    "RB 18": ("291", "309"),
    "WR 18": ("291", "309"),
    "HC 19": ("285", "315"),
    "SS 19": ("57", "63"),
    "AG 19": ("28", "32"),
    "SP 18": ("19", "21"),
    "OP 18": ("39.4", "40.6"),
}
BY_ORIGIN = {
    **{
        f"{cited} {origin}": (origin, *limits)
        for cited, limits in OVER_SHORT.items()
        for origin in ("domestic", "imported")
    },
    "BR 18 imported": ("imported", "9.5", "10.5"),
    "RU 16 imported": ("imported", "9.7", "10.3"),
}
# What a warrant's scale may differ by, and whether its weight is then the scale's.
SCALE = {
    "CU 18": ("0.025", False),
    "AL 18": ("0.025", False),
    "ZN 18": ("0.025", False),
    "PB 18": ("0.025", False),
    "NI 18": ("0.006", False),
    "SN 18": ("0.002", False),
    "AO 19": ("0.9", False),
    "AD 18": ("0.03", False),
    "WR 18": ("0.9", True),
    "HC 19": ("0.9", True),
    "SS 19": ("0.18", False),
    "AG 19 20": ("0.002", False),
    "SP 18": ("0.2", True),
}


def leaving(world, product, origin="domestic", pieces=2, **fields):
    return to_the_gate(world, stock(world, product, pieces=pieces, origin=origin, **fields), world.owner)


@shows_each("origin, lightest, heaviest", BY_ORIGIN)
def test_over_short_on_the_way_in(world, product, origin, lightest, heaviest):
    intake = Intake(world, product, origin)
    lightest, heaviest = Decimal(lightest), Decimal(heaviest)
    weights = [lightest - STEP, lightest, heaviest, heaviest + STEP]
    assert [intake.warrant(intake.rows(weight)) for weight in weights] == [None, lightest, heaviest, None]


@shows_each(
    "origin, lightest, heaviest",
    {key: case for key, case in BY_ORIGIN.items() if key[:2] not in ("RB", "BR", "OP")},
)
def test_over_short_on_the_way_out(world, product, origin, lightest, heaviest):
    outbound = leaving(world, product, origin)
    Piece.objects.filter(product="RU").update(count=50)
    for weight in (Decimal(lightest) - STEP, Decimal(heaviest) + STEP):
        with pytest.raises(Refusal, match="over-short limit"):
            release(world.warehouse, outbound, weight=weight, scale_agreed=True)
    release(world.warehouse, outbound, weight=Decimal(heaviest), scale_agreed=True)
    assert outbound.weight == Decimal(heaviest)


@shows("BR 18")
def test_domestic_butadiene_rubber_has_no_over_short(world):
    intake = Intake(world, "BR")
    assert [intake.warrant(intake.rows(weight)) for weight in ("9.95", "10", "10.05")] == [None, 10, None]


@shows_each(
    "origin, marked, scale",
    {
        "BR 18 domestic": ("domestic", "10", "9.95"),
        "BR 18 imported": ("imported", "10.2", "9.8"),
        "OP 18": ("domestic", "40.2", "39.6"),
        "RB 18": ("domestic", "293", "303"),
    },
)
def test_the_marked_or_theoretical_weight_counts_whatever_the_scale(world, product, origin, marked, scale):
    outbound = leaving(world, product, origin, weight=marked)
    with pytest.raises(Refusal, match=r"count the goods again.*18"):
        release(world.warehouse, outbound, weight=Decimal(scale), scale_agreed=True)
    accept_difference(world.owner, outbound, difference=Decimal(10), reason="示例")
    release(world.warehouse, outbound, weight=Decimal(scale), scale_agreed=True)
    assert (outbound.weight, outbound.scale_weight) == (Decimal(marked), Decimal(scale))


@shows("RU 16")
@pytest.mark.parametrize(
    ("pieces", "booked", "scale", "counts"),
    [
        (0, "10", "9.99", "10"),
        (9, "10", "9.99", "10"),
        (4, "10", "9.99", "9.99"),
        (0, "10.1", "10.09", "10.09"),
    ],
)
def test_uncounted_bales_are_standard_if_their_weights_say_so(world, pieces, booked, scale, counts):
    outbound = leaving(world, "RU", "imported", pieces=pieces, weight=booked)
    release(world.warehouse, outbound, weight=Decimal(scale))
    assert outbound.weight == Decimal(counts)


@shows_each("most, by_scale", SCALE)
def test_the_scale_difference_both_ways(world, product, most, by_scale):
    intake, standard, most = Intake(world, product), WARRANTS[product][0], Decimal(most)
    beyond = most * Decimal("1.02")
    for sign in (1, -1):
        assert intake.warrant(intake.rows(scale=standard + sign * beyond)) is None
        counts = standard + sign * most * by_scale
        assert intake.warrant(intake.rows(scale=standard + sign * most)) == counts

    outbound = leaving(world, product)
    for weight in (standard + beyond, standard - beyond):
        with pytest.raises(Refusal, match="The scale difference is at most"):
            release(world.warehouse, outbound, weight=weight)
    release(world.warehouse, outbound, weight=standard - most)
    assert outbound.weight == standard - most * by_scale


@shows("WR 18", "HC 19", "AG 20", "SP 18")
def test_goods_that_the_warehouse_must_weigh(world, product):
    intake = Intake(world, product)
    assert intake.faulty(intake.halves(scale=None)) == [False, True]
    assert "must weigh" in intake.problems[0][0]


@shows_each("scale", {"RB 18": "292", "BR 18": "9.98", "OP 18": "39.9"})
def test_goods_that_go_by_their_theoretical_or_marked_weight(world, product, scale):
    intake, standard = Intake(world, product), WARRANTS[product][0]
    assert intake.warrant(intake.rows(scale=scale)) == standard
    outbound = leaving(world, product)
    release(world.warehouse, outbound, weight=Decimal(scale))
    assert outbound.weight == standard


@shows("RU 16")
def test_imported_bales_of_another_weight_go_by_the_scale(world):
    intake = Intake(world, "RU", "imported")
    weights = [
        intake.warrant(intake.rows(scale=scale, count=50)) for scale in ("9.978", "9.98", "10.02", "10.022")
    ]
    assert weights == [None, Decimal("9.98"), Decimal("10.02"), None]


BALES = {"RU 16": ("domestic", 300, "9.99"), "RU 16 imported": ("imported", 90, "9.9999")}


def bales(intake, count, label, scale):
    return [intake.row(Decimal(label), scale=scale, count=count)]


@shows_each("origin, count, label", BALES)
def test_standard_bales_come_in_by_count(world, product, origin, count, label):
    intake = Intake(world, product, origin)
    assert intake.warrant(bales(intake, count, label, "9.985")) == 10
    assert intake.warrant(bales(intake, count - 1, Decimal(label) / count * (count - 1), None)) is None
    for scale in ("9", "9.96", "10.04"):
        assert intake.faulty(bales(intake, count, label, scale)) == [True]
        said = f"{count} standard bales count as 10 t, but the scale shows {scale} t."
        assert intake.problems == [(f"{said} Count and weigh them again.", (16,))]


@shows("RU 16")
def test_imported_standard_bales_have_no_over_short(world):
    intake = Intake(world, "RU", "imported")
    commit_list(world.warehouse, intake.enter(bales(intake, 89, "9.88879", None)).arrival)
    with pytest.raises(Refusal, match="make no warrant"):
        apply_on_declaration(world.warehouse, intake.arrival.declaration)


@shows("RU 16")
def test_bales_weighed_one_by_one_are_judged_together(world):
    intake = Intake(world, "RU", "imported")
    assert intake.warrant([intake.row("0.11111", scale="0.1109")] * 90) == 10
    assert intake.warrant([intake.row("0.11111", scale="0.1108")] * 90) is None


@shows_each("origin, count, label", BALES)
def test_standard_bales_leave_by_count_and_settle_no_over_short(world, product, origin, count, label):
    world.publish_price("ru2605", "05-08", 15000)
    outbound = leaving(world, product, origin, pieces=3)
    Piece.objects.update(count=count // 3)
    for agreed in (False, True):
        with pytest.raises(Refusal, match=r"shows 9\.8 t .* count the goods again.*16"):
            release(world.warehouse, outbound, weight=Decimal("9.8"), scale_agreed=agreed)
    accept_difference(world.owner, outbound, difference=Decimal("0.2"), reason="示例")
    release(world.warehouse, outbound, weight=Decimal("9.8"), scale_agreed=True)
    assert (outbound.weight, outbound.scale_weight) == (10, Decimal("9.8"))
    assert not charges_of(world.exchange, outbound).filter(kind="over_short")


@shows("OP 18")
def test_a_paper_warrant_states_its_weight_and_its_rolls(world, api):
    intake = Intake(world, "OP")
    commit_list(world.warehouse, intake.enter([intake.row("20.2", count=26), intake.row("20")]).arrival)
    goods.clear(world, intake.arrival)
    issue = apply_for_warrants(world.warehouse, intake.arrival)
    goods.see_through(world, issue, world.warehouse, world.owner)
    shown = api.read("owner", issue.warrants.get())
    assert (shown["weight"], shown["piece_count"]) == ("40.2", 51)
