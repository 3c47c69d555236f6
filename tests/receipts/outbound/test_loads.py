"""Goods in pieces leave truck by truck."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from portal.demo.outbound import to_the_gate
from portal.demo.stories.tariffs import publish_rates
from portal.verification import differences
from receipts.outbound import gate_pass
from receipts.outbound.loading import load_truck
from receipts.outbound.models import LoadLine
from receipts.storage.holdings import holdings
from receipts.storage.models import Bill
from receipts.warrants import journal
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.outbound import ID, apply, at_the_scale, load, money, pass_the_gate, pieces_of, record_of
from tests.support.warrants import standing, stock
from warehouses.pieces.models import Piece
from warehouses.tariffs.models import Fee


def in_stock():
    return list(Piece.objects.filter(in_stock=True).order_by("pk").values_list("number", flat=True))


def test_a_rebar_warrant_leaves_on_ten_trucks_over_two_days(world, portal, pages):
    publish_rates(world, ["RB"])
    [warrant] = stock(world, "RB", pieces=120)
    path, bundles = at_the_scale(portal, world, [warrant]), pieces_of(warrant)
    for truck in range(10):
        if truck == 6:
            world.go_to("05-12")
        assert standing([warrant], "state", "claim", "loaded") == [("live", "outbound", 30 * truck)]
        last = load(portal, path, bundles[12 * truck : 12 * truck + 12], vehicle=f"示例a·{truck}")

    assert standing([warrant], "state", "loaded") == [("cancelled", 0)]
    shown = portal.read("owner", path)
    assert (shown["state"], shown["weight"], shown["handed_over_on"]) == ("released", "300", "2026-05-12")
    assert money(world, path) == {"outbound_fee": ("owner", "warehouse", "4500.00")}
    assert Piece.objects.filter(in_stock=False, left_on=date(2026, 5, 11)).count() == 72
    [stay] = holdings(Warrant.objects.all(), date(2026, 5, 1), date(2026, 5, 31))
    assert stay.last == date(2026, 5, 12)
    paper = pages.text("warehouse", f"{last}/gate-pass")
    assert [text in paper for text in ("示例A9", bundles[-1], bundles[0] + " ", ID)] == [
        True,
        True,
        False,
        False,
    ]
    assert pages.browser("owner2").get(f"/{last}/gate-pass/").status_code == 404
    assert pages.text("owner", f"{path}/confirmation").count("CM00") == 20
    with pytest.raises(Refused, match="Everything has left"):
        load(portal, path, bundles[:1])


def test_the_pick_list_goes_by_slot_and_shrinks(world, api, pages):
    one, other = stock(world, "CU", 2, pieces=2)
    [unlisted] = stock(world, "CU", slot="C-01")
    Piece.objects.filter(number=f"{one.number}-1").update(slot="B-01")
    path = apply(api, [one, other, unlisted])
    assert pages.browser("warehouse").get(f"/{path}/pick-list/").status_code == 404
    api.do("warehouse", path, "approve")
    with pytest.raises(Refused, match="not possible"):
        load(api, path, pieces_of(one))
    pass_the_gate(api, world, path)
    load(api, path, pieces_of(other)[:1])

    listed = api.read("warehouse", f"{path}/pick-list")
    assert [tuple(row.values()) for row in listed["slots"]] == [
        ("A-01", 2, "25"),
        ("B-01", 1, "12.5"),
        ("C-01", 0, "25"),
    ]
    assert [row["number"] for row in listed["goods"]] == [f"{one}-2", f"{other}-2", f"{one}-1", None]
    assert len(api.read("owner", f"{path}/pick-list", slot="B-01")["goods"]) == 1
    assert f"{one}-1" in pages.text("warehouse", f"{path}/pick-list")
    with pytest.raises(Refused):
        api.read("owner2", f"{path}/pick-list")


def test_a_piece_leaves_once_and_only_under_its_own_outbound(world, api):
    own, foreign = stock(world, "CU", 2, pieces=4)
    path, numbers = at_the_scale(api, world, [own]), pieces_of(own)
    first = load(api, path, [Piece.objects.get(number=numbers[0]).code.lower()], ticket="T1")
    for names, inputs, cause in (
        (numbers[:2], {}, f"{numbers[0]} left on 2026-05-11, on 示例A00001"),
        (pieces_of(foreign)[:1], {}, "Not among these goods"),
        ([numbers[1], own.number], {}, "Named twice"),
        (None, {"weight": 5}, "Name what is on the truck"),
        (numbers[1:2], {"ticket": "T1"}, "already on CM"),
        (numbers[1:2], {"gross": 5, "tare": 15}, "swapped"),
        (numbers[1:2], {"gross": 20, "tare": 15, "weight": "6.25"}, "ticket's net is 5"),
    ):
        with pytest.raises(Refused, match=cause):
            load(api, path, names, **inputs)
    assert api.read("owner", first)["goods"][0]["number"] == numbers[0]
    line = LoadLine.objects.get()
    line.pk = None
    with pytest.raises(IntegrityError), transaction.atomic():
        line.save()
    load(api, path, [own.number])
    assert in_stock() == pieces_of(foreign)


def test_a_part_loaded_warrant_is_never_freed(world, api):
    [warrant] = stock(world, "RB", pieces=3, valid_through=date(2026, 5, 11))
    path = at_the_scale(api, world, [warrant])
    load(api, path, pieces_of(warrant)[:1])
    for name in ("transfer", "pledge", "margin"):
        with pytest.raises(Refusal, match="already under a claim"):
            CLAIMS[name](world, [warrant])
    api.do("owner", path, "change-collector", collector="示例司机", collector_id=ID)
    for user, action, inputs, cause in (
        ("owner", "withdraw", {}, "already left"),
        ("warehouse", "refuse", {"reason": "示例"}, "already left"),
        ("exchange", "stop", {"reason": "示例"}, "the rest must"),
        ("warehouse", "load", {"vehicle": "A", "pieces": [warrant.number]}, "not possible"),
    ):
        with pytest.raises(Refused, match=cause):
            api.do(user, path, action, **inputs)
    warrant.refresh_from_db()
    for changes in (journal.UNCLAIMED, journal.CANCELLED, {"holder_id": world.owner2.party_id}):
        with pytest.raises(Refusal, match="the rest must"):
            journal.move(world.exchange, [warrant], "Freed", None, **changes)
    with pytest.raises(IntegrityError), transaction.atomic():
        Warrant.objects.update(**journal.UNCLAIMED)

    world.go_to("05-13")
    assert standing([warrant], "state", "claim") == [("spot", "outbound")]
    pass_the_gate(api, world, path)
    api.do("warehouse", path, "release")
    assert (standing([warrant], "state"), in_stock()) == ([("cancelled",)], [])


def test_an_owner_who_stops_gets_the_untouched_warrants_back(world, portal):
    publish_rates(world, ["CU"])
    gone, begun, untouched = stock(world, "CU", 3, pieces=2)
    path = at_the_scale(portal, world, [gone, begun, untouched])
    load(portal, path, pieces_of(gone, begun)[:3])
    with pytest.raises(Refused):
        portal.do("owner", path, "stop", reason="示例")
    portal.do("owner", path, "ask-to-stop", reason="示例")
    portal.do("warehouse", path, "stop", reason="示例")
    assert standing([gone, begun, untouched], "state", "claim") == [
        ("cancelled", ""),
        ("live", "outbound"),
        ("live", ""),
    ]
    load(portal, path, [begun.number])
    assert (record_of(path).state, record_of(path).count, record_of(path).weight) == ("released", 2, 50)
    assert money(world, path) == {"outbound_fee": ("owner", "warehouse", "750.00")}


def test_stopping_between_warrants_ends_the_outbound_and_before_any_load_withdraws_it(world, api):
    one, other = stock(world, "CU", 2, pieces=2)
    path = at_the_scale(api, world, [one, other])
    api.do("exchange", path, "stop", reason="示例")
    assert record_of(path).state == "withdrawn"
    path = at_the_scale(api, world, [one, other])
    load(api, path, [one.number])
    api.do("warehouse", path, "stop", reason="示例")
    assert (record_of(path).state, record_of(path).quantity) == ("released", 25)
    assert standing([other]) == [("C001", "live", "")]


def test_a_row_of_bales_is_split_across_trucks(world, portal):
    [warrant] = stock(world, "RU", pieces=1)
    Piece.objects.update(count=300)
    path, [row] = at_the_scale(portal, world, [warrant]), pieces_of(warrant)
    with pytest.raises(Refused, match=r"Row 1: .* 1 to 300"):
        load(portal, path, parts=[{"number": row, "count": 301}])
    mistake = load(portal, path, parts=[{"number": row, "count": 10}])
    load(portal, path, parts=[{"number": row, "count": 100}])
    portal.do("warehouse", mistake, "void", reason="示例")
    sizes = Piece.objects.order_by("pk").values_list("count", "weight", "in_stock")
    assert list(sizes) == [(200, Decimal("6.666667"), True), (100, Decimal("3.333333"), False)]
    assert differences() == []
    load(portal, path, [row], weight="6.66")
    assert (record_of(path).weight, record_of(path).lines.get().pieces) == (10, 1)


def test_warrants_that_list_no_pieces_leave_by_weight(world, api):
    one, other = stock(world, "RB", 2)
    path = at_the_scale(api, world, [one, other])
    with pytest.raises(Refused, match="at most 300"):
        load(api, path, parts=[{"number": other.number, "weight": 301}])
    load(api, path, parts=[{"number": other.number, "weight": 280}])
    drawn = load(api, path, gross=45, tare=15)
    assert standing([one, other], "state", "loaded") == [("live", 10), ("cancelled", 0)]
    typo = load(api, path, weight=3)
    with pytest.raises(Refused, match="Void the load"):
        api.do("warehouse", typo, "correct", weight=30, reason="示例")
    api.do("warehouse", typo, "void", reason="示例")
    with pytest.raises(Refused, match="cancelled, so"):
        api.do("warehouse", drawn, "void", reason="示例")
    with pytest.raises(Refused, match="count the goods again"):
        load(api, path, weight=30, last=True)
    load(api, path, weight="289.9", last=True)
    assert (record_of(path).state, record_of(path).weight) == ("released", 600)


def test_a_mistyped_load_is_corrected_while_the_outbound_runs(world, portal):
    one, other = stock(world, "CU", 2, pieces=2)
    path, numbers = at_the_scale(portal, world, [one, other]), pieces_of(one, other)
    truck = load(portal, path, numbers[:3], weight="37.5")
    with pytest.raises(Refused, match="cancelled, so"):
        portal.do("warehouse", truck, "correct", remove=numbers[:1], reason="示例")
    with pytest.raises(Refused, match="scale difference"):
        portal.do("warehouse", truck, "correct", weight="37", reason="示例")
    with pytest.raises(Refused, match="Nothing was changed"):
        portal.do("warehouse", truck, "correct", reason="示例")
    portal.do("warehouse", truck, "correct", remove=numbers[2:3], add=numbers[3:], reason="扫错")
    assert in_stock() == numbers[2:3]
    assert "corrected: 扫错" in world.notices(world.owner)[-1]

    last = load(portal, path, numbers[2:3], vehicle="错")
    with pytest.raises(Refused, match="has ended"):
        portal.do("warehouse", last, "correct", weight="12.5", reason="示例")
    portal.do("warehouse", last, "correct", vehicle="对", reason="示例")
    assert record_of(path).vehicles == "示例A00001, 对"


def test_a_void_load_puts_its_pieces_back(world, portal, pages):
    [warrant] = stock(world, "CU", pieces=2)
    path = at_the_scale(portal, world, [warrant])
    truck = load(portal, path, pieces_of(warrant)[:1])
    with pytest.raises(Refused):
        portal.do("owner", truck, "void", reason="示例")
    portal.do("warehouse", truck, "void", reason="示例")
    assert list(Piece.objects.values_list("in_stock", "left_on")) == [(True, None)] * 2
    assert "lets nothing out" in pages.text("warehouse", f"{truck}/gate-pass")
    portal.do("warehouse", path, "refuse", reason="示例")
    assert standing([warrant], "claim", "loaded") == [("", 0)]


def test_handling_is_charged_by_mode_on_the_standard_quantity(world, api):
    publish_rates(world, ["CU"])
    [warrant] = stock(world, "CU", pieces=5, weight="24.9")
    path, numbers = at_the_scale(api, world, [warrant]), pieces_of(warrant)
    for names, mode in ((numbers[:1], "truck"), (numbers[1:4], "rail"), (numbers[4:], "truck")):
        load(api, path, names, mode=mode)
    assert dict(Fee.objects.values_list("mode", "quantity")) == {"truck": 10, "rail": 15}
    by_rail = api.list("warehouse", "outbound-loads")[1]
    api.do("warehouse", f"outbound-loads/{by_rail['key']}", "correct", mode="truck", reason="示例")
    assert dict(Fee.objects.values_list("mode", "quantity")) == {"truck": 25, "rail": 0}


def test_the_forms_show_the_warrants_and_the_overdue_bills(world, pages):
    publish_rates(world, ["CU"])
    warrants = stock(world, "CU", pieces=2, weight="24.987")
    world.go_to("06-01")
    path = apply(pages, warrants)
    assert "overdue" not in pages.text("warehouse", f"{path}/approve")
    world.go_to("06-30")

    def shows(action):
        text = pages.text("warehouse", f"{path}/{action}")
        return all(
            words in text
            for words in ("overdue bills", f"{Bill.objects.get()} 262.50", f"{warrants[0]} 24.987")
        )

    assert shows("approve")
    pages.do("warehouse", path, "approve")
    assert shows("check-collector")
    pass_the_gate(pages, world, path)
    assert shows("load")
    assert shows("release")


def test_verify_knows_a_part_loaded_warrant(world, api):
    [warrant] = stock(world, "CU", pieces=3)
    load(api, at_the_scale(api, world, [warrant]), pieces_of(warrant)[:1])
    assert differences() == []
    for spoil in (
        lambda: Piece.objects.update(in_stock=True),
        lambda: Piece.objects.update(in_stock=False),
        lambda: Warrant.objects.update(loaded=0),
        lambda: LoadLine.objects.all().delete(),
    ):
        with transaction.atomic():
            spoil()
            assert any(warrant.number in str(found) for found in differences())
            transaction.set_rollback(True)


def test_a_load_of_a_hundred_pieces_takes_the_queries_of_one(world):
    warrants = stock(world, "CU", 52, pieces=3)
    outbound = to_the_gate(world, warrants, world.owner)

    def queries(numbers):
        with CaptureQueriesContext(connection) as run:
            load_truck(world.warehouse, outbound, vehicle="A", pieces=numbers)
        return len(run)

    numbers = [number for number in pieces_of(*warrants) if not number.endswith("-3")]
    assert queries(numbers[2:102]) <= queries(numbers[:1])


def test_a_very_large_load_is_shown_warrant_by_warrant(world, api, monkeypatch):
    monkeypatch.setattr(gate_pass, "MOST_PIECES", 2)
    [warrant] = stock(world, "CU", pieces=3)
    truck = load(api, at_the_scale(api, world, [warrant]), [warrant.number])
    assert api.read("owner", truck)["goods"] == [{"warrant": warrant.number, "pieces": 3, "weight": "25"}]
