import pytest

from tests.support.channels import Api, Refused
from toolkit import clock
from warehouses.guarantees.cover import Cover
from warehouses.guarantees.models import Guarantee


def lodge(api, user="exchange"):
    terms = {"guarantor": "示例银行", "reference": "X-1", "amount": 1000, "ends_on": "2026-05-13"}
    return api.do(user, "guarantees", "new", facility="MILL", **terms)


@pytest.fixture
def added(world):
    """The cover that has come since the test began."""
    before = Cover(world.mill, clock.today()).held
    return lambda: Cover(world.mill, clock.today()).held - before


def test_mistyped_terms_are_corrected_by_the_exchange(world, portal, added):
    guarantee = lodge(Api())
    world.go_to("05-14")
    asked = portal.do("factory", guarantee, "correct", amount=10000, ends_on="2027-05-13", reason="示例")
    assert added() == 0
    portal.do("exchange", asked, "uphold", reason="示例")
    world.go_to("05-15")
    assert (added(), Guarantee.objects.get(reference="X-1").wake_on.isoformat()) == (10000, "2027-04-13")


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({}, "what is recorded"),
        ({"ends_on": "2026-05-01"}, "before the first"),
        ({"amount": 1}, "has been drawn"),
    ],
)
def test_a_bad_correction_is_refused(api, inputs, message):
    guarantee = lodge(api)
    Guarantee.objects.filter(reference="X-1").update(drawn=2)
    with pytest.raises(Refused, match=message):
        api.do("exchange", guarantee, "correct", reason="示例", **inputs)
    Guarantee.objects.update(drawn=0)


def test_an_acceptance_and_a_dishonour_are_taken_back(portal, added):
    guarantee = lodge(Api())
    portal.do("exchange", guarantee, "revoke-acceptance", reason="示例")
    assert (added(), portal.read("factory", guarantee)["state"]) == (0, "lodged")
    portal.do("exchange", guarantee, "accept")
    portal.do("exchange", guarantee, "dishonour", reason="示例")
    assert added() == 0
    portal.do("exchange", guarantee, "reinstate", reason="示例")
    assert added() == 1000
