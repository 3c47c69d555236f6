import pytest

from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive
from tests.support.outbound import corrected
from tests.support.steps import upload


def hold(portal, declaration, vehicle="示A·1"):
    return portal.do("warehouse", declaration, "sample-cargo", vehicle=vehicle, reason="示例")


def enter(portal, sample, result):
    portal.do("warehouse", sample, "report", result=result, file=upload())


@shows("BU 27")
def test_a_doubted_cargo_is_unloaded_only_once_its_latest_sample_has_passed(world, portal):
    declaration = approved(portal, "BU", "100")
    sample = hold(portal, declaration)
    assert "holds 示A1 for a sample" in world.notices(world.owner)[-1]
    with pytest.raises(Refused, match="still waits"):
        hold(portal, declaration)
    with pytest.raises(Refused, match=r"vehicle: .*cannot be unloaded.*art\. 27"):
        arrive(portal, declaration, "30", vehicle="示a1")
    with pytest.raises(Refused, match="vehicle: Name the vehicle"):
        arrive(portal, declaration, "30")
    arrive(portal, declaration, "30", vehicle="示A2")
    enter(portal, sample, "failed")
    with pytest.raises(Refused, match="cannot be unloaded"):
        arrive(portal, declaration, "30", vehicle="示A1")
    enter(portal, hold(portal, declaration), "passed")
    assert arrive(portal, declaration, "30", vehicle="示A1").state == "logged"


def test_the_owner_contests_a_failure_and_the_exchange_ends_a_hold(world, api):
    declaration = approved(api, "BU", "100")
    failed, silent = hold(api, declaration), hold(api, declaration, "示A2")
    enter(api, failed, "failed")
    corrected(api, failed, "correct-result", agreed_by="exchange", result="passed")
    with pytest.raises(Refused):
        api.do("owner", silent, "withdraw", reason="示例")
    api.do("exchange", silent, "withdraw", reason="示例")
    assert [arrive(api, declaration, "30", vehicle=one).vehicle for one in ("示A1", "示A2")] == [
        "示A1",
        "示A2",
    ]


def test_only_a_rulebook_that_says_so_lets_a_warehouse_hold_a_cargo(world, api):
    with pytest.raises(Refused, match="where the rulebook lets it"):
        hold(api, approved(api, "FU", "1000"))
