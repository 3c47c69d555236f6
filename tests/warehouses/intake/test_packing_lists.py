from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo import goods
from tests.support.arrivals import arrived, bundles, listed, sheet
from tests.support.channels import Refused
from tests.support.steps import see_issue_through, upload
from warehouses.intake import stocking
from warehouses.intake.checklist import checks_for
from warehouses.intake.listing import enter_packing_list
from warehouses.pieces.models import Piece


def committed(portal, arrival, file, **inputs):
    portal.do("warehouse", arrival, "packing-list", file=file)
    portal.do("warehouse", arrival, "commit-list", **inputs)


def test_a_list_becomes_warrants_that_carry_their_pieces(world, portal):
    arrival = arrived(world, quantity=55)
    portal.do("warehouse", arrival, "packing-list", file=bundles(22, "2.51"))
    assert [(g["weight"], g["piece_count"]) for g in listed(portal, arrival, "proposed-warrants")] == [
        ("25.1", 10)
    ] * 2
    assert not Piece.objects.exists()

    portal.do("warehouse", arrival, "commit-list")
    assert portal.read("owner", arrival.declaration)["arrived"] == "55.22"
    portal.do("owner", arrival, "upload-documents", quality_certificate=upload())
    portal.do("warehouse", arrival, "sign-checklist", checks=[check.key for check in checks_for(arrival)])
    first, _second = see_issue_through(
        portal, portal.do("warehouse", arrival, "apply-for-warrants"), "warehouse"
    )

    warrant = portal.read("owner", f"warrants/{first}")
    assert [warrant[name] for name in ("quantity", "weight", "brand", "slot")] == [
        "25",
        "25.1",
        "云岭",
        "A-1",
    ]
    pieces = portal.list("owner", "pieces", warrant=first)
    assert sum(Decimal(piece["weight"]) for piece in pieces) == Decimal("25.1")
    assert first in {piece["warrant"] for piece in portal.list("owner", "pieces", q=pieces[0]["number"])}
    assert portal.list("owner2", "pieces") == []


def test_rows_may_be_pasted_or_typed(world, portal):
    arrival = arrived(world, "SN", 4, slot="S-1")
    portal.do("warehouse", arrival, "packing-list", pasted="捆号\t净重(kg)\n001\t1002\n002\t998\n")
    assert [row["number"] for row in listed(portal, arrival, "listed-pieces")] == ["001", "002"]
    typed = [{"number": number, "label_weight": "1.01"} for number in ("007", "008")]
    portal.do("warehouse", arrival, "packing-list", typed=typed)
    assert [(g["weight"], g["slot"]) for g in listed(portal, arrival, "proposed-warrants")] == [
        ("2.02", "S-1")
    ]
    with pytest.raises(Refused, match=r"file: .*one way"):
        portal.do("warehouse", arrival, "packing-list")


def test_every_problem_shows_with_its_row_and_article_and_is_left_out_only_by_choice(world, api):
    arrival = arrived(world, slot="A-1")
    rows = [f"B{n},2.5," for n in range(10)]
    api.do(
        "warehouse",
        arrival,
        "packing-list",
        file=sheet("捆号,标签重量(吨),商标", *rows, "X,4.2,", "Y,2.5,无名"),
    )
    problems = listed(api, arrival, "list-problems", kind="piece")
    assert [(problem["row"], problem["rule"].rpartition(" ")[2]) for problem in problems] == [
        (12, "16"),
        (13, "15"),
    ]
    with pytest.raises(Refused, match="leave them out"):
        api.do("warehouse", arrival, "commit-list")
    with pytest.raises(Refused, match="X has a problem"):
        api.do("warehouse", arrival, "move-pieces", pieces="X", to=1)
    api.do("warehouse", arrival, "commit-list", leave_out=True)
    assert Piece.objects.count() == 10


def test_a_total_that_disagrees_stops_the_commit(world, api):
    arrival = arrived(world, slot="A-1")
    with pytest.raises(Refused, match="26"):
        committed(
            api,
            arrival,
            sheet("捆号,标签重量(吨)", *(f"B{n},2.5" for n in range(10)), "合计,26"),
            leave_out=True,
        )
    assert not Piece.objects.exists()


def test_a_grouping_changed_by_hand_must_be_lawful_at_the_commit(world, portal):
    arrival = arrived(world)
    portal.do("warehouse", arrival, "packing-list", file=bundles(11))
    spare, grouped, *_rest = (row["number"] for row in listed(portal, arrival, "listed-pieces"))
    portal.do("warehouse", arrival, "move-pieces", pieces=spare, to=1)
    with pytest.raises(Refused, match=r"Proposed warrant 1: .*art\. "):
        portal.do("warehouse", arrival, "commit-list")
    portal.do("warehouse", arrival, "move-pieces", pieces=grouped)
    portal.do("warehouse", arrival, "commit-list")
    assert list(Piece.objects.filter(position=None).values_list("number", flat=True)) == [grouped]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"pieces": "Z9"}, "pieces: Not on the list: Z9"),
        ({"rows": "99"}, "rows: Not on the list: 99"),
        ({"rows": "1-999999"}, "rows: .*at most 5000"),
        ({"rows": "3-1"}, "rows: Give numbers"),
        ({"pieces": "B1", "to": 7}, "to: There is no proposed warrant 7"),
    ],
)
def test_a_bad_move_names_its_field(world, api, inputs, message):
    arrival = arrived(world)
    api.do("warehouse", arrival, "packing-list", file=bundles(10))
    with pytest.raises(Refused, match=message):
        api.do("warehouse", arrival, "move-pieces", **inputs)


def test_a_list_may_not_exceed_the_approval(world, api):
    with pytest.raises(Refused, match=r"room for 25\.5 t more, not 50"):
        committed(api, arrived(world, quantity=25), bundles(20))


def test_a_piece_in_stock_is_refused_until_its_arrival_is_voided(world, api):
    first, second = arrived(world), arrived(world, producer="示例 云岭铜业有限公司")
    api.do("warehouse", second, "packing-list", file=bundles(10))
    committed(api, first, bundles(10))
    with pytest.raises(Refused, match="Row 2: Piece B1 is already in stock here, in slot A-1"):
        api.do("warehouse", second, "commit-list")
    api.do("warehouse", first, "void", reason="logged twice")
    api.do("warehouse", second, "commit-list")
    assert Piece.objects.filter(in_stock=True).count() == 10


def test_a_piece_that_comes_in_between_the_check_and_the_write_is_refused(world, api, monkeypatch):
    arrival, save_lots = arrived(world), stocking._save_lots

    def another_warehouse_is_quicker(*args):
        Piece.objects.create(
            facility=world.mill, product="CU", number="B4", producer=arrival.producer, weight=1
        )
        save_lots(*args)

    monkeypatch.setattr(stocking, "_save_lots", another_warehouse_is_quicker)
    with pytest.raises(Refused, match="Piece B4 is already in stock in another warehouse"):
        committed(api, arrival, bundles(10))
    assert not Piece.objects.filter(arrival=arrival).exists()


def test_a_piece_left_over_is_in_stock_and_cannot_come_in_again(world, api):
    first, second = arrived(world), arrived(world)
    committed(api, first, bundles(11))
    spare = listed(api, first, "listed-pieces")[0]["number"]
    committed(
        api,
        second,
        sheet("捆号,标签重量(吨),货位", *(f"{n},2.5,A-2" for n in [spare, *"CDE"])),
        leave_out=True,
    )
    assert Piece.objects.get(number=spare).arrival == first
    assert second.pieces.count() == 3


def test_a_longer_list_costs_no_query_a_row(world):
    arrival = arrived(world, quantity=2500)
    with CaptureQueriesContext(connection) as queries:
        enter_packing_list(world.warehouse, arrival, file=bundles(1000))
        stocking.commit_list(world.warehouse, arrival)
    assert Piece.objects.count() == 1000
    assert len(queries) < 130


def test_only_the_warehouse_works_on_its_list(world, api):
    arrival = arrived(world)
    goods.preview(world, arrival, 1)
    for user, status in (("owner", 403), ("exchange", 403), ("owner2", 404)):
        for action in (
            "packing-list",
            "move-pieces",
            "assign-slots",
            "commit-list",
            "sign-checklist",
            "correct",
        ):
            assert api.post(user, arrival, action, {}).status_code == status
    assert api.list("owner2", "listed-pieces") == api.list("owner2", "proposed-warrants") == []
