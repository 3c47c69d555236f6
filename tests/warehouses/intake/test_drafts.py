"""A packing list in preview is edited row by row, added to, and follows the register of brands."""

from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.arrivals import arrived, bundles, listed, sheet
from tests.support.channels import Pages, Refused, path_of, text_of
from toolkit import clock
from warehouses.brands.checks import find_brand
from warehouses.brands.services import register_brand, set_standing
from warehouses.intake.brand_watch import follow_brands
from warehouses.intake.editing import correct_row
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.models import Finding
from warehouses.intake.services import log_arrival
from warehouses.pieces.models import Piece

HEADER = "捆号,标签重量(吨)"
NINE = [f"B{n},2.5" for n in range(1, 10)]


def correct(portal, arrival, row, **cells):
    if not isinstance(portal, Pages):
        return portal.do("warehouse", arrival, "correct-row", row=row, **cells)
    browser, draft = portal.browser("warehouse"), f"/{path_of(arrival)}/correct-row/"
    assert f'href="?row={row}"' in browser.get(draft).content.decode()
    key = arrival.rows.filter(row=row).first().key
    return portal.submit(browser, f"/listed-pieces/{key}/", f"{draft}?row={row}", cells)


def problems(arrival):
    found = arrival.findings.exclude(kind=Finding.Kind.NOTE).order_by("row")
    return [(one.row, one.kind) for one in found]


def weights(arrival):
    return list(arrival.groups.order_by("position").values_list("weight", flat=True))


def test_a_mistyped_row_is_corrected_and_the_rest_is_kept(world, portal):
    arrival = arrived(world, slot="A-1")
    typed = [{"number": f"B{n}", "label_weight": "25" if n == 3 else "2.5", "batch": "7"} for n in range(10)]
    portal.do("warehouse", arrival, "packing-list", typed=typed)
    keys = set(arrival.rows.values_list("pk", "number", "batch"))
    assert problems(arrival) == [(4, "piece")]

    correct(portal, arrival, 4, label_weight="2.51")
    assert (problems(arrival), weights(arrival)) == ([], [Decimal("25.01")])
    assert set(arrival.rows.values_list("pk", "number", "batch")) == keys
    correct(portal, arrival, 4, batch="")
    assert arrival.rows.get(row=4).batch == ""


def test_the_form_opens_with_the_typed_list_and_takes_it_back(world, pages):
    arrival = arrived(world, "AU", 6000)
    typed = [{"number": "１号", "label_weight": "3012.4", "purity": "99.96", "produced_on": "2026-05-01"}]
    pages.do("warehouse", arrival, "packing-list", typed=typed)
    form = pages.browser("warehouse").get(f"/{path_of(arrival)}/packing-list/").context["form"]
    (shown,) = form["typed"].value()
    assert {key: str(value) for key, value in shown.items() if value} == typed[0] | {"number": "1号"}

    pages.do("warehouse", arrival, "packing-list", typed=[shown, shown | {"number": "2号"}], add=True)
    pages.do("warehouse", arrival, "packing-list", pasted="锭号,毛重(g)\n3号,3001", add=True)
    assert list(arrival.rows.order_by("row").values_list("row", "number")) == [
        (n, f"{n}号") for n in (1, 2, 3)
    ]


def test_rows_are_added_in_every_way_and_removed(world, portal):
    arrival = arrived(world, slot="A-1")
    portal.do("warehouse", arrival, "packing-list", file=bundles(5))
    portal.do("warehouse", arrival, "packing-list", file=bundles(2, series="C"), add=True)
    portal.do("warehouse", arrival, "packing-list", pasted=f"{HEADER}\nD1,2.5\nB1,2.5", add=True)
    portal.do("warehouse", arrival, "packing-list", typed=[{"number": "E1", "label_weight": "2.5"}], add=True)
    portal.do("warehouse", arrival, "add-row", number="F1", label_weight="2.5")
    assert problems(arrival) == [(2, "piece"), (10, "piece")]
    portal.do("warehouse", arrival, "remove-rows", rows="10")
    assert (problems(arrival), weights(arrival)) == ([], [25])

    portal.do("warehouse", arrival, "remove-rows", rows="2-9, 11-12")
    assert portal.read("warehouse", arrival)["listing"] == ""


def test_a_cell_that_cannot_be_read_keeps_its_row_and_the_total_waits(world, api):
    arrival = arrived(world, slot="A-1")
    api.do("warehouse", arrival, "packing-list", file=sheet(HEADER, *NINE, "X,2.5O", "合计,25"))
    assert problems(arrival) == [(11, "file")]
    with pytest.raises(Refused, match=r"label_weight: Row 11: “2\.5O” could not be read"):
        correct(api, arrival, 11, batch="7")
    correct(api, arrival, 11, label_weight="2.6")
    assert problems(arrival) == [(12, "file")]
    correct(api, arrival, 11, label_weight="2.5")
    assert (problems(arrival), weights(arrival)) == ([], [25])


def test_more_bad_cells_than_are_listed_still_stop_the_commit(world, api):
    arrival = arrived(world, slot="A-1")
    api.do("warehouse", arrival, "packing-list", file=sheet(HEADER, *NINE, *(f"X{n},?" for n in range(101))))
    api.do("warehouse", arrival, "remove-rows", rows="11-110")
    assert problems(arrival) == [(None, "file")]
    correct(api, arrival, 111, label_weight="2.5")
    assert problems(arrival) == []


@pytest.mark.parametrize(
    ("action", "inputs"),
    [
        ("add-row", {"number": "X", "label_weight": "2.5"}),
        ("correct-row", {"row": 2, "label_weight": "5"}),
        ("remove-rows", {"rows": "11"}),
    ],
)
def test_a_total_that_disagrees_outlasts_other_edits(world, api, action, inputs):
    arrival = arrived(world, slot="A-1")
    api.do("warehouse", arrival, "packing-list", file=sheet("捆号,标签重量", *NINE, "合计,25"))
    correct(api, arrival, 3, number="B22")
    assert problems(arrival) == [(11, "file")]
    assert any("names no unit" in one["message"] for one in listed(api, arrival, "list-problems"))
    with pytest.raises(Refused, match=r"add up to 22\.5, but the total of “标签重量” is 25"):
        api.do("warehouse", arrival, "commit-list", leave_out=True)
    api.do("warehouse", arrival, action, **inputs)
    assert (11, "file") not in problems(arrival)


def test_slots_and_groups_made_by_hand_outlast_edits(world, api):
    def places():
        return {row.number: (row.position, row.slot) for row in arrival.rows.all()}

    arrival = arrived(world)
    api.do("warehouse", arrival, "packing-list", file=bundles(21, slot=""))
    spare, member = (arrival.rows.filter(position=position).first() for position in (None, 1))
    api.do("warehouse", arrival, "move-pieces", pieces=member.number)
    api.do("warehouse", arrival, "move-pieces", pieces=spare.number, to=1)
    api.do("warehouse", arrival, "assign-slots", slot="A-1", warrants="1")
    api.do("warehouse", arrival, "assign-slots", slot="A-2", warrants="2")
    before = places()
    correct(Pages(), arrival, spare.row, label_weight="2.52")
    assert (places(), weights(arrival)) == (before, [Decimal("25.02"), 25])

    api.do("warehouse", arrival, "remove-rows", rows=str(spare.row))
    api.do("warehouse", arrival, "add-row", number="NEW", label_weight="2.5")
    before["NEW"] = before.pop(spare.number)
    assert places() == before
    assert list(arrival.groups.order_by("position").values_list("slot", flat=True)) == ["A-1", "A-2"]


def test_a_row_that_was_split_is_corrected_whole(world, api):
    arrival = arrived(world, "BR", 30, slot="A-1")
    api.do("warehouse", arrival, "packing-list", file=sheet("包号,净重(吨)", "P,20"))
    assert weights(arrival) == [10, 10]
    correct(api, arrival, 2, label_weight="30")
    assert sorted(arrival.rows.values_list("number", flat=True)) == ["P/1", "P/2", "P/3"]


def test_parts_that_do_not_know_their_row_are_all_kept(world, api):
    arrival = arrived(world, "BR", 30, slot="A-1")
    api.do("warehouse", arrival, "packing-list", file=sheet("包号,净重(吨)", "P,20"))
    arrival.rows.update(entered={})
    api.do("warehouse", arrival, "add-row", number="Q", label_weight="10")
    assert sorted(arrival.rows.values_list("number", "row")) == [("P/1", 2), ("P/2", 3), ("Q", 4)]
    assert weights(arrival) == [10, 10, 10]


@pytest.mark.parametrize(
    ("action", "inputs", "message"),
    [
        ("correct-row", {"row": 99}, "no piece in row 99"),
        ("correct-row", {"row": 2, "number": ""}, "number: Row 2: Give"),
        ("correct-row", {"row": 2, "label_weight": "much"}, "label_weight: Enter a number"),
        ("add-row", {"number": "a\x07"}, "number: Use plain text"),
        ("remove-rows", {"rows": "2, 99"}, "rows: Not on the list: 99"),
    ],
)
def test_a_bad_edit_says_why_and_changes_nothing(world, api, action, inputs, message):
    arrival = arrived(world)
    api.do("warehouse", arrival, "packing-list", file=bundles(10))
    with pytest.raises(Refused, match=message):
        api.do("warehouse", arrival, action, **inputs)
    assert weights(arrival) == [25]


def test_only_the_warehouse_edits_a_list(world, pages):
    arrival = arrived(world)
    enter_packing_list(world.warehouse, arrival, file=bundles(1))
    for user, status in (("owner", 403), ("exchange", 403), ("owner2", 404)):
        assert pages.browser(user).get(f"/{path_of(arrival)}/correct-row/").status_code == status
        for action in ("correct-row", "add-row", "remove-rows"):
            assert pages.post(user, arrival, action, {}).status_code == status
    assert "Remove" not in text_of(pages.browser("owner").get(arrival.rows.get().get_absolute_url()))


def test_an_edit_costs_no_query_a_row(world):
    arrival = arrived(world, quantity=750)
    enter_packing_list(world.warehouse, arrival, file=bundles(300))
    with CaptureQueriesContext(connection) as queries:
        correct_row(world.warehouse, arrival, row=7, label_weight=Decimal("2.51"))
    assert len(queries) < 70


def test_a_list_is_committed_at_once_or_stays_and_says_why(world, pages):
    first = arrived(world, quantity=100, last=False)
    answer = pages.post(
        "warehouse", first, "packing-list", {"file": bundles(10, "4.2"), "commit": True}
    ).json()
    assert (answer["committed"], answer["listing"], first.rows.count()) == (False, "preview", 10)
    assert "problem" in answer["not_committed"][-1]["message"]
    answer = pages.post("warehouse", first, "packing-list", {"file": bundles(10), "commit": True}).json()
    assert (answer["committed"], answer["listing"], Piece.objects.count()) == (True, "committed", 10)

    goods = {
        name: getattr(first, name) for name in ("producer", "brand", "grade", "goods_date", "arrived_on")
    }
    second = log_arrival(world.warehouse, first.declaration, quantity=Decimal(25), **goods)
    pages.do("warehouse", second, "packing-list", file=bundles(10, series="C", slot="A-2"))
    assert Piece.objects.count() == 20


def test_a_preview_follows_the_register_both_ways(world):
    arrival, today = arrived(world, producer="示例 新铜业", brand="007"), clock.today()
    enter_packing_list(world.warehouse, arrival, file=bundles(10))
    assert len(problems(arrival)) == 10
    brand = register_brand(
        world.exchange, product="CU", producer="示例新铜业", name="007", effective_from=today
    )
    assert (problems(arrival), arrival.groups.get().producer) == ([], "示例新铜业")

    set_standing(world.exchange, brand, standing="suspended", effective_from=today + 2 * clock.DAY)
    set_standing(world.exchange, brand, standing="registered", effective_from=today + 3 * clock.DAY)
    for days, faulty in ((1, 0), (2, 10), (3, 0)):
        world.go_to(today + days * clock.DAY)
        assert len(problems(arrival)) == faulty
    set_standing(world.exchange, brand, standing="removed", effective_from=clock.today())
    assert (len(problems(arrival)), weights(arrival)) == (10, [])


def test_a_preview_catches_up_with_the_register_before_the_day_end(world):
    arrival, tomorrow = arrived(world), clock.today() + clock.DAY
    enter_packing_list(world.warehouse, arrival, file=bundles(10))
    brand = find_brand("CU", arrival.producer, arrival.brand)
    set_standing(world.exchange, brand, standing="suspended", effective_from=tomorrow)
    world.go_to(tomorrow, day_end=False)
    follow_brands(world.warehouse, arrival)
    assert len(problems(arrival)) == 10
