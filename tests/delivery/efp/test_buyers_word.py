"""A transfer and a direct EFP treat “we have paid” alike."""

import pytest

from exchange.deadlines.models import Deadline
from tests.receipts.freezes.test_execution import execute
from tests.support.channels import Refused
from tests.support.efp import approved, settlement_of
from tests.support.freezes import freeze
from tests.support.parties import change
from tests.support.steps import key_of, upload
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day

WHY = {"reason": "示例"}
DECIDE = "Decide whether the buyer has paid"


class Sale:
    """One that lacks nothing but the release."""

    def __init__(self, api, kind, warrants):
        self.api, self.is_efp = api, kind == "efp"
        if self.is_efp:
            self.path = approved(api, warrants, route="direct")
        else:
            self.path = api.do("owner", "transfers", "new", warrants=numbers(warrants), buyer="C002")
            self.do("owner2", "accept")
            self.do("warehouse", "approve")

    def do(self, user, action, **inputs):
        self.api.do(user, self.path, action, **inputs)

    def say_paid(self):
        if self.is_efp:
            self.do("owner2", "report-payment", reference="示例")
        else:
            self.do("owner2", "say-paid", paid_on="2026-05-11", document=upload())

    def take_back(self):
        self.do("owner2", "retract-payment", **WHY) if self.is_efp else self.do("owner2", "take-back-payment")

    def tasks(self):
        rows = Deadline.objects.filter(subject_key=key_of(self.path))
        return [(row.party.role, str(row.label), f"{row.due:%m-%d}") for row in rows.order_by("due")]


@pytest.fixture(params=["transfer", "efp"])
def sell(request, api):
    return lambda warrants: Sale(api, request.param, warrants)


def heard(world, words):
    return [
        sum(words in text for text in world.notices(one))
        for one in (world.owner, world.owner2, world.exchange)
    ]


def test_a_denial_goes_to_the_exchange_and_outlasts_a_new_word(sell, world):
    sale = sell(warrants := stock(world))
    sale.say_paid()
    sale.do("owner", "deny-payment", **WHY)
    assert sale.tasks() == [("exchange", DECIDE, "05-18")]
    world.go_to("05-15")
    sale.take_back()
    sale.say_paid()
    assert sale.tasks() == [("exchange", DECIDE, "05-18")]
    sale.do("exchange", "order-release", **WHY)
    assert standing(warrants) == [("C002", "live", "")]


def test_the_sellers_time_to_deny_runs_from_the_buyers_word(sell, world):
    sale = sell(warrants := stock(world))
    world.go_to("05-25")
    sale.say_paid()
    assert sale.tasks()[0] == ("owner", "Release the warrants, or deny being paid", "05-28")
    world.go_to("05-28")
    with pytest.raises(Refused, match="still has time"):
        sale.do("exchange", "order-release", **WHY)
    with pytest.raises(Refused, match="Only the"):
        sale.do("exchange", "release")
    world.go_to("05-29")
    sale.do("exchange", "order-release", **WHY)
    assert standing(warrants) == [("C002", "live", "")]


@pytest.mark.parametrize("day_end", [True, False])
def test_a_paid_sale_outlasts_its_warrants(sell, world, day_end):
    sale = sell(warrants := stock(world, "RB", valid_through=as_day("05-12")) + stock(world, "RB"))
    sale.say_paid()
    assert heard(world, "valid only through 2026-05-12") == [1, 1, 1]
    world.go_to("05-15", day_end=day_end)
    sale.do("exchange", "order-release", **WHY)
    assert heard(world, "the sale stands on the spot goods") == [1, 1, 1]
    assert standing(warrants) == [("C002", "spot", ""), ("C002", "live", "")]


def test_a_denied_payment_is_due_for_decision_before_expiry_and_lapses_if_taken_back(sell, world):
    sale = sell(warrants := stock(world, "RB", valid_through=as_day("05-13")))
    sale.say_paid()
    sale.do("owner", "deny-payment", **WHY)
    assert sale.tasks() == [("exchange", DECIDE, "05-13")]
    world.go_to("05-14")
    sale.take_back()
    with pytest.raises(Refused, match="spot"):
        sale.do("owner", "release")
    world.go_to("05-15")
    assert standing(warrants) == [("C001", "spot", "")]


def test_a_buyer_that_is_switched_off_gets_what_it_bought(sell, world):
    sale = sell(warrants := stock(world))
    sale.say_paid()
    change(world, "C002", active=False)
    sale.do("owner", "release")
    assert standing(warrants) == [("C002", "live", "")]


@pytest.mark.parametrize("code", ["C001", "C002"])
def test_so_it_does_through_the_exchange_whichever_side_is_off(api, world, code):
    efp = approved(api, warrants := stock(world))
    change(world, code, active=False)
    api.do("member", efp, "pay")
    assert standing(warrants) == [("C002", "live", "")]


def test_a_paid_efp_goes_on_with_the_warrants_that_an_order_leaves(api, world):
    sale = Sale(api, "efp", warrants := stock(world, count=2))
    sale.say_paid()
    execute(api, freeze(world, warrants[:1]), "M001")
    sale.do("owner", "release")
    assert standing(warrants) == [("M001", "live", ""), ("C002", "live", "")]
    assert api.read("owner2", settlement_of(sale.path))["payment"] == "500000.00"
