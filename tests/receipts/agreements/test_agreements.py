import pytest

from exchange.ledger.models import Charge
from tests.support.channels import Api, Refused
from tests.support.steps import (
    apply_for_pickup,
    confirmed_pickup,
    factory_warrants,
    key_of,
    plan_rows,
    ship,
    states_of_warrants,
    upload,
)


def file(portal, user, pickup, **inputs):
    return portal.do(user, pickup, "file-agreement", terms="示例条款", document=upload(), **inputs)


def negotiate(portal, product="BR", quantity=10):
    """For tomorrow, which the notice rule would not allow."""
    api = Api()
    pickup = portal.do(
        "owner",
        "pickups",
        "negotiate",
        warrants=factory_warrants(api, product, 1),
        plan=plan_rows({"05-12": quantity}),
        terms="示例条款",
        collector="示例",
        collector_id="0000",
        phone="000",
    )
    return pickup, "agreements/" + api.list("owner", "agreements")[0]["number"]


def test_a_negotiated_pickup_cancels_the_warrants_on_consent(world, portal):
    pickup, agreement = negotiate(portal)
    with pytest.raises(Refused, match="negotiated pickup"):
        portal.do("factory", pickup, "confirm")
    with pytest.raises(Refused, match="Only the other side"):
        portal.do("member", agreement, "consent")
    portal.do("factory", agreement, "consent")
    world.go_to("05-14")
    assert (portal.read("owner", pickup)["state"], states_of_warrants(portal, pickup)) == (
        "settled",
        ["cancelled"],
    )
    assert world.charges(key_of(pickup)) == {}
    assert portal.list("owner2", "agreements") == []


def test_only_some_rulebooks_allow_a_negotiated_pickup(api):
    with pytest.raises(Refused, match="AO has no negotiated pickup"):
        negotiate(api, "AO", 300)


@pytest.mark.parametrize("state", ["declined", "lapsed"])
def test_a_negotiation_that_fails_frees_the_warrants(world, api, state):
    _, agreement = negotiate(api, "OP", 40)
    if state == "declined":
        api.do("factory", agreement, "decline", reason="示例")
    else:
        world.go_to("05-13")
    [warrant] = api.list("owner", "warrants")
    assert (api.read("owner", agreement)["state"], warrant["state"], warrant["claim"]) == (state, "live", "")


def test_a_filed_agreement_replaces_the_amounts_by_new_entries(world, portal):
    api = Api()
    pickup = confirmed_pickup(api)
    world.go_to("06-04")
    charge = Charge.objects.get(subject_key=key_of(pickup))
    api.do("factory", charge, "record-payment", amount=400)
    agreement = file(portal, "owner", pickup, late_fee=1000)
    with pytest.raises(Refused, match="still awaits"):
        file(api, "factory", pickup)
    assert world.charges(key_of(pickup)) == {"late_fee": 1800}
    portal.do("factory", agreement, "consent")
    world.go_to("06-06")
    charge.refresh_from_db()
    assert (charge.amount, charge.outstanding, charge.working.citation.articles) == (1000, 600, (41,))
    assert [entry.amount for entry in charge.entries.order_by("pk")] == [600, 1200, 400, 800]
    assert api.read("exchange", agreement)["documents"][0]["name"] == "report.pdf"
    assert any("filed an agreement" in text for text in world.notices(world.exchange))


@pytest.mark.parametrize(("ending", "state"), [("return", "live"), ("cancel", "cancelled")])
def test_an_agreement_unlocks_a_lapsed_stainless_pickup(world, api, ending, state):
    pickup = apply_for_pickup(api, factory_warrants(api, "SS", 1), {"06-01": 60}, site="MILL-SS")
    api.do("factory", pickup, "confirm")
    world.go_to("06-17")
    with pytest.raises(Refused, match=r"ending: .*R11"):
        file(api, "factory", pickup)
    api.do("owner", file(api, "factory", pickup, ending=ending), "consent")
    [warrant] = api.list("exchange", "warrants")
    assert (warrant["state"], warrant["claim"], api.read("owner", pickup)["state"]) == (state, "", "settled")
    assert world.charges(key_of(pickup)) == {"lapse_fee": 2100}


def test_an_agreement_closes_what_was_left_to_the_two_sides(world, api):
    pickup = confirmed_pickup(api, "AO")
    ship(api, world, pickup, "06-01", 400)
    world.go_to("06-17")
    api.do("factory", file(api, "owner", pickup, ending="return", termination_refund=500000), "consent")
    assert states_of_warrants(api, pickup) == ["cancelled", "cancelled", "live"]
    assert world.charges(key_of(pickup)) == {"termination_refund": 500000}


def test_an_old_proposal_cannot_waive_a_termination_that_came_after_it(world, api):
    pickup = confirmed_pickup(api, "AO")
    ship(api, world, pickup, "06-01")
    agreement = file(api, "owner", pickup)
    api.do("owner", pickup, "terminate")
    world.go_to("06-17", day_end=False)
    with pytest.raises(Refused, match="terminated since"):
        api.do("factory", agreement, "consent")


def test_an_agreement_on_fees_does_not_give_away_a_later_termination_refund(world, api):
    pickup = confirmed_pickup(api)
    ship(api, world, pickup, "06-01")
    api.do("factory", file(api, "owner", pickup, compensation="100"), "consent")
    api.do("owner", pickup, "terminate")
    world.go_to("06-17")
    world.publish_price("rb2607", "06-16", 3000)
    assert world.charges(key_of(pickup)) == {"compensation": 100, "termination_refund": 3000 * 600 * 13 // 10}
