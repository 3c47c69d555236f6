"""A file of several trucks becomes an arrival each, or gives one truck its own rows."""

from decimal import Decimal

import pytest

from portal.demo import goods
from tests.support.arrivals import approved, arrived, sheet, workbook
from tests.support.channels import Refused, path_of, text_of
from toolkit import clock
from warehouses.intake.editing import correct_row
from warehouses.intake.models import Arrival, Finding

HEADER = "捆号,净重(吨)"


@pytest.fixture
def declaration(world):
    declared = approved(world)
    world.go_to(clock.today() + clock.DAY)
    return declared


@pytest.fixture
def usual(world):
    return goods.register(world, "CU") | {"goods_date": clock.today() - 5 * clock.DAY, "slot": "A-1"}


def by_column(*more):
    return sheet(f"车号,{HEADER}", "示例A·1,A1,2.5", ",A2,2.5", "示例b2,B1,2.4", ",B2,2.4", *more)


def unnamed():
    return workbook(第一车=[HEADER, "A1,2.5", "A2,2.5"], 第二车=[HEADER, "B1,2.4"])


def logged(*fields):
    return list(Arrival.objects.order_by("pk").values_list(*fields))


def findings(arrival, kind):
    return "\n".join(f"{one.row}: {one.message}" for one in arrival.findings.filter(kind=kind))


def test_each_sheet_becomes_an_arrival(world, portal, declaration, usual):
    today, yesterday = clock.today(), clock.today() - clock.DAY
    file = workbook(
        甲=[f"车号：示例A·1  到货日期：{yesterday}", HEADER, "A1,2.5"],
        甲续=[HEADER, "A2,2.5"],
        沪B00002=[HEADER, "B1,2.4"],
    )
    portal.do("warehouse", declaration, "log-arrival", file=file, commit=True, last=True, **usual)
    assert logged("vehicle", "arrived_on", "quantity", "listing", "sole") == [
        ("示例A1", yesterday, 5, "committed", False),
        ("沪B00002", today, Decimal("2.4"), "committed", False),
    ]
    declaration.refresh_from_db()
    assert declaration.state != "approved"


def test_the_answer_and_the_page_say_what_was_logged(pages, declaration, usual):
    answer = pages.post(
        "warehouse", declaration, "log-arrival", {"file": by_column(), "last": False, **usual}
    )
    first, second = answer.json()["arrivals"]
    assert (first["vehicle"], Decimal(first["quantity"]), second["vehicle"]) == ("示例A1", 5, "示例B2")
    assert (answer.json()["number"], answer.json()["preview"]["left_over"]) == (second["number"], 4)

    browser, url = pages.browser("warehouse"), f"/{path_of(declaration)}/log-arrival/"
    form = usual | {"arrived_on": clock.today(), "origin": "domestic"}
    page = browser.post(url, form | {"file": unnamed(), "quantity": 8}, follow=True)
    assert "Trucks logged: 2, with 7.4 t. The form's quantity, 8, was not used." in text_of(page)
    assert "?held=" not in page.content.decode()
    page = browser.post(url, form | {"file": sheet("车号：示例C3", HEADER, "C1,2.5")}, follow=True)
    arrival = Arrival.objects.get(vehicle="示例C3")
    assert f'href="/{path_of(arrival)}/packing-list/?held=' in page.content.decode()


def test_all_trucks_are_logged_or_none(api, declaration, usual):
    tomorrow = clock.today() + clock.DAY
    file = sheet(f"车号,到货日期,{HEADER}", f"示例1,{clock.today()},A,2.5", f"示例1,{tomorrow},B,2.5")
    with pytest.raises(Refused, match="示例1: Give a day from the approval"):
        api.do("warehouse", declaration, "log-arrival", file=file, **usual)
    assert not Arrival.objects.exists()


def test_a_named_vehicle_takes_only_its_own_rows(portal, declaration, usual):
    portal.do("warehouse", declaration, "log-arrival", file=by_column(), vehicle="示例B2", **usual)
    arrival = Arrival.objects.get()
    assert (arrival.quantity, [row.number for row in arrival.rows.order_by("row")]) == (
        Decimal("4.8"),
        ["B1", "B2"],
    )
    assert "Other trucks in the file, 1 in all: 示例A1" in findings(arrival, "note")
    portal.do("warehouse", arrival, "packing-list", file=by_column(",B3,2.4"))
    assert arrival.rows.count() == 3


@pytest.mark.parametrize("truck", [{"vehicle": "示例Z9"}, {"ticket": "T-9"}])
def test_one_truck_takes_unnamed_sheets_together_and_no_other_trucks_rows(api, declaration, usual, truck):
    with pytest.raises(Refused, match=r"(示例Z9|T-9).*示例A1, 示例B2"):
        api.do("warehouse", declaration, "log-arrival", file=by_column(), **truck, **usual)
    api.do("warehouse", declaration, "log-arrival", file=unnamed(), **truck, **usual)
    assert logged("quantity") == [(Decimal("7.4"),)]
    assert "list of one arrival: 第一车, 第二车" in findings(Arrival.objects.get(), "note")


def test_a_title_that_names_another_vehicle_is_a_problem(world, api):
    arrival = arrived(world, slot="A-1", vehicle="示例A1")
    api.do("warehouse", arrival, "packing-list", file=sheet("车号：示例a·1", HEADER, "A,2.5"))
    assert not findings(arrival, "file")
    api.do("warehouse", arrival, "packing-list", file=sheet("车号：示例B2", HEADER, "A,2.5"))
    assert "1: A1 gives “车号: 示例B2”, but the form says “示例A1”" in findings(arrival, "file")
    api.do("warehouse", arrival, "correct-truck", vehicle="示例B2", reason="示例")
    assert not findings(arrival, "file")


def test_a_row_between_two_trucks_is_not_guessed(api, declaration, usual):
    rows = ["甲,A,2.5", "甲,B,2.5", ",C,2.5", "乙,D,2.5", "乙,E,2.5"]
    with pytest.raises(Refused, match="Rows 4 name no vehicle"):
        api.do("warehouse", declaration, "log-arrival", file=sheet(f"车号,{HEADER}", *rows), **usual)


def test_each_truck_answers_for_its_own_totals(world, api, declaration, usual):
    rows = ["甲,A,2.5", "甲,B,2.5", "小计,,5", "乙,C,2.5", "乙,D,2.6", "小计,,5", "总计,,10.1"]
    inputs = {"file": sheet(f"车号,{HEADER}", *rows), "commit": True, **usual}
    answer = api.post("warehouse", declaration, "log-arrival", inputs).json()
    assert (answer["committed"], [one["committed"] for one in answer["arrivals"]]) == (False, [True, False])
    second = Arrival.objects.get(vehicle="乙")
    assert findings(second, "file").startswith("7: The rows add up to 5.1")
    correct_row(world.warehouse, second, row=6, label_weight=Decimal("2.5"))
    assert not findings(second, "file")


def test_a_wrong_total_of_all_trucks_holds_each(api, declaration, usual):
    api.do("warehouse", declaration, "log-arrival", file=by_column("合计,,12.3"), commit=True, **usual)
    assert logged("listing") == [("preview",)] * 2
    assert [one.row for one in Finding.objects.filter(kind="file")] == [6, 6]


def test_a_truck_with_no_date_is_in_doubt_under_one_that_has(api, declaration, usual):
    old = clock.today() - 9 * clock.DAY
    file = sheet(f"车号,{HEADER},生产日期", *(f"甲,A{n},2.5,{old}" for n in range(3)), "乙,B,2.5,")
    api.do("warehouse", declaration, "log-arrival", file=file, **usual)
    assert f"5: 生产日期 is blank. It may be {old}" in findings(Arrival.objects.get(vehicle="乙"), "file")
