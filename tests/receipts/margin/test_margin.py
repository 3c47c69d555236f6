import pytest

from tests.support.channels import Refused
from tests.support.warrants import numbers, standing, stock


def test_the_exchange_accepts_releases_and_disposes(portal, world):
    warrants = stock(world, count=3)
    lodgement = portal.do("member", "lodgements", "new", warrants=numbers(warrants))
    portal.do("exchange", lodgement, "accept", credit="4000000")
    for action in ("release", "withdraw"):
        with pytest.raises(Refused):
            portal.do("owner", lodgement, action)
    portal.do("owner", lodgement, "ask-for-release")
    portal.do("exchange", lodgement, "refuse-release", reason="margin is short")
    portal.do("owner", lodgement, "ask-for-release", warrants=numbers(warrants[:1]))
    portal.do("exchange", lodgement, "release")
    assert standing(warrants, "claim") == [("",), ("margin",), ("margin",)]
    portal.do("exchange", lodgement, "dispose", recipient="C002", reason="default")
    assert standing(warrants) == [("C001", "live", ""), ("C002", "live", ""), ("C002", "live", "")]
    assert portal.read("owner", lodgement)["state"] == "disposed"


def test_an_application_can_be_rejected_or_withdrawn(api, world):
    warrants = stock(world)
    for user, action, inputs in (("exchange", "reject", {"reason": "no"}), ("owner", "withdraw", {})):
        api.do(user, api.do("owner", "lodgements", "new", warrants=numbers(warrants)), action, **inputs)
        assert standing(warrants) == [("C001", "live", "")]
