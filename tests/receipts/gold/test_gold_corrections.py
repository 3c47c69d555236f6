import pytest

from portal.demo.stories.tariffs import publish_rates
from receipts.gold.models import Purchase
from tests.receipts.gold.test_gold import apply_for_gold, buy, notice
from tests.support.channels import Refused
from tests.support.outbound import (
    ID,
    corrected,
    last_days,
    last_load,
    money,
    new_password,
    pass_the_gate,
    record_of,
)
from tests.support.warrants import standing, stock
from warehouses.pieces.models import Piece


@pytest.fixture
def notified(world, api):
    """A bar of 3,020 g, bought at 790."""
    publish_rates(world, ["AU"])
    world.publish_price("au2605", "05-08", 800)
    buy(api, "2026-04-16", 3000, 790)
    path = apply_for_gold(api, stock(world, "AU", pieces=1, weight="3020"))
    notice(api, path)
    return path


@pytest.fixture
def invoice(world, api, notified):
    pass_the_gate(api, world, notified)
    api.do("warehouse", notified, "release", weight=3020)
    return api.do("exchange", notified, "invoice")


def amount_of(api, invoice):
    return api.read("owner", invoice)["amount"]["value"]


def test_the_over_short_and_the_invoice_follow_the_fine_weight(world, api, notified, invoice):
    with pytest.raises(Refused, match="over-short limit"):
        corrected(api, notified, "correct-weight", weight=3200)
    asked = corrected(api, notified, "correct-weight", agreed_by=None, weight=3002)
    with pytest.raises(Refused):
        api.do("warehouse", asked, "agree")
    api.do("exchange", asked, "uphold", reason="示例")
    corrected(api, last_load(notified), "amend", scale_weight=3002, objection="示例异议")
    assert money(world, notified)["over_short"] == ("owner", "exchange", "1600.00")
    # (3,000 × 790 + 2 × 800) ÷ 1.13
    assert (api.read("owner", invoice)["quantity"], amount_of(api, invoice)) == ("3002", "2098761.06")


def test_gold_that_never_left_has_no_invoice_and_does_not_lapse_at_once(world, api, notified, invoice):
    world.go_to("05-20")
    corrected(api, last_load(notified), "strike-out", agreed_by="exchange")
    assert api.read("owner", invoice)["withdrawn_on"] == "2026-05-20"
    assert set(money(world, notified)) == {"over_short", "transport_fee"}
    assert last_days(notified)["owner", "Collect the gold"] == "05-22"
    pass_the_gate(api, world, notified)
    api.do("warehouse", notified, "release", weight=3020)
    assert api.do("exchange", notified, "invoice") == invoice
    assert api.read("owner", invoice)["withdrawn_on"] is None


def test_the_invoice_follows_a_corrected_purchase_or_vat_rate(world, portal, api, invoice):
    purchase = Purchase.objects.get()
    with pytest.raises(Refused, match="multiple of 3000"):
        corrected(api, purchase, "correct", quantity=300)
    corrected(portal, purchase, "correct", agreed_by="exchange", price=970, quantity=6000)
    # (3,000 × 970 + 20 × 800) ÷ 1.13, and then ÷ 1.1
    assert (amount_of(api, invoice), Purchase.objects.get().remaining) == ("2589380.53", 3000)
    api.do("exchange", "tax-rates", "new", product="AU", kind="vat", rate=10, effective_from="2026-05-11")
    assert amount_of(api, invoice) == "2660000.00"
    corrected(api, purchase, "correct", "exchange", None, quantity=0)
    assert (Purchase.objects.get().state, api.read("owner", invoice)["withdrawn_on"]) == (
        "void",
        "2026-05-11",
    )


def test_a_lapse_that_the_vault_caused_is_undone_with_its_notice(world, portal, api, notified):
    world.go_to("05-15")
    warrants = list(record_of(notified).warrants)
    assert standing(warrants, "state") == [("cancelled",)]
    corrected(portal, notified, "recall-notice", agreed_by="exchange")
    assert standing(warrants) == [("C001", "live", "outbound")]
    assert (money(world, notified), Purchase.objects.get().remaining) == ({}, 3000)
    world.publish_price("au2605", "05-14", 900)
    notice(api, notified, "2026-05-15")
    assert money(world, notified) == {
        "over_short": ("owner", "exchange", "18000.00"),
        "transport_fee": ("owner", "exchange", "120.00"),
    }


def test_spot_bars_can_be_asked_for_and_their_handover_denied(world, portal, api, notified):
    world.go_to("05-15")
    portal.do("owner", notified, "ask-for-spot")
    assert last_days(notified) == {("warehouse", "Hand over the spot bars"): "05-22"}
    world.go_to("05-23")
    api.do("exchange", notified, "hand-over-spot", password=new_password(world, notified), collector_id=ID)
    corrected(portal, notified, "deny-spot-handover")
    assert (record_of(notified).state, Piece.objects.get().in_stock) == ("lapsed", True)
