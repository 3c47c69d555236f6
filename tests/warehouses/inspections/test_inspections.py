import pytest

from exchange.deadlines.models import Deadline
from portal.demo import goods
from tests.support.arrivals import arrived
from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive, inspect, paper, worded
from tests.support.outbound import apply
from tests.support.warrants import stock
from warehouses.inspections.checks import inspection_problems, passing_report
from warehouses.intake.stocking import commit_list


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


def test_goods_that_drop_out_take_their_open_inspections_with_them(world, api):
    arrival = arrived(world, "RU", 110)
    goods.preview(world, arrival, 11)
    commit_list(world.warehouse, arrival)
    api.do("owner", arrival, "inspect-lots", inspector="I001")

    def states():
        return {row["lot"]: row["state"] for row in api.list("inspector", "inspections")}

    api.do("warehouse", arrival, "take-out", lot="2", reason="示例")
    assert states() == {"1": "requested", "2": "withdrawn"}
    api.do("warehouse", arrival, "void", reason="示例")
    assert states() == {"1": "withdrawn", "2": "withdrawn"}
    assert not Deadline.objects.filter(party=world.inspector.party_id).exists()


def test_the_inspector_gets_no_link_that_it_cannot_open(world, pages):
    arrival = rubber(pages)
    inspection = pages.do("owner", arrival, "request-inspection", inspector="I001")
    for user, linked in (("owner", True), ("inspector", False)):
        page = pages.browser(user).get(f"/{inspection}/").content.decode()
        assert arrival.number in page
        assert (arrival.get_absolute_url() in page) == linked
        assert pages.read(user, inspection)["subject_key"] == arrival.number


def test_an_outbound_or_a_declaration_that_ends_calls_off_its_inspection(world, api):
    for user, ending, inputs in (("owner", "withdraw", {}), ("warehouse", "refuse", {"reason": "示例"})):
        outbound = apply(api, stock(world, "BU"))
        api.do("owner", outbound, "request-inspection", inspector="I001")
        api.do(user, outbound, ending, **inputs)
    given_up, expiring = (approved(api, "FU", "1000") for _ in range(2))
    for declaration in (given_up, expiring):
        api.do("owner", declaration, "request-precheck", inspector="I001")
    api.do("member", given_up, "give-up", reason="示例")
    world.go_to("05-27")
    assert [row["state"] for row in api.list("inspector", "inspections")] == ["withdrawn"] * 4
