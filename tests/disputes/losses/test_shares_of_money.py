"""Who is paid under a ruling that names no warrant."""

from disputes.objections.models import Objection
from tests.support.freezes import freeze, pledged
from tests.support.steps import upload
from tests.support.supervision import awards, reported, ruled
from tests.support.warrants import numbers, stock


def test_a_reopening_follows_the_claim_that_lay_on_the_goods_at_the_first_ruling(world, api):
    warrants = stock(world)
    pledge = pledged(world, warrants)
    case = reported(world, warrants)
    ruled(world, case, 1000)
    api.do("bank", pledge, "enforce", document=upload(), reason="示例")
    api.do("exchange", pledge, "approve-enforcement")
    api.do("exchange", case, "reopen", reason="示例")
    ruled(world, case, 1200)
    assert awards(case) == {"bank": 1200}


def test_goods_that_the_holder_kept_as_spot_keep_their_share(world, api):
    warrants = stock(world, count=4)
    freeze(world, warrants[:1])
    api.do(
        "warehouse",
        "objections",
        "report-loss",
        warrants=numbers(warrants),
        ground="quality",
        statement="示例",
    )
    case = Objection.objects.get()
    api.do("owner", case, "keep-as-spot")
    ruled(world, case, 4000, spoiled=warrants[:1])
    assert awards(case) == {"exchange": 1000, "owner": 3000}
