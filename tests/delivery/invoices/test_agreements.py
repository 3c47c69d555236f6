from decimal import Decimal

import pytest

from exchange.ledger.models import Charge
from tests.support.channels import Refused
from tests.support.disputes import deadlines
from tests.support.invoices import after_efp, at, buyers_own_member, held
from tests.support.steps import key_of

WHY = {"reason": "示例"}


def four_days_late(portal, world):
    """The fee is 60 CNY."""
    buyers, invoice = buyers_own_member(world), after_efp(portal, world, "AD")
    world.go_to("05-24", day_end=False)
    portal.do("owner2", invoice, "confirm")
    return buyers, invoice


def test_only_the_payee_waives_and_a_waiver_can_be_undone(portal, world):
    _buyers, invoice = four_days_late(portal, world)
    for user in ("owner", "member", "owner2"):
        with pytest.raises(Refused):
            portal.do(user, invoice, "waive", **WHY)
    portal.do("other-member", invoice, "waive", **WHY)
    assert (world.charges(key_of(invoice)), deadlines(portal, "member", invoice)) == ({}, [])
    portal.do("member", portal.do("other-member", invoice, "agree-charge", **WHY), "agree")
    assert world.charges(key_of(invoice)) == {"invoice_late_fee": 60}


def test_a_silent_payer_gains_nothing_and_the_recourse_follows_what_it_paid(api, world):
    buyers, invoice = four_days_late(api, world)
    api.do("other-member", invoice, "confirm-charge")
    with pytest.raises(Refused):
        api.do("exchange", invoice, "collect", **WHY)
    world.go_to("06-02", day_end=False)
    api.do("exchange", invoice, "collect", **WHY)
    assert world.balance(buyers) == 970_060
    api.do("member", invoice, "recover")
    api.do("exchange", Charge.objects.get(kind="invoice_late_fee"), "return-to-reserve", amount=25, **WHY)
    assert world.charges(key_of(invoice))["invoice_recourse"] == 35


def test_a_fee_that_is_paid_directly_needs_no_confirming(api, world):
    _buyers, invoice = four_days_late(api, world)
    assert deadlines(api, "member", invoice)[0][0] == "Confirm the late charge"
    api.do("other-member", Charge.objects.get(), "record-payment", amount=Decimal(60))
    assert deadlines(api, "member", invoice) == []


def test_a_buyer_that_gives_no_details_earns_no_fee_by_it(portal, world):
    invoice = after_efp(portal, world, "AD")
    world.go_to("05-25", day_end=False)
    portal.do("owner2", portal.do("owner", invoice, "ask-for-time", due_on="2026-05-29", **WHY), "agree")
    assert world.charges(key_of(invoice)) == {}
    with pytest.raises(Refused, match="taxpayer_number"):
        portal.do("owner2", invoice, "give-details", name="示例", taxpayer_number="123")
    portal.do("owner2", invoice, "give-details", name="示例", taxpayer_number="0" * 18)
    assert portal.read("owner", invoice)["due_on"] == "2026-06-02"


def test_the_hour_of_arrival_overrides_the_sellers_and_holds_margin_over_the_first_night(portal, world):
    world.publish_price("fu2607", "05-08", 1000)
    invoice = after_efp(portal, world, "FU")
    portal.do("owner", invoice, "send", reference="1")
    at(world, "05-11", 16)
    with pytest.raises(Refused, match="has not come yet"):
        portal.do("exchange", invoice, "confirm", received_at="16:30")
    portal.do("exchange", invoice, "confirm", received_at="15:30")
    world.go_to("05-12")
    assert held(world) == 800
    world.go_to("05-13")
    assert held(world) == 0


def test_golds_margin_is_on_the_agreed_price_until_the_settlement_is_imported(api, world):
    after_efp(api, world, "AU")
    world.go_to("05-12")
    assert held(world) == 120_000
    world.publish_price("au2607", "05-08", 900)
    assert held(world) == 108_000


def test_a_buyer_contests_the_exchanges_invoice(portal, world):
    invoice = after_efp(portal, world, "AU")
    portal.do("exchange", invoice, "confirm")
    portal.do("exchange", invoice, "invoice-buyer", reference="1")
    portal.do("exchange", portal.do("owner2", invoice, "undo-buyers-invoice", **WHY), "uphold", **WHY)
    assert deadlines(portal, "exchange", invoice) == [("Issue the invoice to the buyer", "2026-05-12")]
