from disputes.objections.models import Objection
from tests.disputes.test_mediation_and_complaints import mediate
from tests.disputes.test_ways_out import before_the_warehouse, complain
from tests.remedies.walks import walk
from tests.support.channels import Api
from tests.support.disputes import object_to
from tests.support.efp import delivered
from tests.support.warrants import stock


@walk(Objection)
def disputes(world):
    api = Api()
    question = {"question": "示例", "reply_by": "2026-05-15"}
    for decider, case, ruling in (
        ("exchange", object_to(api, delivered(world, stock(world)), "owner2"), "uphold"),
        ("warehouse", before_the_warehouse(api, world), "uphold"),
        ("exchange", mediate(api, arose_on="2026-05-11"), "settle"),
    ):
        api.do(decider, case, "ask-for-more", side="claimant", **question)
        api.do(decider, case, ruling, reason="示例", amount="1")
    api.do("warehouse", complain(api, world), "answer", statement="示例")
