from decimal import Decimal

import pytest
from django.db import transaction

from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge, Entry, Purse
from exchange.ledger.reserves import pay_in, pay_out
from portal.demo.cast import party_of
from tests.support.channels import Refused
from tests.support.disputes import deadlines
from tests.support.efp import completed, delivered
from tests.support.steps import key_of
from tests.support.warrants import stock
from tests.support.world import as_day
from warehouses.tariffs.services import set_tax_rate


def owed(portal, world, product="AD", price="20000", **fields):
    """For AD: 600,000 CNY, margin from 12 May, due on 20 May."""
    completed(portal, stock(world, product, **fields), price=price)
    return f"invoices/{portal.list('owner', 'invoices')[0]['number']}"


def held(world):
    return world.balance(world.member, Purse.HELD)


def test_margin_is_held_until_the_buyer_confirms(portal, world):
    invoice = owed(portal, world)
    assert deadlines(portal, "owner", invoice) == [("Send the invoice", "2026-05-20")]
    world.go_to("05-12")
    assert held(world) == 0
    world.go_to("05-13")
    portal.do("owner", invoice, "send", reference="示例001")
    assert held(world) == 90_000
    with pytest.raises(Refused):
        portal.do("owner", invoice, "confirm")
    portal.do("owner2", invoice, "confirm")
    assert (held(world), world.charges(key_of(invoice))) == (0, {})


def test_the_fee_follows_the_facts(api, world):
    invoice = owed(api, world)

    def fee():
        return world.charges(key_of(invoice)).get("invoice_late_fee")

    world.go_to("05-23")
    assert fee() is None
    world.go_to("05-25")
    api.do("owner", invoice, "send", reference="1")
    world.go_to("05-31")
    assert fee() == 1500
    api.do("owner2", invoice, "return", reason="示例")
    assert fee() == 6600
    api.do("owner2", invoice, "extend", due_on="2026-05-21", reason="示例")
    assert fee() == 3000
    with pytest.raises(Refused, match="from 2026-05-11 to 2026-05-31"):
        api.do("owner2", invoice, "confirm", received_on="2026-06-01")
    api.do("owner2", invoice, "confirm", received_on="2026-05-24")
    assert fee() == 900
    api.do("exchange", invoice, "correct", received_on="2026-05-21", reason="示例")
    assert fee() is None


def test_the_penalty_waits_for_its_vat_rate_and_holds_the_margin(api, world):
    invoice = owed(api, world)
    world.go_to("06-21")
    assert world.charges(key_of(invoice)) == {"invoice_late_fee": 18_000}
    assert "Set the VAT rate of AD" in deadlines(api, "exchange", invoice)[0][0]
    terms = {"product": "AD", "effective_from": as_day("05-01"), "reference": "示例"}
    set_tax_rate(world.exchange, kind="vat", rate=Decimal(13), **terms)
    world.go_to("06-22")
    assert world.charges(key_of(invoice)) == {"invoice_penalty": Decimal("69026.55")}
    with pytest.raises(Refused, match="after 2026-06-19"):
        api.do("owner2", invoice, "confirm")
    with pytest.raises(Refused, match="until the penalty is paid"):
        api.do("exchange", invoice, "release-margin")
    record_payment(world.owner2, Charge.objects.get(kind="invoice_penalty"), amount=Decimal("69026.55"))
    api.do("exchange", invoice, "release-margin")
    assert held(world) == 0


def test_fuel_oil_owes_the_exchange_a_fifth(api, world):
    world.publish_price("fu2607", "05-08", 3000)
    invoice = owed(api, world, "FU", bonded=True)
    world.go_to("06-18", day_end=False)
    api.do("owner", invoice, "send", reference="1")
    assert world.charges(key_of(invoice)) == {"invoice_penalty": 6000}
    assert Charge.objects.get(kind="invoice_penalty").payee == party_of(world.exchange)


def test_a_short_reserve_gives_the_same_entries_after_an_outage(api, world):
    invoice, member = owed(api, world), party_of(world.member)
    pay_out(world.exchange, participant=member, amount=Decimal(49_960_000), reference="示例")

    def entries(*, day_end):
        with transaction.atomic():
            world.go_to("05-15", day_end=day_end)
            if day_end:
                assert api.read("member", invoice)["margin_short"] == "50000.00"
            pay_in(world.exchange, participant=member, amount=Decimal(100_000), reference="示例")
            world.go_to("05-25")
            found = Entry.objects.filter(subject_key=key_of(invoice)).order_by("pk")
            lines = [(str(day)[5:], amount) for day, amount in found.values_list("day", "amount")]
            transaction.set_rollback(True)
        return lines

    expected = [("05-12", 40_000), ("05-15", 50_000), ("05-23", 900), ("05-24", 300)]
    assert entries(day_end=True) == entries(day_end=False) == expected


@pytest.mark.parametrize(
    ("product", "receiver", "due", "margin_day", "margin"),
    [("AD", "owner2", "05-26", 19, 4500), ("AU", "exchange", "05-22", 20, 450_000)],
)
def test_a_delivery_counts_from_the_last_trading_day(api, world, product, receiver, due, margin_day, margin):
    world.go_to("05-18")
    delivered(world, stock(world, product))
    invoice = f"invoices/{api.list('owner', 'invoices')[0]['number']}"
    assert deadlines(api, "owner", invoice) == [("Send the invoice", f"2026-{due}")]
    world.go_to(f"05-{margin_day}")
    assert held(world) == 0
    world.go_to(f"05-{margin_day + 1}")
    assert held(world) == margin
    api.do("owner", invoice, "send", reference="1")
    assert deadlines(api, receiver, invoice)[0][0] == "Confirm the invoice"
    api.do(receiver, invoice, "confirm")
    assert held(world) == 0


def test_a_receiver_gains_nothing_by_returning_an_invoice_that_came(portal, world):
    invoice = owed(portal, world)
    portal.do("owner", invoice, "send", reference="1")
    world.go_to("05-25")
    with pytest.raises(Refused, match="the margin is its own"):
        portal.do("member", invoice, "confirm")
    portal.do("owner2", invoice, "return", reason="示例")
    assert (held(world), world.charges(key_of(invoice))) == (90_000, {"invoice_late_fee": 1500})
    asked = portal.do("owner", invoice, "correct-receipt", received_on="2026-05-12", reason="有签收单")
    assert portal.read("owner2", asked)["state"] == "referred"
    portal.do("exchange", asked, "uphold", reason="示例")
    assert (held(world), world.charges(key_of(invoice))) == (0, {})


def test_a_confirmation_and_an_extension_made_by_mistake_are_undone(portal, world):
    invoice = owed(portal, world)
    portal.do("owner2", invoice, "extend", due_on="2026-07-21", reason="示例")
    portal.do("owner2", invoice, "confirm")
    world.go_to("05-24", day_end=False)
    for action in ("undo-confirmation", "undo-extension"):
        portal.do("exchange", portal.do("owner2", invoice, action, reason="点错了"), "uphold", reason="示例")
    world.go_to("05-25")
    assert (held(world), world.charges(key_of(invoice))) == (90_000, {"invoice_late_fee": 1200})


def test_the_exchange_ends_the_wait_for_an_invoice_with_no_late_charge(portal, world):
    invoice = owed(portal, world, "AU", price="800")
    with pytest.raises(Refused, match="has until 2026-05-18"):
        portal.do("exchange", invoice, "find-never-given", reason="示例")
    world.go_to("05-19", day_end=False)
    portal.do("exchange", invoice, "find-never-given", reason="示例")
    assert deadlines(portal, "owner", invoice) == []
