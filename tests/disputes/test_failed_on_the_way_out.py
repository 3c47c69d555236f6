"""Goods that fail on the way out are taken by their owner, or held."""

import pytest

from portal.demo import outbound as leaving
from portal.verification import differences
from receipts.warrants.models import Warrant
from tests.articles.test_objections_on_the_way_out import at_the_gate, inspect, let_out
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.disputes import approve, deadlines, object_to
from tests.support.efp import offered
from tests.support.warrants import numbers, standing

WHY = {"reason": "示例"}
RECALL = "The bars failed: recall the shipping notice, unless the owner takes them"


def loss_over(outbound):
    number = Warrant.objects.get(pk__in=outbound.warrants.values("pk")[:1]).held_under
    return number and f"objections/{number}"


def upheld(world, api, product):
    outbound = at_the_gate(world, product)
    inspect(world, outbound)
    case = object_to(api, outbound)
    api.do("exchange" if product == "AU" else "warehouse", case, "uphold", **WHY)
    approve(api, case)
    return outbound


@shows("FU 34", "AU 32")
def test_the_owner_can_take_goods_that_failed(world, api, product):
    outbound = upheld(world, api, product)
    let_out(world, outbound)
    assert standing(outbound.warrants, "state", "held_under") == [("cancelled", "")]


@shows("FU 34")
def test_failed_oil_that_stays_cannot_be_sold_but_can_be_taken_as_spot(world, portal):
    outbound = upheld(world, portal, "FU")
    portal.do("warehouse", outbound, "refuse", **WHY)
    with pytest.raises(Refused, match="held until the ruling"):
        offered(portal, list(outbound.warrants))
    loss = loss_over(outbound)
    portal.do("owner", loss, "keep-as-spot")
    assert standing(outbound.warrants) == [("C001", "spot", "")]
    again = leaving.to_the_gate(world, list(outbound.warrants), world.owner)
    portal.do("warehouse", again, "release", weight=again.quantity, temperature=40)
    portal.do("exchange", loss, "rule-on-loss", amount=900, **WHY)
    approve(portal, loss)
    assert world.charges(loss.split("/")[1]) == {"award": 900}
    assert not list(differences())


@pytest.mark.parametrize("result", ["failed", "passed"])
def test_a_failed_report_is_enough_and_a_dismissal_is_the_end_of_it(world, api, result):
    outbound = at_the_gate(world, "BU")
    inspect(world, outbound, result)
    api.do("warehouse", outbound, "refuse", **WHY)
    loss = loss_over(outbound)
    assert bool(loss) == (result == "failed")
    if loss:
        api.do("exchange", loss, "dismiss", **WHY)
        api.do("owner", object_to(api, outbound), "withdraw")
    assert standing(outbound.warrants, "claim", "held_under") == [("", "")]


@shows("AU 32")
def test_failed_bars_are_recalled_and_not_shipped_again(world, api):
    outbound = upheld(world, api, "AU")
    assert RECALL in dict(deadlines(api, "exchange", outbound.key))
    api.do("exchange", outbound, "recall-notice", **WHY)
    with pytest.raises(Refused, match="held until the ruling"):
        api.do("exchange", outbound, "give-notice", vault=outbound.facility.code, shipping_day="2026-05-12")
    loss = loss_over(outbound)
    api.do("exchange", loss, "rule-on-loss", amount=0, spoiled=numbers(outbound.warrants), **WHY)
    approve(api, loss)
    assert standing(outbound.warrants) == [("C001", "spot", "")]
    assert not list(differences())


@shows("FU 34")
def test_a_warehouse_cannot_excuse_itself_from_the_test(world, api):
    outbound = at_the_gate(world, "FU")
    inspect(world, outbound)
    with pytest.raises(Refused, match="100000"):
        object_to(api, outbound, test_fee=8_000_000)
    with pytest.raises(Refused, match="Only the exchange can lower"):
        api.do("warehouse", object_to(api, outbound), "uphold", test_fee="799.99", **WHY)
