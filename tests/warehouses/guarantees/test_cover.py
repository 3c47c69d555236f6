from decimal import Decimal

import pytest

from portal.demo.stories.factory import agree_pickup, issue_at_factory
from tests.support.channels import Refused
from tests.support.world import START, as_day
from warehouses.facilities.services import set_capacity
from warehouses.guarantees.models import CoverRate, Guarantee


def apply(channel, count, product="RB"):
    return channel.do("factory", "issues", "new", facility="MILL", product=product, owner="C001", count=count)


def set_cover(api, product="RB", **terms):
    api.do("exchange", "cover-rates", "new", facility="MILL", product=product, effective_from=START, **terms)


def test_capacity_counts_open_issues_and_goods_owed(world, api):
    def approve(tonnes):
        terms = {"approved": Decimal(tonnes), "daily": Decimal(900)}
        set_capacity(world.exchange, world.mill, product="RB", effective_from=START, **terms)

    approve(900)
    agree_pickup(world, world.owner, "RB", 1)
    issue = apply(api, 2)
    with pytest.raises(Refused, match="0 t free of its approved 900"):
        apply(api, 1)
    for user, step in (("exchange", "approve"), ("factory", "issue")):
        approve(899)
        with pytest.raises(Refused, match="599 t free"):
            api.do(user, issue, step)
        approve(900)
        api.do(user, issue, step)


def test_cover_is_shared_by_products_and_can_be_waived(world, api):
    Guarantee.objects.update(amount=Decimal(60_000))
    apply(api, 1, "AO")
    apply(api, 1)
    with pytest.raises(Refused, match=r"needs 90,000\.00"):
        apply(api, 1)
    CoverRate.objects.filter(product="RB").delete()
    with pytest.raises(Refused, match="neither set nor waived"):
        apply(api, 1)
    set_cover(api, waived=True)
    apply(api, 50)


def test_a_small_factory_needs_a_letter(world, api):
    Guarantee.objects.update(kind="bank")
    api.do("exchange", "net-assets", "new", facility="MILL", as_of=START, amount="99999999.99")
    for product in ("RB", "BR"):
        with pytest.raises(Refused, match="letter is needed"):
            apply(api, 1, product)
    with pytest.raises(Refused, match="no letter to waive"):
        set_cover(api, rate=1, letter_waived=True)
    api.do("exchange", "net-assets", "new", facility="MILL", as_of=START, amount=100_000_000)
    set_cover(api, "BR", rate=1, letter_waived=True)
    assert apply(api, 1) != apply(api, 1, "BR")


def test_a_guarantee_from_lodging_to_its_end(world, portal):
    Guarantee.objects.update(state="ended", wake_on=None)
    terms = {"kind": "letter", "guarantor": "示例", "reference": "2", "amount": 90_000}
    guarantee = portal.do(
        "factory", "guarantees", "new", facility="MILL", starts_on=START, ends_on=as_day("05-13"), **terms
    )
    with pytest.raises(Refused, match=r"give 0\.00"):
        apply(portal, 1)
    with pytest.raises(Refused):
        portal.read("owner", guarantee)
    portal.do("exchange", guarantee, "accept")
    issue_at_factory(world, world.owner, "RB", 1)
    with pytest.raises(Refused, match="No warrant has been cancelled"):
        portal.do("factory", guarantee, "ask-to-lower", amount=30_000)
    issue = apply(portal, 2)
    portal.do("exchange", issue, "approve")
    portal.do("factory", issue, "issue")
    portal.do("owner", issue, "decline", reason="示例")
    with pytest.raises(Refused, match=r"needs 30,000\.00"):
        portal.do("factory", guarantee, "ask-to-lower", amount=29_999)
    portal.do("factory", guarantee, "ask-to-lower", amount=30_000)
    portal.do("exchange", guarantee, "lower")
    world.go_to("05-12")
    assert "The guarantee ends with 2026-05-13." in world.notices(world.factory)
    world.go_to("05-16")
    assert portal.read("factory", guarantee)["state"] == "ended"
    assert sum("needs 30,000.00" in text for text in world.notices(world.exchange)) == 1


def test_every_factory_product_can_be_issued(world):
    for product in ("RB", "WR", "HC", "SS", "AO", "BU", "BR", "SP", "OP"):
        assert [warrant.state for warrant in issue_at_factory(world, world.owner, product, 1)] == ["live"]
