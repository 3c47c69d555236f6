import pytest

from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive, inspect, paper, worded
from warehouses.inspections.checks import inspection_problems, passing_report


def rubber(portal, quantity="200"):
    return arrive(portal, approved(portal, "RU", quantity), quantity, goods_date="2026-05-01")


def problems(arrival):
    return worded(inspection_problems(arrival.declaration.book, arrival))


def test_every_lot_needs_a_passing_report(world, portal):
    arrival = rubber(portal)
    assert "passing report" in problems(arrival)
    first = inspect(portal, arrival, "1", weight="100", fee="800")
    assert "cover 100 of 200 t" in problems(arrival)
    inspect(portal, arrival, "2", "failed")
    assert "have not passed" in problems(arrival)
    assert passing_report(arrival, "intake") is None
    inspect(portal, arrival, "2")
    assert problems(arrival) == ""
    assert passing_report(arrival, "intake").lot == "1"
    assert portal.read("inspector", first)["goods"].startswith("示例生产有限公司 · 示例牌")
    assert world.charges(first.rpartition("/")[2]) == {"inspection_fee": 800}


def test_only_the_inspector_reports_and_only_once_and_truly_dated(world, api):
    arrival = rubber(api)
    inspection = api.do("warehouse", arrival, "request-inspection", inspector="I001")
    world.stranger("inspector")
    with pytest.raises(Refused, match="still waits"):
        api.do("owner", arrival, "request-inspection", inspector="I001")
    for user, inputs, message in [
        ("warehouse", {}, "Only the inspector"),
        ("exchange", {}, "Only the inspector"),
        ("other-inspector", {}, None),
        ("inspector", {"reported_on": "2026-05-12"}, "reported_on: .*after today"),
        ("inspector", {"reported_on": "2026-05-10"}, "reported_on: .*before 2026-05-11"),
        ("inspector", {"weight": "100.001"}, r"weight: .*100 t.*art\. 17"),
    ]:
        with pytest.raises(Refused, match=message):
            api.do(user, inspection, "report", **paper(result="passed", **inputs))
    api.do("inspector", inspection, "report", **paper(result="failed"))
    with pytest.raises(Refused, match="Failed"):
        api.do("inspector", inspection, "report", **paper(result="passed"))


def test_the_exchange_names_the_inspector_when_the_warehouse_objects(world, portal):
    arrival = arrive(portal, approved(portal, "BU", "100"), "100")
    inspection = portal.do("owner", arrival, "request-inspection", inspector="I001")
    world.stranger("inspector")
    portal.do("warehouse", inspection, "object", reason="示例")
    with pytest.raises(Refused):
        portal.do("inspector", inspection, "report", **paper(result="passed", weight="100"))
    portal.do("exchange", inspection, "name-inspector", inspector="X-INSPECTOR")
    portal.do("other-inspector", inspection, "report", **paper(result="passed", weight="100"))
    assert problems(arrival) == ""
