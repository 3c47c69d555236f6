import pytest

from tests.support.channels import Refused
from tests.support.steps import upload
from tests.support.warrants import numbers, standing, stock


def pledged(portal, warrants):
    pledge = portal.do("owner", "pledges", "new", warrants=numbers(warrants), bank="B001", reference="示例-1")
    portal.do("bank", pledge, "accept")
    return pledge


def test_only_the_bank_releases_in_part_or_whole(portal, world):
    *warrants, other = stock(world, count=4)
    pledge = pledged(portal, warrants)
    for action in ("release", "withdraw"):
        with pytest.raises(Refused):
            portal.do("owner", pledge, action)
    pledged(portal, [other])
    with pytest.raises(Refused, match="not held under"):
        portal.do("bank", pledge, "release", warrants=[other.number])
    portal.do("bank", pledge, "release", warrants=numbers(warrants[:1]))
    assert standing(warrants, "claim") == [("",), ("pledge",), ("pledge",)]
    assert portal.read("owner", pledge)["state"] == "active"
    portal.do("bank", pledge, "release")
    assert standing(warrants) == [("C001", "live", "")] * 3
    assert portal.read("owner", pledge)["state"] == "released"


def test_enforcement_needs_the_exchange(portal, world):
    warrants = stock(world, count=2)
    pledge = pledged(portal, warrants)
    portal.do("bank", pledge, "enforce", reason="default", document=upload())
    with pytest.raises(Refused):
        portal.do("bank", pledge, "approve-enforcement")
    portal.do("exchange", pledge, "stop-enforcement", reason="not yet due")
    assert standing(warrants) == [("C001", "live", "pledge")] * 2
    for inputs in ({"warrants": numbers(warrants[:1]), "recipient": "C002"}, {}):
        portal.do("bank", pledge, "enforce", reason="default", document=upload(), **inputs)
        portal.do("exchange", pledge, "approve-enforcement")
    assert standing(warrants) == [("C002", "live", ""), ("B001", "live", "")]
    assert portal.read("owner", pledge)["state"] == "enforced"
    assert world.notices(world.owner2) == [f"Pledge enforced: {warrants[0]}"]


def test_a_declined_pledge_frees_the_warrants(api, world):
    warrants = stock(world)
    pledge = api.do("owner", "pledges", "new", warrants=numbers(warrants), bank="B001", reference="1")
    api.do("bank", pledge, "decline", reason="no")
    assert standing(warrants) == [("C001", "live", "")]
