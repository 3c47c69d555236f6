import pytest

from receipts.tanks.models import SealedSample
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.inspecting import paper
from tests.support.outbound import apply, corrected
from tests.support.steps import upload
from tests.support.warrants import stock

SEAL = {"seal": "示例封1", "kept_at": "示例留样室"}


def requested(world, portal, product="BU"):
    outbound = apply(portal, stock(world, product, slot="T-07"))
    return portal.do("owner", outbound, "request-inspection", inspector="I001")


def reported(world, portal, product="BU"):
    inspection = requested(world, portal, product)
    portal.do("inspector", inspection, "report", **paper(result="passed", weight=10, temperature=140))
    return SealedSample.objects.get()


@shows("FU 34", "BU 32")
def test_the_b_sample_is_sealed_kept_and_can_be_tested(world, portal, product):
    sample = reported(world, portal, product)
    with pytest.raises(Refused):
        portal.do("warehouse", sample, "seal", **SEAL)
    portal.do("inspector", sample, "seal", **SEAL)
    shown = portal.read("owner", sample)
    assert (shown["state"], shown["tank"], shown["seal"]) == ("sealed", "T-07", "示例封1")
    assert "示例封1" in world.notices(world.warehouse)[-1]
    with pytest.raises(Refused, match=r"seal: .*sealed as 示例封1"):
        portal.do("inspector", sample, "test", seal="2", result="failed", file=upload(), reason="示例")
    portal.do("inspector", sample, "test", seal="示例封1", result="failed", file=upload(), reason="示例")
    assert portal.read("warehouse", sample)["result"] == "failed"
    assert portal.list("owner2", "sealed-samples") == []


def test_a_silent_inspectors_sample_is_written_off_and_can_turn_up(world, api):
    sample = reported(world, api)
    with pytest.raises(Refused):
        api.do("exchange", sample, "not-kept", reason="示例")
    world.go_to("05-15", day_end=False)
    api.do("exchange", sample, "not-kept", reason="示例")
    assert "No B sample is kept" in world.notices(world.owner)[-1]
    corrected(api, sample, "correct", by="inspector", agreed_by="exchange", **SEAL)
    shown = api.read("owner", sample)
    assert (shown["state"], shown["tank"], shown["seal"]) == ("sealed", "T-07", "示例封1")


def test_a_test_entered_by_mistake_is_taken_back(world, pages):
    sample = reported(world, pages)
    pages.do("inspector", sample, "seal", **SEAL)
    pages.do("inspector", sample, "test", seal="示例封1", result="failed", file=upload(), reason="示例")
    corrected(pages, sample, "correct", by="warehouse", agreed_by="exchange", result="")
    assert SealedSample.objects.values_list("state", "result").get() == ("sealed", "")


def test_an_inspection_that_is_called_off_leaves_no_sample(world, api):
    api.do("owner", requested(world, api), "withdraw", reason="示例")
    assert not SealedSample.objects.exists()
