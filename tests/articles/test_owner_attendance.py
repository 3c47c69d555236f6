"""An owner who does not watch the intake accepts its results."""

from decimal import Decimal

import pytest

from exchange.deadlines.models import Deadline
from portal.demo import goods, trucks
from tests.support.arrivals import approved, arrived
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.trucks import report
from toolkit import clock
from warehouses.attendance.models import Attendance
from warehouses.inspections.models import Inspection
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece

FIGURES = {"weight": "1000", "temperature": "140"}


def tanker(world, product="BU"):
    declaration = approved(world, product, 1000)
    world.go_to(declaration.first_day or clock.today(), day_end=False)
    return trucks.truck_in(world, declaration, Decimal(1000), last=True), Attendance.objects.get()


def state(api, attendance):
    return api.read("owner", attendance)["state"]


@shows_each("article", {"BU 28": 28, "FU 29": 29})
def test_an_absent_owner_cannot_have_the_same_goods_inspected_again(world, api, product, article):
    arrival, attendance = tanker(world, product)
    assert f"art. {article}" in next(text for text in world.notices(world.owner) if "Be at" in text)
    report(api, api.do("owner", arrival, "request-inspection", inspector="I001"), **FIGURES)
    api.do("owner", attendance, "waive")
    with pytest.raises(Refused, match=rf"taken to accept the results.*art\. {article}"):
        api.do("owner", arrival, "request-inspection", inspector="I001", lot="2")
    with pytest.raises(Refused, match="taken to accept the results"):
        api.do(
            "owner",
            arrival.declaration,
            "inspect-lots",
            inspector="I001",
            lot=Inspection.objects.get().number,
        )
    asked = api.do("owner", attendance, "correct-attendance", person="示例代表", reason="示例")
    assert state(api, attendance) == "absent"
    api.do("warehouse", asked, "agree")
    api.do("owner", arrival, "request-inspection", inspector="I001")


@shows("AU 29")
def test_an_absent_owner_cannot_contest_the_vaults_weighing(world, api):
    arrival = arrived(world, "AU", 3000)
    goods.preview(world, arrival, 1)
    commit_list(world.warehouse, arrival)
    bar, contest = Piece.objects.get(), {"weight": "3012.5", "reason": "示例"}
    world.go_to("05-14", day_end=False)
    api.do("owner", api.do("owner", bar, "contest-figures", **contest), "withdraw")
    world.go_to("05-15", day_end=False)
    with pytest.raises(Refused, match=r"taken to accept the results.*art\. 29"):
        api.do("owner", bar, "contest-figures", **contest)
    api.do("warehouse", bar, "correct", weight="3012.3", reason="示例")
    api.do("owner", bar, "contest-figures", **contest)


@shows("BU 28")
def test_the_warehouse_alone_cannot_make_the_owner_absent(world, portal):
    _arrival, attendance = tanker(world)
    portal.do("warehouse", attendance, "witness")
    assert "nobody attended" in world.notices(world.owner)[-1]
    with pytest.raises(Refused):
        portal.do("warehouse", attendance, "waive")
    portal.do("owner", attendance, "attend", person="示例代表", reservations="示例：取样过少。")
    assert "示例：取样过少。" in world.notices(world.exchange)[-1]
    asked = portal.do("warehouse", attendance, "correct-attendance", reason="示例")
    portal.do("owner", asked, "contest", reason="示例")
    assert state(portal, attendance) == "attended"
    portal.do("exchange", asked, "uphold", reason="示例")
    assert state(portal, attendance) == "absent"


@pytest.mark.parametrize(("seen", "outcome"), [("", "absent"), ("示例代表", "attended")])
def test_after_three_working_days_of_silence_the_warehouses_record_stands(world, api, seen, outcome):
    _arrival, attendance = tanker(world)
    api.do("warehouse", attendance, "witness", person=seen)
    world.go_to("05-14")
    assert state(api, attendance) == "awaited"
    world.go_to("05-15")
    assert state(api, attendance) == outcome


def test_a_days_trucks_share_one_attendance_and_other_products_have_none(world, api):
    arrived(world, "CU", 25)
    declaration = approved(world, "BU", 100)
    for day in ("05-11", "05-11", "05-12"):
        world.go_to(day, day_end=False)
        last = trucks.truck_in(world, declaration, Decimal(30))
    assert [one.trucks.count() for one in Attendance.objects.order_by("pk")] == [2, 1]
    assert len(api.list("owner", "attendances", trucks=last.number)) == 1
    assert api.list("owner2", "attendances") == []


def test_goods_in_another_tank_need_a_new_report_whoever_attended(world, api):
    arrival, attendance = tanker(world)
    report(api, api.do("owner", arrival, "request-inspection", inspector="I001"), **FIGURES)
    api.do("owner", attendance, "waive")
    api.do("warehouse", arrival, "correct", slot="BU-T9")
    assert (
        api.read("owner", api.do("owner", arrival, "request-inspection", inspector="I001"))["state"]
        == "requested"
    )


def test_the_question_goes_to_the_true_owner(world, api):
    arrival, attendance = tanker(world)
    api.do("exchange", arrival.declaration, "correct-owner", owner="C002", reason="示例")
    assert Deadline.objects.get(subject_key=attendance.number).party.code == "C002"
