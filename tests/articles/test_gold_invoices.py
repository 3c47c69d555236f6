"""Gold's invoices. Over-short is priced at 800, and VAT is 13%."""

from decimal import Decimal

import pytest

from delivery.handover.pricing import Pricing
from delivery.handover.settling import draft_sales, settle
from portal.demo import outbound as leaving
from portal.demo.cast import party_of
from portal.demo.goods import take_in
from portal.demo.stories.tariffs import publish_rates
from receipts.gold.invoices import work_out_invoice
from receipts.gold.models import OverShortInvoice, Purchase
from receipts.gold.shipping import apply_for_gold
from receipts.warrants import journal
from rulebook.errors import Refusal
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.outbound import corrected
from tests.support.warrants import numbers, stock
from toolkit.actors import NotAllowed


@pytest.fixture(autouse=True)
def _priced(world):
    publish_rates(world, ["AU"])
    world.publish_price("au2605", "05-08", 800)


def held(world, weight="3000", **fields):
    return stock(world, "AU", pieces=1, weight=weight, **fields)[0]


def bought(world, price, weight="3000"):
    warrant = held(world, weight, holder=world.owner2)
    sales = draft_sales(
        Pricing("AU", world.exchange.day, Decimal(price)), [(party_of(world.owner), [warrant])]
    )
    settle(world.exchange, warrant, sales, kind="delivery", contract="au2605")
    return warrant


def sell(world, warrant, to=None):
    journal.move(world.exchange, [warrant], "Sold", None, holder_id=(to or world.owner2).party_id)


def invoiced(world, *warrants):
    """Quantity, amount and VAT."""
    invoice = work_out_invoice(world.exchange, leaving.take_out(world, warrants, world.owner))
    return invoice.quantity, str(invoice.amount.value), str(invoice.tax.value)


def has_no_invoice(world, warrant):
    with pytest.raises(Refusal, match="No purchase through delivery"):
        invoiced(world, warrant)


def remaining():
    return list(Purchase.objects.order_by("pk").values_list("remaining", flat=True))


def over_short_invoices():
    return [(one.kind, str(one.amount.value), one.state) for one in OverShortInvoice.objects.order_by("pk")]


AT_700 = (3000, "1858407.08", "241592.92")
AT_790 = (3000, "2097345.13", "272654.87")


@shows("AU 37 38")
@pytest.mark.parametrize("sold", [True, False], ids=["sold", "taken out"])
def test_its_own_deposit_does_not_use_up_a_purchase(world, sold):
    [own], delivered = take_in(world, "AU"), bought(world, 790)
    sell(world, own) if sold else has_no_invoice(world, own)
    assert invoiced(world, delivered) == AT_790


@shows("AU 38")
def test_last_in_first_out_sets_the_price_whichever_delivered_warrant_goes(world):
    first, second, third = bought(world, 700), bought(world, 790), bought(world, 900)
    sell(world, second)
    assert remaining() == [3000, 3000, 0]
    assert [invoiced(world, first), invoiced(world, third)] == [AT_790, AT_700]


@shows("AU 37")
def test_a_warrant_that_comes_back_by_transfer_is_no_longer_delivered(world):
    back, kept = bought(world, 700), bought(world, 700)
    sell(world, back)
    sell(world, back, world.owner)
    has_no_invoice(world, back)
    assert invoiced(world, kept) == AT_700


@shows("AU 34 37 38")
@pytest.mark.parametrize(
    ("own", "paper"),
    [("2996", [("ordinary", "3200.00", "due")]), ("3004", [("settlement", "3200.00", "due")])],
)
def test_delivered_bars_bear_their_own_over_short_and_the_rest_is_invoiced_apart(world, own, paper):
    # (3,000 × 790 + 10 × 800) ÷ 1.13
    assert invoiced(world, bought(world, 790, "3010"), held(world, own)) == (3010, "2104424.78", "273575.22")
    assert over_short_invoices() == paper


@shows("AU 37")
def test_only_a_general_taxpayer_gets_a_vat_invoice(world):
    reply = apply_for_gold(
        world.owner,
        warrants=[bought(world, 790, "3010")],
        region="上海",
        general_taxpayer=False,
        **leaving.COLLECTOR,
    )
    leaving.make_ready(world, reply.subject)
    leaving.hand_over(world, reply.subject, reply.secret)
    with pytest.raises(NotAllowed, match="general VAT taxpayer"):
        work_out_invoice(world.exchange, reply.subject)
    assert over_short_invoices() == []


@shows("AU 34 36")
def test_an_over_short_invoice_is_recorded_and_follows_the_price(world, portal):
    take_in(world, "AU")  # 11.19504 g over
    assert over_short_invoices() == [("ordinary", "8956.03", "due")]
    invoice = OverShortInvoice.objects.get()
    assert portal.list("warehouse", invoice.slug) == []
    portal.do("exchange", invoice, "record", invoice_number="示例-1")
    corrected(portal, invoice, "deny", agreed_by="exchange")
    portal.do("exchange", invoice, "record", invoice_number="示例-2")
    assert over_short_invoices() == [("ordinary", "8956.03", "given")]
    world.publish_price("au2605", "05-08", 900)
    assert over_short_invoices() == [("ordinary", "10075.54", "due")]
    assert any("示例-2 no longer stands" in text for text in world.notices(world.owner))


def test_a_purchase_that_was_counted_as_sold_by_mistake_comes_back(world):
    delivered = bought(world, 790)
    Purchase.objects.update(remaining=0)
    assert invoiced(world, delivered) == AT_790


def test_a_purchase_from_before_the_portal_goes_with_the_warrants_moved_in(world, api):
    [own], old, older = take_in(world, "AU"), held(world), held(world)
    terms = {"buyer": "C001", "product": "AU", "delivered_on": "2026-04-16", "quantity": 3000, "price": 790}
    api.do("exchange", "gold-purchases", "new", reference="1", **terms)
    has_no_invoice(world, own)
    sell(world, older)
    assert invoiced(world, old) == AT_790


def test_a_purchase_can_name_its_warrants(world, portal):
    named, other, theirs = held(world), held(world), held(world, holder=world.owner2)
    terms = {"buyer": "C001", "product": "AU", "delivered_on": "2026-04-16", "quantity": 3000, "price": 790}
    for wrong, refusal in (([theirs], "not the buyer's"), ([named, other], "more than the 3000 g")):
        with pytest.raises(Refused, match=refusal):
            portal.do("exchange", "gold-purchases", "new", reference="1", warrants=numbers(wrong), **terms)
    purchase = portal.do(
        "exchange", "gold-purchases", "new", reference="1", warrants=numbers([other]), **terms
    )
    with pytest.raises(Refused, match="already from another delivery"):
        portal.do("exchange", "gold-purchases", "new", reference="2", warrants=numbers([other]), **terms)
    corrected(portal, purchase, "correct", agreed_by="exchange", warrants=numbers([named]))
    assert portal.read("owner", purchase)["held_through_delivery"] == named.number
    has_no_invoice(world, other)
    assert invoiced(world, named) == AT_790


@shows("AU 31 37")
def test_bought_gold_that_is_collected_late_keeps_its_invoice(world, api):
    outbound, password = leaving.apply([bought(world, 790)], world.owner)
    leaving.make_ready(world, outbound)
    world.go_to("05-15", day_end=False)
    gate = {"password": password, "collector_id": leaving.COLLECTOR["collector_id"]}
    api.do("warehouse", outbound, "hand-over-spot", **gate)
    invoice = work_out_invoice(world.exchange, outbound)
    assert invoice.amount.value + invoice.tax.value == 2_370_000
    api.do("exchange", outbound, "deny-spot-handover", reason="示例")
    invoice.refresh_from_db()
    assert invoice.withdrawn_on
