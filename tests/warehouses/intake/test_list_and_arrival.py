"""What a packing list says once, or leaves blank, is never overruled by the arrival in silence."""

from decimal import Decimal

import pytest

from portal.demo import goods
from tests.support.arrivals import approved, arrived, sheet, workbook
from tests.support.channels import Refused, path_of, text_of
from tests.warehouses.intake.test_list_export import WAYS, assert_imports_again
from toolkit import clock
from warehouses.brands.services import register_brand
from warehouses.intake.corrections import correct
from warehouses.intake.editing import add_row, correct_row, remove_rows
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.models import Arrival, Finding
from warehouses.pieces.models import Piece

HEADER = "捆号,净重(吨)"
TEN = [f"B{n},2.5" for n in range(10)]


def ago(days):
    return clock.today() - days * clock.DAY


def problems(arrival):
    return {one.row: str(one.message) for one in arrival.findings.exclude(kind=Finding.Kind.NOTE)}


def notes(arrival):
    return "\n".join(str(one.message) for one in arrival.findings.filter(kind=Finding.Kind.NOTE))


@pytest.mark.parametrize("where", ["first rows", "title", "range"])
def test_old_rebar_is_not_stocked_as_new(world, portal, where):
    old = ago(140)
    lines = {
        "first rows": [f"{HEADER},批号,生产日期", f"A,2.5,H1,{old}", "B,2.5,,", f"C,2.5,H2,{old}", "D,2.5,,"],
        "title": [f"生产日期：{old}", HEADER, *TEN[:4]],
        "range": [f"生产日期：{old}至{ago(138)}", HEADER, *TEN[:4]],
    }[where]
    logged = goods.register(world, "RB") | {"goods_date": ago(5), "slot": "A-1", "commit": True}
    portal.do("warehouse", approved(world, "RB", 300), "log-arrival", file=sheet(*lines), **logged)
    arrival = Arrival.objects.get()
    assert (arrival.listing, arrival.rows.filter(faulty=True).count()) == ("preview", 4)
    assert str(old) in " ".join(problems(arrival).values())
    if where == "first rows":
        assert f"The value above them was used ({old}), and not the form's ({ago(5)})" in notes(arrival)
    else:
        portal.do("warehouse", arrival, "remove-rows", rows="1")
        assert sorted(problems(arrival)) == [3, 4, 5, 6]
    assert not Piece.objects.exists()


def test_a_title_that_contradicts_the_arrival_stops_the_commit_until_that_is_settled(world, portal):
    arrival = arrived(world, slot="A-1")
    portal.do("warehouse", arrival, "packing-list", file=sheet("货位：B-7", "规格：小板", HEADER, *TEN))
    assert set(arrival.rows.values_list("slot", "cells__size")) == {("B-7", "小板")}
    with pytest.raises(Refused, match="A1 gives “货位: B-7”, but the form says “A-1”"):
        portal.do("warehouse", arrival, "commit-list", leave_out=True)
    portal.do("warehouse", arrival, "correct", slot="b-7")
    assert list(problems(arrival)) == [2]
    portal.do("warehouse", arrival, "correct", slot="C-1")
    assert sorted(problems(arrival)) == [1, 2]
    portal.do("warehouse", arrival, "remove-rows", rows="1-2")
    portal.do("warehouse", arrival, "commit-list")
    assert set(Piece.objects.values_list("slot", flat=True)) == {"B-7"}


def test_the_precheck_names_a_contradiction_on_its_page_and_in_the_api(world, pages):
    inputs = {"product": "CU", "arrived_on": clock.today(), "origin": "domestic", "brand": "云岭"}
    inputs["pasted"] = f"商标：江北\n{HEADER}\nA,2.5"
    words = "A1 gives “商标: 江北”, but the form says “云岭”"
    assert words in text_of(pages.browser("owner").post("/declarations/precheck/", inputs))
    assert words in pages.post("owner", "declarations", "precheck", inputs).json()["problems"][0]["message"]


def test_later_batches_do_not_contradict_the_earliest_date(world):
    arrival = arrived(world, slot="A-1")
    lines = [f"生产日期：{ago(5)}", HEADER, *TEN[:5], f"生产日期：{ago(3)}", HEADER, *TEN[5:]]
    enter_packing_list(world.warehouse, arrival, file=sheet(*lines))
    assert (problems(arrival), arrival.groups.get().goods_date) == ({}, ago(5))


def test_a_blank_among_dates_follows_the_arrival_and_its_corrections(world, portal):
    arrival = arrived(world, slot="A-1")
    rows = [f"{row},{'' if row.startswith('B4') else ago(9)}" for row in TEN]
    portal.do("warehouse", arrival, "packing-list", file=sheet(f"{HEADER},生产日期", *rows))
    assert list(problems(arrival)) == [6]
    assert f"It may be {ago(9)}, as above it, or {ago(5)}, as in the form" in problems(arrival)[6]
    assert list(arrival.rows.filter(faulty=True).values_list("row", flat=True)) == [6]

    portal.do("warehouse", arrival, "correct", goods_date=ago(10))
    assert (problems(arrival), arrival.groups.get().goods_date) == ({}, ago(10))
    assert f"“生产日期” is blank in rows 6, which were given the form's value: {ago(10)}" in notes(arrival)
    correct(world.warehouse, arrival, goods_date=ago(2))
    correct_row(world.warehouse, arrival, row=6, produced_on=None, batch="7")
    assert list(problems(arrival)) == [6]
    correct_row(world.warehouse, arrival, row=6, produced_on=ago(9))
    assert (problems(arrival), "is blank" in notes(arrival)) == ({}, False)


def test_the_export_of_a_list_with_blanks_gives_the_same_result(world, api):
    arrival = arrived(world, slot="A-1")
    rows = [f"{row},{'' if n == 4 else ago(9)},{'' if n % 5 else f'H{n}'}" for n, row in enumerate(TEN)]
    enter_packing_list(world.warehouse, arrival, file=sheet(f"{HEADER},生产日期,批号", *rows))
    assert_imports_again(world, api, arrival, WAYS[:2])


def test_makers_under_the_place_of_making_keep_apart(world, portal):
    arrival = arrived(world, slot="A-1")
    other = {"product": "CU", "producer": "示例江北铜业有限公司", "name": "江北"}
    register_brand(world.exchange, **other, standing="registered", effective_from=clock.today())
    rows = [f"{place}{row},{place}" for row in TEN for place in ("云南", "江北", "别厂")]
    portal.do("warehouse", arrival, "packing-list", file=sheet(f"{HEADER},产地", *rows))
    assert list(arrival.groups.order_by("position").values_list("brand", flat=True)) == ["云岭", "江北"]
    assert {row.producer for row in arrival.rows.filter(faulty=True)} == {"别厂"}
    assert "江北 → 示例江北铜业有限公司 · 江北" in notes(arrival)
    assert "as places, and not as a producer or brand: 云南" in notes(arrival)


def test_a_count_is_checked_again_as_rows_are_added(world):
    arrival = arrived(world, slot="A-1")
    enter_packing_list(world.warehouse, arrival, file=sheet(HEADER, *TEN[:8], "合计 10 捆,"))
    add_row(world.warehouse, arrival, number="X")
    assert "The total counts 10, but 8 rows" in problems(arrival)[10]
    add_row(world.warehouse, arrival, number="Y")
    assert 10 not in problems(arrival)


NESTED = ["Z,1", "总计,1", "A,1", "小计,1", "B,2", "C,?", "小计,5", "合计,6", "总计,7"]
BLOCKS = [f"{HEADER},{HEADER}", "A,1,C,?", "B,2,D,1.5", "小计,3,小计,4.5", "合计,7.5,,"]


@pytest.mark.parametrize(
    ("sheets", "wrong"),
    [
        ({"码单": [HEADER, *NESTED]}, [8, 9, 10]),
        ({"码单": BLOCKS}, [5, 104]),
        ({"甲": [HEADER, "A,1", "B,2"], "乙": [HEADER, "C,?", "D,1", "合计,4"]}, [104]),
        ({"码单": [HEADER, "小计,4", "C,?", "D,1", "小计,2", "E,1", "F,1"]}, [2]),
    ],
)
def test_totals_cover_in_a_draft_what_they_cover_in_the_file(world, sheets, wrong):
    arrival = arrived(world, slot="A-1")
    enter_packing_list(world.warehouse, arrival, file=sheet(HEADER, "FIRST,2.4"))
    enter_packing_list(world.warehouse, arrival, file=workbook(**sheets), add=True)
    row = arrival.rows.get(number="C").row
    correct_row(world.warehouse, arrival, row=row, label_weight=Decimal("2.9"))
    assert sorted(problems(arrival)) == [number + 1 for number in wrong]
    correct_row(world.warehouse, arrival, row=row, label_weight=Decimal(3))
    assert problems(arrival) == {}


def test_a_total_that_was_stored_with_no_outline_is_still_checked(world):
    arrival = arrived(world, slot="A-1")
    enter_packing_list(world.warehouse, arrival, file=sheet(HEADER, "A,1", "小计,1", "B,2", "C,1", "小计,2"))
    stored = {
        "row": 6,
        "key": "label_weight",
        "column": "净重",
        "figure": "2",
        "first": 2,
        "since": 3,
        "last": 5,
    }
    arrival.findings.filter(row=6).update(total=stored)
    correct_row(world.warehouse, arrival, row=2, batch="7")
    assert "add up to 3" in problems(arrival)[6]
    remove_rows(world.warehouse, arrival, rows=[5])
    assert problems(arrival) == {}


def test_a_commit_at_once_waits_for_a_second_look(world, pages):
    def file():
        return workbook(码单=[HEADER, *TEN], 附页=["另有三捆", "随后补发"])

    arrival, browser = arrived(world, slot="A-1"), pages.browser("warehouse")
    url = f"/{path_of(arrival)}/packing-list/"
    page = browser.post(url, {"file": file(), "commit": "on"}, follow=True)
    assert "not committed. Sheet “附页” was not read" in text_of(page)
    assert f'href="{url}?held=' in page.content.decode()
    added = browser.post(url, {"pasted": f"{HEADER},备注\nX,2.5,好", "add": "on"}, follow=True)
    assert "?held=" not in added.content.decode()

    inputs = {"file": workbook([3], 码单=[HEADER, *TEN]), "commit": True}
    answer = pages.post("warehouse", arrival, "packing-list", inputs).json()
    assert (answer["committed"], "hidden" in answer["not_committed"][0]["message"]) == (False, True)
    page = browser.post(url, {"file": file(), "commit": "on", "columns": '{"附页": "ignore"}'}, follow=True)
    assert (Piece.objects.count(), "?held=" in page.content.decode()) == (10, False)


@pytest.mark.parametrize(
    "lines",
    [
        [f"{HEADER},备注", "A,2.5,{old}生产"],
        ["示例钢铁{old}生产螺纹钢码单", HEADER, "A,2.5"],
        ["生产日期：{new}", HEADER, "A,2.5", "注：A捆生产日期：{old}"],
        [f"{HEADER},品名", "A,2.5,螺纹钢 HRB500E"],
    ],
)
def test_an_older_date_or_another_grade_that_was_not_read_holds_the_commit(world, api, lines):
    file = sheet(*(line.format(old=ago(140), new=ago(5)) for line in lines))
    logged = goods.register(world, "RB") | {"goods_date": ago(5), "slot": "A-1", "commit": True}
    answer = api.post("warehouse", approved(world, "RB", 300), "log-arrival", {"file": file, **logged}).json()
    assert answer["committed"] is False
    assert any(word in str(answer["not_committed"]) for word in (str(ago(140)), "HRB500E"))


def test_checking_first_lists_the_problems_and_logs_nothing(world, pages):
    logged = goods.register(world, "CU") | {
        "arrived_on": clock.today(),
        "origin": "domestic",
        "dry_run": "true",
    }
    url = f"/{path_of(approved(world))}/log-arrival/"
    page = pages.browser("warehouse").post(
        url, logged | {"file": sheet(HEADER, "A,2.5", "B,2.x")}, follow=True
    )
    assert "nothing saved: Arrivals: 1. Pieces: 2, weighing 2.5 t. Problems: 1. Row 3: " in text_of(page)
    assert not Arrival.objects.exists()


def test_short_forms_and_an_orders_date_hold_nothing_up(world, api):
    logged = goods.register(world, "RB") | {"goods_date": ago(5), "slot": "A-1", "commit": True}
    title = f"生产厂家：{logged['producer'][:-2]} 品牌：{logged['brand']}牌 牌号：{logged['grade']} 抗震"
    file = sheet(title, "车号：沪A12345/沪B1234挂", f"{HEADER},订单日期", f"A,2.5,{ago(40)}")
    inputs = {"file": file, "vehicle": "沪A12345", **logged}
    answer = api.post("warehouse", approved(world, "RB", 300), "log-arrival", inputs).json()
    assert answer.get("committed"), answer
    assert Piece.objects.get().producer == logged["producer"]
