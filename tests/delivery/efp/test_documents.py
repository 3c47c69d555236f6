import pytest

from exchange.participants.models import Participant
from tests.support.channels import Refused
from tests.support.efp import offered_on_documents


def test_both_sides_apply_and_only_they_see_it(portal, world):
    efp = offered_on_documents(portal, "bu2607", "member", owner="C001")
    for user, action in (("owner", "join"), ("exchange", "approve")):
        with pytest.raises(Refused):
            portal.do(user, efp, action)
    portal.do("owner2", efp, "join")
    portal.do("exchange", efp, "approve")
    with pytest.raises(Refused):
        portal.do("owner", efp, "withdraw")
    assert (portal.read("owner", efp)["state"], portal.list("bank", "document-efps")) == ("approved", [])


def test_what_is_refused(api, world):
    for contract, inputs, why in (
        ("cu2607", {}, "no EFP without warrants"),
        ("bu2604", {}, "was 2026-04-13"),
        ("bu2607", {"buyer": "C001"}, "another party"),
        ("bu2607", {"user": "member", "owner": "C001", "buyer": "M001"}, "R26"),
        ("bu2607", {"user": "bank", "owner": "C001"}, "choices|Only the seller"),
    ):
        with pytest.raises(Refused, match=why):
            offered_on_documents(api, contract, **inputs)
    Participant.objects.filter(code="C002").update(natural_person=True)
    with pytest.raises(Refused, match="natural person"):
        offered_on_documents(api, "bu2607")


def test_it_lapses_unapproved(api, world):
    efp = offered_on_documents(api, "bu2605")
    api.do("owner2", efp, "join")
    world.go_to("05-14")
    assert api.read("owner", efp)["state"] == "lapsed"


def test_an_application_that_is_sent_twice_is_refused(api):
    first = offered_on_documents(api, "bu2607")
    with pytest.raises(Refused, match="already for these lots and documents"):
        offered_on_documents(api, "bu2607")
    api.do("owner", first, "withdraw")
    assert offered_on_documents(api, "bu2607") != first
