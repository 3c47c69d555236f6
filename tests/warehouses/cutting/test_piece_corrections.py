from decimal import Decimal

import pytest

from portal.demo import goods, trucks
from portal.demo.stories.tariffs import publish_rates
from tests.support.arrivals import approved, sheet
from tests.support.channels import Refused
from tests.support.trucks import clear, truck
from warehouses.pieces.models import Piece


def loose(world, api, *rows):
    declaration = approved(world, "CU", 25)
    listed = sheet("捆号,标签重量(吨),复磅重量(吨),货位", *rows, *(f"B{n},2.5,2.5,A-1" for n in range(9)))
    arrival = truck(api, declaration, listed, commit=False, **goods.register(world, "CU"))
    api.do("warehouse", arrival, "commit-list", keep_undeliverable=True)
    return declaration, Piece.objects.get(number="X")


def test_a_mistyped_weight_is_corrected_and_the_piece_then_makes_its_warrant(world, portal, api):
    declaration, piece = loose(world, api, "X,25.1,25.1,A-1")
    assert piece.standing == "undeliverable"
    portal.do("warehouse", piece, "correct", weight="2.51", number="X1", slot="A-2", reason="示例")
    piece.refresh_from_db()
    assert (piece.standing, piece.number, piece.slot) == ("loose", "X1", "A-2")
    bench = portal.read("owner", declaration)
    assert (bench["arrived"], [row["weight"] for row in bench["proposed"]]) == ("25.01", ["25.01"])
    assert "Piece X1 is corrected" in world.notices(world.owner)[-1]


def test_a_mistyped_scale_weight_can_be_corrected_too(world, api):
    declaration, piece = loose(world, api, "X,2.5,2.8,A-1")
    assert api.read("owner", declaration)["warrants_possible"] == 0
    api.do("warehouse", piece, "correct", second_weight="2.501", reason="示例")
    assert api.read("owner", declaration)["warrants_possible"] == 1


def test_a_correction_cannot_make_an_unlawful_warrant_or_a_second_piece_of_one_number(world, api):
    declaration, piece = loose(world, api, "X,2.5,2.5,A-1")
    with pytest.raises(Refused, match="number: Piece B1 is already in stock"):
        api.do("warehouse", piece, "correct", number="B1", reason="示例")
    with pytest.raises(Refused, match="differs"):
        api.do("warehouse", piece, "correct", number="X", weight="2.5", reason="示例")
    assert api.post("owner", piece, "correct", {}).status_code == 403
    clear(api, declaration)
    api.do("warehouse", piece, "correct", weight="3.5", reason="示例")
    with pytest.raises(Refused, match="no warrant by itself"):
        api.do("warehouse", piece.arrival, "apply-for-warrants")
    api.do("warehouse", piece, "correct", weight="2.5", reason="示例")
    api.do("warehouse", declaration, "apply-for-warrants")
    with pytest.raises(Refused, match="set aside"):
        api.do("warehouse", piece, "correct", weight="2.6", reason="示例")


def test_a_damaged_piece_is_marked_and_only_a_sound_one_comes_back(world, portal, api):
    declaration, piece = loose(world, api, "X,2.5,2.5,A-1", "HEAVY,4.2,4.2,A-1")
    portal.do("warehouse", declaration, "mark-undeliverable", pieces=[piece.code], reason="散捆")
    bench = portal.read("owner", declaration)
    assert (bench["arrived"], bench["warrants_possible"]) == ("22.5", 0)
    assert "X. 散捆" in world.notices(world.owner)[-1]
    with pytest.raises(Refused, match=r"Piece HEAVY: .*art\. 16"):
        portal.do("warehouse", declaration, "mark-deliverable", pieces=["X", "HEAVY"], reason="示例")
    portal.do("warehouse", declaration, "mark-deliverable", pieces=["X"], reason="已重新打捆")
    assert portal.read("owner", declaration)["warrants_possible"] == 1


def test_moving_one_bundle_of_a_warrant_leaves_the_others_where_they_are(world, portal):
    [warrant] = goods.take_in(world, "CU")
    portal.do("warehouse", Piece.objects.first(), "correct", slot="B-07", reason="示例")
    assert sorted(Piece.objects.values_list("slot", flat=True)) == ["B-07", *["CU-01"] * 9]
    assert portal.read("owner", warrant)["slot"] == "B-07, CU-01"


def test_one_coil_cannot_leave_its_warrants_stack(world, api):
    goods.take_in(world, "HC")
    with pytest.raises(Refused, match=r"slot: .*one stack.*art\. 26"):
        api.do("warehouse", Piece.objects.first(), "correct", slot="HC-09", reason="示例")


@pytest.mark.parametrize("take_in", [goods.take_in, trucks.take_in], ids=["arrival", "declaration"])
def test_a_weight_under_a_warrant_waits_for_the_exchange_and_over_short_follows(world, api, take_in):
    publish_rates(world, ["CU"])
    world.publish_price("cu2605", "05-08", 80000)
    [warrant], piece = take_in(world, "CU"), Piece.objects.first()
    world.go_to("05-13")
    with pytest.raises(Refused, match=r"weight: .*art\."):
        api.do("warehouse", piece, "correct", weight="3.2", reason="示例")
    change = api.do("warehouse", piece, "correct", weight="2.406", reason="示例")
    assert api.read("owner", warrant)["weight"] == "25.06"
    assert api.post("warehouse", change, "approve", {}).status_code == 403
    api.do("exchange", change, "approve")
    assert (api.read("owner", warrant)["weight"], api.read("owner", piece)["weight"]) == ("24.96", "2.406")
    assert api.read("owner", warrant.issue.declaration)["warranted"] == "24.96"
    [settlement] = api.list("owner", "over-shorts")
    settled = api.read("owner", f"over-shorts/{settlement['key']}")
    assert (Decimal(settled["payment"]["value"]), settled["price_day"]) == (-3200, "2026-05-08")
    assert world.charges(settlement["key"]) == {"over_short": 3200}


def test_a_gold_bar_is_corrected_by_its_gross_weight(world, api):
    [warrant] = goods.take_in(world, "AU")
    with pytest.raises(Refused, match="weight: "):
        api.do("warehouse", Piece.objects.get(), "correct", weight="3112.4", reason="示例")
    api.do(
        "exchange",
        api.do("warehouse", Piece.objects.get(), "correct", weight="3021.4", reason="示例"),
        "approve",
    )
    assert Decimal(api.read("owner", warrant)["weight"]) == Decimal("3021.4") * Decimal("0.9996")
