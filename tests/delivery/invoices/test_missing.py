"""Details that never came, invoices that never came, and terms that come late."""

import pytest

from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.invoices import after_delivery, after_efp, buyers_own_member, held
from tests.support.steps import key_of

WHY = {"reason": "示例"}
TERMS = {"product": "AU", "kind": "delivery", "effective_from": "2026-01-01", "reference": "示例"}
FEES = {"fee_from": 3, "fee_per_mille": 1, "never_after": 30, "penalty_percent": 20}


@shows("AD 28")
def test_no_fee_runs_while_the_seller_says_that_the_details_are_missing(world, portal):
    buyers_own_member(world)
    invoice = after_delivery(world, "AD")
    with pytest.raises(Refused, match="until 2026-05-19"):
        portal.do("owner", invoice, "miss-details")
    world.go_to("06-01", day_end=False)
    portal.do("owner", invoice, "miss-details")
    assert "no late charge runs" in world.notices(world.owner2)[-1]
    world.go_to("06-29", day_end=False)
    portal.do("owner", invoice, "send", reference="1")
    assert (world.charges(key_of(invoice)), portal.read("owner", invoice)["state"]) == ({}, "sent")
    portal.do("owner2", invoice, "confirm")
    asked = portal.do("owner2", invoice, "date-details", given_on="2026-06-10", **WHY)
    portal.do("exchange", asked, "uphold", **WHY)
    # Due on 17 June, so 12 days late.
    assert world.charges(key_of(invoice)) == {"invoice_late_fee": 360}
    with pytest.raises(Refused, match="still have time"):
        portal.do("exchange", invoice, "collect", **WHY)


def test_terms_dated_back_reach_an_invoice_that_is_in(world, api):
    invoice = after_delivery(world, "AU")
    world.go_to("05-28", day_end=False)
    api.do("exchange", invoice, "confirm")
    for slip, message in (
        ({"penalty_percent": "0.2"}, "Write 9"),
        ({"effective_from": "2062-01-01"}, "year"),
    ):
        with pytest.raises(Refused, match=message):
            api.do("exchange", "invoice-terms", "new", **TERMS | FEES | slip)
    api.do("exchange", "invoice-terms", "new", **TERMS | FEES)
    assert world.charges(key_of(invoice)) == {"invoice_late_fee": 18_000}


def test_margin_goes_back_with_no_invoice_and_no_penalty_only_for_a_reason(world, api):
    invoice = after_efp(api, world, "AU")
    world.go_to("05-19", day_end=False)
    api.do("exchange", invoice, "find-never-given", **WHY)
    with pytest.raises(Refused, match="no penalty is set"):
        api.do("exchange", invoice, "release-margin")
    api.do("exchange", invoice, "release-margin", **WHY)
    assert held(world) == 0
