"""A slip and its correction leave what no slip would have."""

from decimal import Decimal

import pytest

from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from portal.demo.outbound import to_the_gate
from portal.demo.stories.tariffs import publish_rates
from receipts.outbound.models import LoadLine, OutboundLine, OutboundLoad
from receipts.outbound.release import release
from receipts.storage.holdings import holdings
from receipts.warrants.models import Warrant
from tests.support.channels import Refused
from tests.support.outbound import (
    at_the_scale,
    corrected,
    last_days,
    last_load,
    load,
    money,
    pass_the_gate,
    pieces_of,
    record_of,
)
from tests.support.steps import upload
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from warehouses.pieces.models import Piece

OBJECT = ("owner", "Object to the goods, if you wish")


def released(api, world, warrants, **inputs):
    path = at_the_scale(api, world, warrants)
    api.do("warehouse", path, "release", **inputs)
    return path


def stored(warrants, first="05-01", last="05-31"):
    found = holdings(Warrant.objects.filter(pk__in=[one.pk for one in warrants]), as_day(first), as_day(last))
    return [(held.first.day, held.last.day) for held in found]


def inspected(api, world, path, weight, temperature):
    inspection = api.do("owner", path, "request-inspection", inspector=world.inspector.user.participant.code)
    report = {"report_number": "R1", "result": "passed", "weight": weight, "temperature": temperature}
    api.do("inspector", inspection, "report", **report, file=upload())


def test_1020_typed_for_1002_is_corrected_after_signing_and_paying(world, portal, api):
    publish_rates(world, ["BU"])
    world.publish_price("bu2605", "05-08", 3500)
    right = released(api, world, stock(world, "BU", 100), weight=1002, temperature=140)
    slip = released(api, world, stock(world, "BU", 100), weight=1020, temperature=140)
    api.do("owner", slip, "countersign")
    charge = Charge.objects.get(amount=73500)
    record_payment(world.warehouse, charge, amount=charge.amount)
    world.go_to("05-14")

    asked = portal.do("owner", slip, "correct-weight", weight=1002, reason="示例")
    assert record_of(slip).weight == 1020
    assert "63,000.00 CNY less" in str(api.read("warehouse", asked)["effects"])
    portal.do("warehouse", asked, "agree")
    assert money(world, slip) == money(world, right)
    assert money(world, slip)["over_short"] == ("owner", "warehouse", "10500.00")
    charge.refresh_from_db()
    outbound = record_of(slip)
    assert (outbound.state, outbound.weight, outbound.weight_gone) == ("completed", 1002, 1002)
    assert charge.outstanding == -63000


def test_a_weight_outside_the_limits_has_to_be_meant(world, api):
    world.publish_price("bu2605", "05-08", 3500)
    path = released(api, world, stock(world, "BU", 10), weight=100, temperature=140)
    for weight, cause in ((100, "what is recorded"), (1000, "over-short limit")):
        with pytest.raises(Refused, match=cause):
            corrected(api, path, "correct-weight", weight=weight)
    with pytest.raises(Refused):
        corrected(api, path, "correct-weight", by="owner2", weight=101)
    corrected(api, path, "correct-weight", "warehouse", "exchange", weight=90, beyond_limits=True)
    assert (record_of(path).state, record_of(path).weight) == ("released", 90)
    assert money(world, path) == {"over_short": ("warehouse", "owner", "10150.00")}


def test_what_never_left_the_tanks_is_owed_again(world, api):
    publish_rates(world, ["FU"])
    world.publish_price("fu2606", "05-08", 3000)
    warrants = stock(world, "FU", 10)
    path = at_the_scale(api, world, warrants, small_lot_agreed=True)
    api.do("warehouse", path, "release", weight=100, temperature=40)
    before = money(world, path)
    assert set(before) == {"loss", "outbound_fee"}
    world.go_to("05-14")
    corrected(api, path, "correct-weight", agreed_by="exchange", weight=25)
    assert standing(warrants[1:4], "state", "loaded") == [("cancelled", 0), ("live", 5), ("live", 0)]
    assert (record_of(path).state, record_of(path).weight, money(world, path)) == ("approved", None, {})
    world.publish_price("fu2606", "05-13", 3000)
    pass_the_gate(api, world, path)
    load(api, path, weight=75, temperature=40)
    assert money(world, path) == before
    assert stored(warrants) == [(11, 11)] * 2 + [(11, 14)] * 8


def test_a_correction_counts_in_place_of_a_mistyped_report(world, api):
    path = at_the_scale(api, world, stock(world, "BU", 10))
    inspected(api, world, path, "102", 140)
    api.do("warehouse", path, "release")
    assert last_days(path)[OBJECT] == "05-25"
    world.go_to("05-28")
    corrected(api, path, "correct-weight", weight="100.2")
    corrected(api, last_load(path), "amend", day="2026-05-12")
    assert (record_of(path).weight, last_days(path)[OBJECT]) == (Decimal("100.2"), "06-11")


def test_the_period_to_object_opens_with_the_report_whenever_the_release_comes(world, api):
    path = at_the_scale(api, world, stock(world, "FU", 10), small_lot_agreed=True)
    inspected(api, world, path, "100", 40)
    assert last_days(path)[OBJECT] == "05-25"
    world.go_to("05-22")
    api.do("warehouse", path, "release", handed_over_on="2026-05-11")
    assert last_days(path)[OBJECT] == "05-25"


def test_weighed_goods_are_settled_on_the_corrected_scale(world, api):
    world.publish_price("hc2605", "05-08", 3000)
    warrants = stock(world, "HC", 2, pieces=2)
    path = at_the_scale(api, world, warrants)
    first = load(api, path, [warrants[0].number], weight="300.5")
    load(api, path, [warrants[1].number], weight="300.2")
    corrected(api, path, "correct-weight", "warehouse", "owner", weight="600")
    assert money(world, path) == {}
    with pytest.raises(Refused, match="scale difference"):
        corrected(api, first, "amend", scale_weight=295)
    corrected(api, first, "amend", scale_weight=295, beyond_limits=True)
    assert (record_of(path).weight, record_of(path).leeway) == (Decimal("594.5"), 5)
    assert money(world, path) == {"over_short": ("warehouse", "owner", "16500.00")}


def test_a_release_that_never_happened_is_struck_out(world, portal, api):
    publish_rates(world, ["CU"])
    world.publish_price("cu2605", "05-08", 80000)
    warrants = stock(world, "CU", pieces=2, weight="25.1") + stock(world, "CU", valid_through=as_day("05-12"))
    path = released(api, world, warrants, weight="50.1")
    assert set(money(world, path)) == {"over_short", "outbound_fee"}
    asked = portal.do("owner", last_load(path), "strike-out", reason="示例")
    world.go_to("05-20")
    with pytest.raises(Refused, match="still awaits a decision"):
        api.do("exchange", path, "close-unsigned", reason="示例")
    api.do("exchange", asked, "uphold", reason="示例")

    assert standing(warrants) == [("C001", "live", "outbound"), ("C001", "spot", "outbound")]
    assert (money(world, path), Piece.objects.filter(in_stock=True).count()) == ({}, 2)
    assert stored(warrants) == [(11, 31)] * 2
    assert stored(warrants, first="05-15") == [(15, 31)] * 2
    with pytest.raises(Refused, match="password was cancelled"):
        api.do("warehouse", path, "check-collector", password="x", collector_id="x")
    api.do("owner", path, "withdraw")
    assert standing(warrants, "claim") == [("",)] * 2


def test_a_piece_that_stayed_reopens_the_outbound(world, portal, api):
    [warrant] = stock(world, "CU", pieces=4)
    path, numbers = at_the_scale(api, world, [warrant]), pieces_of(warrant)
    first, last = load(api, path, numbers[:2]), load(api, path, numbers[2:])
    corrected(portal, last, "amend", agreed_by="exchange", remove=numbers[3:])
    assert standing([warrant], "state", "loaded") == [("live", Decimal("18.75"))]
    with pytest.raises(Refused, match="has settled this load"):
        api.do("warehouse", last, "correct", add=numbers[3:], reason="示例")
    corrected(api, first, "amend", "warehouse", "owner", add=numbers[3:])
    assert (record_of(path).state, standing([warrant], "state")) == ("released", [("cancelled",)])


@pytest.mark.parametrize(("product", "weight"), [("HC", "300.5"), ("BU", "10.1")])
def test_the_day_moves_storage_the_price_and_the_tariff(world, api, product, weight):
    publish_rates(world, [product])
    warrants = stock(world, product, pieces=2 * (product == "HC"))
    path = at_the_scale(api, world, warrants)
    world.go_to("05-15")
    for day, price in (("05-11", 1000), ("05-14", 2000)):
        world.publish_price(f"{product.lower()}2605", day, price)
    api.do(
        "exchange", "tariffs", "new", product=product, kind="outbound", rate=30, effective_from="2026-05-15"
    )
    api.do("warehouse", path, "release", weight=weight, **({"temperature": 140} if product == "BU" else {}))
    before = money(world, path)
    for day in ("2026-05-08", "2026-05-16"):
        with pytest.raises(Refused, match="from 2026-05-11 to today"):
            corrected(api, last_load(path), "amend", day=day)
    corrected(api, last_load(path), "amend", day="2026-05-12")
    assert stored(warrants) == [(11, 12)]
    assert {kind: Decimal(owed[2]) * 2 for kind, owed in money(world, path).items()} == {
        kind: Decimal(owed[2]) for kind, owed in before.items()
    }
    assert set(Piece.objects.values_list("left_on", flat=True)) <= {as_day("05-12")}


def test_the_owner_denies_having_agreed_to_the_scale(world, portal, api):
    world.publish_price("cu2605", "05-08", 80000)
    path = released(api, world, stock(world, "CU", pieces=2), weight="25.4", scale_agreed=True)
    assert money(world, path) == {"over_short": ("owner", "warehouse", "32000.00")}
    corrected(portal, last_load(path), "deny-agreement", agreed_by="exchange")
    assert (record_of(path).weight, record_of(path).scale_weight, money(world, path)) == (
        25,
        Decimal("25.4"),
        {},
    )
    corrected(api, last_load(path), "amend", "warehouse", "owner", scale_agreed=True)
    assert record_of(path).weight == Decimal("25.4")


def test_a_load_drawn_by_weight_is_drawn_again(world, api):
    warrants = stock(world, "RB", 2)
    path = at_the_scale(api, world, warrants)
    corrected(api, load(api, path, weight=320), "amend", agreed_by="exchange", scale_weight=32)
    assert standing(warrants, "state", "loaded") == [("live", 32), ("live", 0)]


def test_a_difference_accepted_by_a_slip_is_lowered(world, portal, api):
    warrants = stock(world, "OP", 2, pieces=1)
    path = at_the_scale(api, world, warrants)
    api.do("owner", path, "accept-difference", difference=20, reason="示例")
    load(api, path, [warrants[0].number], weight=38)
    with pytest.raises(Refused, match="difference of 2 t"):
        corrected(api, path, "correct-difference", leeway=1)
    corrected(portal, path, "correct-difference", leeway=2)
    with pytest.raises(Refused, match="count the goods again"):
        load(api, path, [warrants[1].number], weight=38)


def test_every_load_is_struck_out_at_once(world, portal, api):
    warrants = stock(world, "BU", 10)
    path = at_the_scale(api, world, warrants)
    for weight in (35, 64, 1):
        load(api, path, weight=weight, temperature=140)
    corrected(portal, path, "strike-out", agreed_by="exchange")
    assert standing(warrants, "state", "loaded") == [("live", 0)] * 10


@pytest.mark.parametrize(
    ("product", "pieces", "typed", "right"),
    [
        ("BU", 0, "20.4", "20.04"),
        ("HC", 2, "600.5", "600.05"),
        ("HC", 0, "600.5", "600.05"),
        ("AU", 1, "6000", "6002"),
    ],
)
def test_a_release_that_lists_no_load_is_corrected_too(world, api, product, pieces, typed, right):
    for action, inputs in (("correct-weight", {"weight": right}), ("strike-out", {})):
        warrants = stock(world, product, 2, pieces=pieces)
        outbound = to_the_gate(world, warrants, world.owner)
        release(
            world.warehouse, outbound, weight=Decimal(typed), temperature=140 if product == "BU" else None
        )
        LoadLine.objects.filter(load__outbound=outbound).delete()
        OutboundLoad.objects.filter(outbound=outbound).delete()
        OutboundLine.objects.filter(outbound=outbound).update(measured=None, left_on=None)
        corrected(api, outbound, action, agreed_by="exchange", **inputs)
        outbound.refresh_from_db()
        if inputs:
            assert outbound.weight == Decimal(right)
    assert standing(warrants) == [("C001", "live", "outbound")] * 2
