from decimal import Decimal

import pytest
from django.db import connection
from django.db.models import Sum
from django.test.utils import CaptureQueriesContext

from exchange.ledger.models import Charge
from portal.demo import goods
from receipts.removals.verify import pieces_match_their_removals
from tests.support.arrivals import arrived
from tests.support.channels import Refused
from tests.support.steps import key_of
from tests.support.warrants import stock
from tests.support.yard import WHO_COLLECTS, check_collector, loose, remove
from toolkit import clock
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece
from warehouses.tariffs.models import Fee


def load(portal, path, **inputs):
    return portal.do("warehouse", path, "load", **{"vehicle": "示例A·1", "mode": "truck"} | inputs)


def in_stock():
    return dict(Piece.objects.filter(in_stock=True).values_list("number", "claim_key"))


def set_tariffs(api):
    for kind, rate in (("inbound", "10.01"), ("outbound", "20.03")):
        api.do("exchange", "tariffs", "new", kind=kind, product="CU", rate=rate, effective_from=clock.today())


def fees(path):
    charges = Charge.objects.filter(subject_key=key_of(path))
    return dict(charges.values_list("kind").annotate(Sum("amount")))


def test_a_ticket_far_from_the_books_is_a_warning(world, api):
    loose(world, 2)
    path = remove(api, take="all")
    check_collector(api, world, path)
    for number, gross, warned in (("L1", "12.55", False), ("L2", "40", True)):
        load(api, path, pieces=[number], gross=gross, tare="10")
        assert ("do not agree" in " ".join(world.notices(world.owner)[-2:])) == warned


def test_loose_goods_leave_by_the_truck(world, portal):
    first, *_ = loose(world, 4)
    path = remove(portal, pieces=[first.code, "L2", "L3"])
    assert in_stock() == {**dict.fromkeys(("L1", "L2", "L3"), key_of(path)), "L4": ""}
    with pytest.raises(Refused):
        load(portal, path, pieces=["L1"])
    check_collector(portal, world, path)
    truck = load(portal, path, pieces=["L1"], ticket="示例1", gross="12.6", tare="10")
    news = f"示例A1 left with 2.5 t ({key_of(truck)}). Its weighbridge ticket shows 2.6 t."
    assert news in world.notices(world.owner)
    for pieces, message in (
        (["L2", "L1"], "already left: L1"),
        (["L4"], "Not among"),
        ([], "Name the pieces"),
    ):
        with pytest.raises(Refused, match=message):
            load(portal, path, pieces=pieces)
    load(portal, path, rest=True)
    shown = portal.read("owner", path)
    assert (shown["state"], shown["taken"], in_stock()) == ("completed", "7.5", {"L4": ""})
    assert Piece.objects.get(pk=first.pk).left_on == clock.today()
    assert [row["number"] for row in portal.list("owner", "removal-pieces", load=key_of(truck))] == ["L1"]


def test_a_gate_pass_is_for_the_two_sides(world, pages):
    loose(world, 2)
    truck = load(pages, check_collector(pages, world, remove(pages, take="all")), pieces=["L2"])
    text = pages.text("warehouse", f"{truck}/gate-pass")
    assert all(word in text for word in ("Gate pass", "示例A1", "L2", "…5678"))
    assert "L1" not in text
    assert pages.browser("owner2").get(f"/{truck}/gate-pass/").status_code == 404


def test_only_the_owner_sends_its_free_goods_away(world, api):
    loose(world, 2)
    loose(world, 1, series="U", standing="undeliverable")
    loose(world, 1, series="O", owner=world.owner2)
    [warrant] = stock(world, pieces=1)
    path = remove(api, "member", take="undeliverable")
    assert "Your member has applied to take your goods out." in world.notices(world.owner)
    for inputs, message in (
        ({"user": "warehouse", "take": "all"}, "Only an owner"),
        ({"user": "owner2", "take": "all"}, "not one of your choices"),
        ({"pieces": ["O1"]}, "Not among"),
        ({"pieces": [f"{warrant}-1"]}, "Not among"),
        ({"pieces": ["U1"]}, f"Set aside for {key_of(path)}"),
        ({"take": "undeliverable"}, "no such free loose goods"),
        ({"take": "all", "pieces": ["L1"]}, "not both"),
        ({}, "Name the pieces"),
    ):
        with pytest.raises(Refused, match=message):
            remove(api, **inputs)
    assert api.read("owner", remove(api, take="all"))["count"] == 2


def test_wrong_passwords_lock_it_and_a_new_collector_is_checked_again(world, api):
    loose(world, 1)
    path = remove(api, take="all")
    for message in (*["is wrong"] * 4, "Locked", "Locked"):
        with pytest.raises(Refused, match=message):
            api.do(
                "warehouse", path, "check-collector", password="x", collector_id=WHO_COLLECTS["collector_id"]
            )
    check_collector(api, world, path)
    api.do("owner", path, "change-collector", collector="示例乙", collector_id="000000001")
    with pytest.raises(Refused, match="not possible"):
        load(api, path, rest=True)


@pytest.mark.parametrize(("user", "told"), [("owner", "warehouse"), ("warehouse", "owner")])
def test_either_side_calls_off_the_rest(world, api, user, told):
    loose(world, 2)
    path = check_collector(api, world, remove(api, take="all"))
    truck = load(api, path, pieces=["L1"])
    api.do(user, path, "call-off", reason="示例")
    assert in_stock() == {"L2": ""}
    assert "The rest of the removal was called off: 示例" in world.notices(getattr(world, told))
    api.do("warehouse", truck, "void", reason="示例")
    assert api.read("owner", remove(api, take="all"))["count"] == 2


def test_handling_both_ways_is_the_same_however_the_goods_are_split(world, api):
    set_tariffs(api)
    by_rail, by_road = arrived(world, mode="rail"), arrived(world, mode="truck")
    for splits in ([["A1", "A2", "A3", "B1"]], [["A1"], ["B1", "A3"], ["A2"]]):
        loose(world, 3, series="A", weight=Decimal("2.5005"), arrival=by_rail)
        loose(world, 1, series="B", weight=Decimal("2.5005"), arrival=by_road)
        path = check_collector(api, world, remove(api, take="all"))
        for pieces in splits:
            load(api, path, pieces=pieces, mode="container")
        assert set(Fee.objects.filter(subject_key=key_of(path)).values_list("kind", "mode", "quantity")) == {
            ("inbound", "rail", Decimal("7.5015")),
            ("inbound", "truck", Decimal("2.5005")),
            ("outbound", "container", Decimal("10.002")),
        }
        assert fees(path) == {"inbound_fee": Decimal("100.12"), "outbound_fee": Decimal("200.34")}


def test_a_void_load_returns_its_goods_and_its_fees(world, api):
    set_tariffs(api)
    loose(world, 2)
    path = check_collector(api, world, remove(api, take="all"))
    first, second = load(api, path, pieces=["L1"]), load(api, path, pieces=["L2"])
    api.do("warehouse", second, "void", reason="示例")
    assert (api.read("owner", path)["state"], in_stock()) == ("applied", {"L2": key_of(path)})
    assert fees(path) == {"inbound_fee": Decimal("25.03"), "outbound_fee": Decimal("50.08")}
    loose(world, 1)
    with pytest.raises(Refused, match="L1: taken in at a warehouse since"):
        api.do("warehouse", first, "void", reason="示例")


def test_verify_finds_a_piece_that_disagrees_with_its_removal(world, api):
    loose(world, 2)
    number = key_of(remove(api, pieces=["L1"]))
    for piece, wrong, right in (("L2", number, ""), ("L1", "", number)):
        Piece.objects.filter(number=piece).update(claim_key=wrong)
        [fault] = map(str, pieces_match_their_removals())
        assert piece in fault
        Piece.objects.filter(number=piece).update(claim_key=right)


def test_many_pieces_take_no_more_queries_than_few(world, api):
    def queries(count):
        names = [piece.number for piece in loose(world, count, series=f"S{count}-")]
        with CaptureQueriesContext(connection) as captured:
            api.do("warehouse", "pieces", "move-loose", facility="DEPOT", pieces=names, slot="X")
            load(api, check_collector(api, world, remove(api, pieces=names)), pieces=names)
        return len(captured)

    queries(1)
    assert queries(60) <= queries(2)


def test_goods_that_came_by_truck_and_are_taken_away_make_no_warrant(world, api):
    arrival = arrived(world, last=False)
    goods.preview(world, arrival, 1)
    commit_list(world.warehouse, arrival)
    goods.clear(world, arrival)
    first = arrival.pieces.earliest("pk").code
    path = remove(api, pieces=[first])
    with pytest.raises(Refused, match="make no warrant"):
        api.do("warehouse", arrival.declaration, "apply-for-warrants")
    api.do("owner", path, "call-off", reason="示例")
    api.do("warehouse", arrival.declaration, "mark-undeliverable", pieces=[first], reason="示例")
    load(api, check_collector(api, world, remove(api, take="undeliverable")), rest=True)
    with pytest.raises(Refused, match="These have left"):
        api.do("warehouse", arrival, "void", reason="示例")
