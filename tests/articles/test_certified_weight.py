"""The inspector's weight counts at a warehouse, in and out."""

from decimal import Decimal

import pytest

from disputes.objections.models import Objection
from portal.demo import goods, trucks
from portal.demo.inspecting import pass_precheck
from receipts.issues.from_warehouse import apply_for_warrants
from tests.support.arrivals import approved, missing, sheet
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.outbound import at_the_scale, load, money, pieces_of, record_of
from tests.support.steps import key_of
from tests.support.supervision import ruled
from tests.support.trucks import clear, cut, report, truck
from tests.support.warrants import standing, stock
from toolkit import clock
from warehouses.inspections.models import Inspection
from warehouses.over_short.models import OverShort
from warehouses.pieces.models import Piece


def bales(numbers, weight="2.08", count=""):
    return sheet("捆号,标签重量(吨),复磅重量(吨),包数", *(f"P{n},{weight},{weight},{count}" for n in numbers))


def pulp(world, api, *loads, quantity=100, **logged):
    """Each load is a packing list."""
    declaration = approved(world, "SP", quantity)
    usual = {"goods_date": clock.today(), "slot": "P-1", **goods.register(world, "SP")}
    for listed in loads:
        truck(api, declaration, listed, last=listed is loads[-1], **usual | logged)
    return declaration


def certify(api, declaration, weight, on=None):
    api.do("warehouse", on or declaration, "inspect-lots", inspector="I001")
    inspection = Inspection.objects.latest("pk")
    report(api, inspection.number, weight=weight)
    clear(api, declaration)
    return inspection


def weights(warrants):
    return [Decimal(one["weight"]) for one in warrants]


def correct(api, inspection, weight):
    api.do("exchange", inspection, "correct-report", weight=weight, reason="示例")


@shows("SP 18 26")
@pytest.mark.parametrize("sizes", [(50,), (15, 15, 15, 5)])
def test_pulp_listed_at_104_and_certified_at_90_makes_warrants_of_the_90(world, api, sizes):
    numbers = iter(range(50))
    declaration = pulp(world, api, *(bales([next(numbers) for _ in range(size)]) for size in sizes))
    certify(api, declaration, "90")
    assert api.read("owner", declaration)["arrived"] == "90"
    assert weights(cut(api, declaration)) == [Decimal("19.8")] * 4
    assert sum(Piece.objects.values_list("weight", flat=True)) == 90
    assert "booked at 104 t now weigh 90" in " ".join(world.notices(world.owner))


@shows("SP 26")
def test_an_arrivals_own_warrants_and_their_over_short_go_by_the_certificate(world, api):
    declaration = pulp(world, api, bales(range(20)), quantity=40)
    arrival = declaration.arrivals.get()
    certify(api, declaration, "39", on=arrival)
    assert [group.weight for group in arrival.groups.all()] == [Decimal("19.5")] * 2
    issue = api.do("warehouse", arrival, "apply-for-warrants")
    for user, step in (("exchange", "approve"), ("warehouse", "issue"), ("owner", "accept")):
        api.do(user, issue, step)
    assert weights(api.read("owner", f"warrants/{one}") for one in world.depot.warrants.all()) == [19.5] * 2
    assert OverShort.objects.get().measured == 39


def test_a_row_of_many_bales_is_divided_by_its_certified_weight(world, api):
    declaration = pulp(
        world, api, bales([1], "15", 60), bales([2], "15", 60), bales([3], "12", 48), quantity=40
    )
    certify(api, declaration, "40.32")
    assert sum(weights(cut(api, declaration))) <= Decimal("40.32")
    assert {piece.weight / piece.count for piece in Piece.objects.all()} == {Decimal("0.24")}


def test_a_report_that_came_before_the_list_counts_once_it_is_committed(world, api):
    declaration = pulp(world, api, bales(range(10)), quantity=20, commit=False)
    arrival = declaration.arrivals.get()
    report(api, api.do("owner", arrival, "request-inspection", inspector="I001"), weight="19.2")
    api.do("warehouse", arrival, "commit-list")
    clear(api, declaration)
    assert api.read("owner", arrival)["quantity"] == "19.2"
    assert weights(cut(api, declaration)) == [Decimal("19.2")]


def test_the_warehouse_cannot_outweigh_the_inspector_afterwards(world, api):
    declaration = pulp(world, api, bales(range(11)), quantity=20)
    api.do("warehouse", declaration, "inspect-lots", inspector="I001")
    api.do("warehouse", declaration, "mark-undeliverable", pieces=["P10"], reason="示例")
    report(api, Inspection.objects.get().number, weight="19")
    clear(api, declaration)
    api.do("warehouse", Piece.objects.get(number="P0"), "correct", weight="2.2", reason="示例")
    assert Piece.objects.get(number="P0").weight == Decimal("1.9")
    api.do("warehouse", declaration, "mark-deliverable", pieces=["P10"], reason="示例")
    with pytest.raises(Refused, match="Piece P10 was not weighed"):
        cut(api, declaration)


def test_a_weight_that_no_moisture_explains_is_not_booked(world, api):
    declaration = pulp(world, api, bales(range(10)), quantity=20)
    inspection = certify(api, declaration, "208")
    assert "certifies 208 t, but the books say 20.8" in missing(api, declaration)
    with pytest.raises(Refused, match=r"listed at 20\.8 t cannot weigh 208"):
        api.do("warehouse", inspection, "book-weight")
    correct(api, inspection, "20.5")
    assert weights(cut(api, declaration)) == [Decimal("20.5")]


@shows("SP 18 26")
def test_warrants_follow_a_corrected_weight_as_far_as_their_limit(world, api):
    declaration = pulp(world, api, bales(range(10)), quantity=20)
    inspection = certify(api, declaration, "20.8")
    [warrant] = cut(api, declaration)
    correct(api, inspection, "19")
    assert api.read("owner", f"warrants/{warrant['key']}")["weight"] == "19"
    assert (OverShort.objects.get().measured, api.read("owner", declaration)["warranted"]) == (19, "19")
    correct(api, inspection, "18.9")
    assert api.read("owner", f"warrants/{warrant['key']}")["weight"] == "19"
    assert "certifies 18.9 t, which is not the weight" in " ".join(world.notices(world.exchange))
    with pytest.raises(Refused, match=r"recall the warrants.*art\. 18"):
        api.do("exchange", inspection, "book-weight")


@shows("SP 18 26")
def test_a_warrant_that_the_true_weight_spoils_is_held_and_takes_it_once_it_is_spot(world, api):
    declaration = pulp(world, api, bales([1], "20.8"), bales([2], "19.2"), quantity=40)
    inspection = certify(api, declaration, "40")
    cut(api, declaration)
    light, heavy = world.depot.warrants.order_by("weight")
    correct(api, inspection, "39")
    case = Objection.objects.get()
    assert standing([light], "held_under") + standing([heavy], "held_under") == [(case.number,), ("",)]
    with pytest.raises(Refused, match="held until the ruling"):
        api.do("owner", "transfers", "new", warrants=[light.number], buyer="C002")
    assert "certifies 39 t, which puts these" in api.read("owner", case)["statement"]
    assert "%(weight)s" in case.own_statement.template

    ruled(world, case, 100, spoiled=[light])
    api.do("exchange", inspection, "book-weight")
    assert standing([light], "state", "weight") == [("spot", Decimal("18.72"))]
    assert standing([heavy], "state", "weight") == [("live", Decimal("20.28"))]


@shows("BU 16 22")
def test_a_tanks_warrants_are_held_once_a_corrected_weight_is_outside_their_limit(world, api):
    declaration = approved(world, "BU", 100)
    arrival = goods.arrive(world, declaration, Decimal(100))
    goods.clear(world, arrival)
    issue = apply_for_warrants(world.warehouse, arrival)
    goods.see_through(world, issue, world.warehouse, world.owner)
    inspection, warrants = Inspection.objects.latest("pk"), list(issue.warrants.all())
    correct(api, inspection, "97")
    assert not Objection.objects.exists()
    correct(api, inspection, "96.9")
    correct(api, inspection, "96")
    case = Objection.objects.get()
    assert standing(warrants, "held_under") == [(case.number,)] * 10
    ruled(world, case, 100, short=warrants, weight_lost=Decimal(4))
    assert set(standing(warrants, "state", "weight")) == {("spot", Decimal("9.6"))}


def test_a_warrant_that_awaits_acceptance_is_held_too(world, api):
    declaration = pulp(world, api, bales(range(10)), quantity=20)
    inspection = certify(api, declaration, "20")
    issue = api.do("warehouse", declaration, "apply-for-warrants")
    api.do("exchange", issue, "approve")
    api.do("warehouse", issue, "issue")
    correct(api, inspection, "18")
    case = Objection.objects.get()
    assert standing(world.depot.warrants.all(), "claim", "held_under") == [("acceptance", case.number)]
    correct(api, inspection, "19.5")
    api.do("exchange", case, "dismiss", reason="示例")
    api.do("owner", issue, "accept")
    assert standing(world.depot.warrants.all(), "claim", "held_under", "weight") == [("", "", 19.5)]


def test_a_later_report_stops_an_application_that_it_leaves_too_light(world, api):
    declaration = pulp(world, api, bales(range(12)), quantity=20)
    first = certify(api, declaration, "24")
    issue = api.do("warehouse", declaration, "apply-for-warrants")
    api.do("owner", declaration, "inspect-lots", inspector="I001", lot=first.number)
    second = Inspection.objects.latest("pk")
    report(api, second.number, weight="21")
    with pytest.raises(Refused, match="certifies 21 t, but the books say 24"):
        api.do("exchange", issue, "approve")
    api.do("warehouse", issue, "withdraw")
    api.do("warehouse", second, "book-weight")
    correct(api, first, "23")
    assert weights(cut(api, declaration)) == [21]


@shows("BU 22 27", "FU 21 27")
def test_a_tanks_trucks_make_warrants_only_at_the_certified_weight(world, api, product):
    declaration = approved(world, product, 1000)
    world.go_to(declaration.first_day or clock.today(), day_end=False)
    pass_precheck(world, declaration)
    for weight in (600, 420):
        trucks.truck_in(world, declaration, Decimal(weight))
    api.do("owner", declaration, "inspect-lots", inspector="I001")
    inspection = Inspection.objects.latest("pk")
    with pytest.raises(Refused, match="weight: The report must certify"):
        report(api, inspection.number, temperature="140")
    report(api, inspection.number, weight="1003", temperature="140")
    assert "1020 t was logged" in missing(api, declaration).replace(",", "")
    api.do("owner", inspection, "book-weight")
    assert [one.quantity for one in declaration.arrivals.order_by("pk")] == [590, 413]
    assert "was logged" not in missing(api, declaration)


def leaving(world, api, count=2):
    world.publish_price("sp2605", "05-08", 5000)
    warrants = stock(world, "SP", count, pieces=2)
    path = at_the_scale(api, world, warrants)
    return warrants, path, api.do("owner", path, "request-inspection", inspector="I001")


@shows("SP 26")
def test_pulp_leaves_at_the_inspectors_weight(world, api):
    _warrants, path, inspection = leaving(world, api)
    with pytest.raises(Refused, match="still waits for its report"):
        api.do("warehouse", path, "release", weight="40.3")
    report(api, inspection, weight="39")
    api.do("warehouse", path, "release", weight="40.3")
    assert (record_of(path).weight, money(world, path)["over_short"]) == (
        39,
        ("warehouse", "owner", "5000.00"),
    )
    correct(api, inspection, "39.5")
    assert money(world, path)["over_short"] == ("warehouse", "owner", "2500.00")


@shows("SP 26")
def test_pulp_that_leaves_by_the_truck_settles_the_same(world, api):
    warrants, path, inspection = leaving(world, api)
    report(api, inspection, weight="39")
    first, *others = pieces_of(*warrants)
    load(api, path, [first], weight="10.05")
    with pytest.raises(Refused, match="can no longer weigh"):
        api.do("owner", path, "request-inspection", inspector="I001")
    for piece in others:
        load(api, path, [piece], weight="10.05")
    assert record_of(path).weight == 39
    assert money(world, path)["over_short"] == ("warehouse", "owner", "5000.00")


@shows_each("approval", {"BU 22 32": {}, "FU 21 34": {"small_lot_agreed": True}})
def test_a_tank_is_settled_again_on_a_corrected_report(world, api, product, approval):
    path = at_the_scale(api, world, stock(world, product, 2), **approval)
    inspection = api.do("owner", path, "request-inspection", inspector="I001")
    report(api, key_of(inspection), weight="20.4", temperature="140")
    api.do("warehouse", path, "release")
    correct(api, inspection, "20.1")
    assert record_of(path).weight == OverShort.objects.get().measured == Decimal("20.1")
