"""Warrants that went to the wrong code."""

import pytest

from exchange.ledger.models import Charge, Purse
from receipts.warrants.models import Warrant
from tests.support.bills import tariff
from tests.support.channels import Refused
from tests.support.steps import declare, make_ready
from tests.support.warrants import numbers, standing


def issued(api, issue, by):
    api.do("exchange", issue, "approve")
    api.do(by, issue, "issue")
    return issue


def test_the_free_and_the_merely_offered_are_recalled_without_the_pledged(world, portal):
    tariff(world, "storage", "0.5", "RB")
    issue = portal.do("factory", "issues", "new", facility="MILL", product="RB", owner="C002", count=3)
    portal.do("owner2", issued(portal, issue, "factory"), "accept")
    warrants = list(Warrant.objects.order_by("pk"))
    pledge = portal.do("owner2", "pledges", "new", warrants=numbers(warrants[:1]), bank="B001", reference="1")
    portal.do("bank", pledge, "accept")
    portal.do("owner2", "lodgements", "new", warrants=numbers(warrants[1:2]))
    with pytest.raises(Refused, match="already under a claim"):
        portal.do("exchange", issue, "recall-accepted", reason="示例")
    asked = portal.do("factory", issue, "recall-accepted", reason="示例", warrants=numbers(warrants[1:]))
    portal.do("exchange", asked, "uphold", reason="示例")
    assert standing(warrants, "state", "issue__state", "issue__count") == [
        ("live", "accepted", 1),
        *[("cancelled", "recalled", 2)] * 2,
    ]
    world.go_to("06-02")
    assert abs(world.balance(world.owner2, Purse.PAYABLE)) == warrants[0].quantity * 21 / 2


@pytest.mark.parametrize("loose_rate", [None, "0.8"])
def test_the_true_owner_pays_the_storage_of_no_slip(world, api, loose_rate):
    tariff(world, "storage", "0.5", "BU")
    if loose_rate:
        tariff(world, "loose_storage", loose_rate, "BU")
    world.publish_price("bu2605", "05-08", 3500)
    path = declare(api, "BU", "100", owner="C002")
    api.do("exchange", path, "approve")
    arrival = make_ready(world, api.do("warehouse", path, "log-arrival", quantity=100))
    wrong = issued(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    world.go_to("06-02")
    api.do("warehouse", wrong, "recall", reason="示例")
    assert any("You are credited 1,050.00 CNY" in text for text in world.notices(world.owner2))
    api.do("exchange", path, "correct-owner", owner="C001", reason="示例")
    api.do("owner", issued(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse"), "accept")
    for day, owed in (("07-02", 2550), ("09-02", 2550 + 3100)):
        world.go_to(day)
        billed = Charge.objects.filter(kind__startswith="storage", payer__code="C001")
        assert sum(charge.amount for charge in billed) == owed
        assert world.balance(world.owner2, Purse.PAYABLE) == 0
