import pytest

from exchange.ledger.models import Purse
from portal.demo import goods
from portal.demo.cast import party_of
from receipts.reinspection.models import Reinspection
from tests.receipts.reinspection.test_reinspection import request
from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive, inspect, paper
from tests.support.warrants import standing, stock
from tests.support.world import START, as_day
from warehouses.inspections.models import Inspection

SAMPLES = {"holds": 2, "blend": "passed", "old_stock": "passed", "cargo_fee": 600, "old_stock_fee": 100}


def owing(world, actor):
    return -world.balance(actor, Purse.PAYABLE)


def failed_tank(world, api):
    declaration = approved(api, "FU", "1000")
    world.go_to("05-26")
    return inspect(api, arrive(api, declaration, "1000"), result="failed", weight="1000", temperature="40")


def test_a_silent_inspector_is_replaced(world, api):
    other = world.stranger("inspector")
    case, inspection = request(api, stock(world, "RU", certified_on=START))
    with pytest.raises(Refused, match="last day has not passed"):
        api.do("exchange", inspection, "name-inspector", inspector="X-INSPECTOR")
    world.go_to("05-26")
    api.do("exchange", inspection, "name-inspector", inspector="X-INSPECTOR")
    assert Reinspection.objects.get().inspector == party_of(other)
    api.do("other-inspector", inspection, "report", **paper(result="passed"))
    assert api.read("owner", case)["state"] == "passed"


def test_a_reinspection_is_withdrawn_with_its_inspection(world, portal):
    case, inspection = request(portal, stock(world, "RU", certified_on=START))
    portal.do("owner", case, "withdraw", reason="示例")
    assert [portal.read("owner", one)["state"] for one in (case, inspection)] == ["withdrawn"] * 2


def test_a_corrected_reinspection_gives_the_certificate_back_but_undoes_no_later_one(world, api):
    warrants = stock(world, "RU", certified_on=as_day("03-01"))
    case, first = request(api, warrants)
    api.do("inspector", first, "report", **paper(result="failed"))
    asked = api.do("owner", first, "correct-report", result="passed", reason="示例")
    assert standing(warrants, "certified_on") == [(None,)]
    api.do("exchange", asked, "uphold", reason="示例")
    assert (standing(warrants, "certified_on"), api.read("owner", case)["state"]) == ([(START,)], "passed")
    api.do("inspector", request(api, warrants)[1], "report", **paper(result="failed"))
    api.do("exchange", first, "correct-report", report_number="示例-2", reason="示例")
    assert standing(warrants, "certified_on") == [(None,)]


def test_warrants_follow_the_report_that_they_were_issued_on(world, api):
    warrants = goods.take_in(world, "RU")
    world.go_to("05-13")
    api.do("exchange", Inspection.objects.get(), "correct-report", reported_on="2026-05-12", reason="示例")
    assert standing(warrants, "certified_on") == [(as_day("05-12"),)]
    api.do("exchange", Inspection.objects.get(), "correct-report", result="failed", reason="示例")
    assert standing(warrants, "certified_on", "state") == [(None, "live")]
    assert "the report fails goods" in " ".join(world.notices(world.owner))


def test_a_fee_is_lowered_by_the_inspector_but_raised_only_with_consent(world, portal):
    inspection = inspect(
        portal, arrive(portal, approved(portal, "BU", "100"), "100"), weight="100", fee="8000"
    )
    portal.do("inspector", inspection, "correct-fee", fee="80", reason="示例")
    asked = portal.do("inspector", inspection, "correct-fee", fee="800", reason="示例")
    assert owing(world, world.owner) == 80
    portal.do("owner", asked, "agree")
    assert owing(world, world.owner) == 800


def test_corrected_samples_move_the_fees(world, portal):
    inspection = failed_tank(world, portal)
    portal.do("inspector", inspection, "report-samples", **paper(holds_failed=1, **SAMPLES))
    assert (owing(world, world.owner), owing(world, world.warehouse)) == (700, 0)
    with pytest.raises(Refused, match="Correct those"):
        portal.do("exchange", inspection, "correct-report", result="passed", reason="示例")
    portal.do("exchange", inspection, "correct-samples", holds_failed=0, reason="示例", **SAMPLES)
    assert (owing(world, world.owner), owing(world, world.warehouse)) == (0, 700)
    assert portal.read("owner", inspection)["state"] == "passed"
