import pytest

from receipts.pledges import services
from tests.support.channels import Refused
from tests.support.freezes import freeze, pledged, states
from tests.support.steps import upload
from tests.support.warrants import numbers, standing, stock


def discharge(portal, pledge):
    portal.do("exchange", pledge, "discharge", reason="示例", document=upload())


def test_the_exchange_releases_for_a_bank_that_never_answers(portal, world):
    pledge = pledged(world, warrants := stock(world, count=2))
    portal.do("owner", pledge, "ask-for-release", warrants=numbers(warrants[:1]), reason="示例")
    world.go_to("05-18")
    with pytest.raises(Refused):
        discharge(portal, pledge)
    world.go_to("05-19")
    assert standing(warrants, "claim") == [("pledge",)] * 2
    discharge(portal, pledge)
    assert standing(warrants, "claim") == [("",), ("pledge",)]


def test_a_refusal_goes_to_the_exchange(portal, world):
    pledge = pledged(world, stock(world))
    for ending in ("drop-request", "discharge"):
        portal.do("owner", pledge, "ask-for-release", reason="示例")
        portal.do("bank", pledge, "refuse-release", reason="示例")
        assert states(pledge) == ["active"]
        portal.do(
            "exchange",
            pledge,
            ending,
            reason="示例",
            **{"document": upload()} if ending == "discharge" else {},
        )
    assert states(pledge) == ["released"]


def test_a_release_by_mistake_is_undone_and_terms_are_corrected(portal, world):
    pledge = pledged(world, warrants := stock(world, count=2))
    services.release(world.bank, pledge)
    asked = portal.do("bank", pledge, "reinstate", warrants=numbers(warrants[1:]), reason="示例")
    portal.do("owner", asked, "agree")
    assert (states(pledge), standing(warrants, "claim")) == (["active"], [("",), ("pledge",)])
    portal.do("owner", portal.do("bank", pledge, "correct-terms", secured="900", reason="示例"), "agree")
    assert portal.read("owner", pledge)["secured"] == "900.00"


def test_only_the_exchange_puts_a_pledge_back_beneath_a_freeze(api, world):
    pledge = pledged(world, warrants := stock(world))
    services.release(world.bank, pledge)
    asked = api.do("bank", pledge, "reinstate", reason="示例")
    above = freeze(world, warrants)
    with pytest.raises(Refused, match="the exchange decides"):
        api.do("owner", asked, "agree")
    api.do("exchange", asked, "uphold", reason="示例")
    assert standing(warrants, "claim", "overlying_freeze") == [("pledge", above.number)]


def test_an_enforcement_is_opposed_and_undone(portal, world):
    pledge = pledged(world, warrants := stock(world))
    services.enforce(world.bank, pledge, reason="示例", document=upload())
    portal.do("owner", pledge, "oppose-enforcement", reason="已还款")
    assert world.notices(world.exchange)[-1] == "The owner opposes enforcement: 已还款"
    services.approve_enforcement(world.exchange, pledge)
    portal.do("exchange", portal.do("owner", pledge, "hand-back", reason="示例"), "uphold", reason="示例")
    assert (states(pledge), standing(warrants)) == (["active"], [("C001", "live", "pledge")])
