"""The invoice articles of AD, AU and FU."""

from decimal import Decimal

import pytest

from delivery.invoices.models import Invoice
from delivery.invoices.services import invoices
from exchange.ledger.models import Charge
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.disputes import deadlines
from tests.support.invoices import after_delivery, after_efp, at, buyers_own_member, held
from tests.support.steps import key_of
from tests.support.world import as_day
from toolkit.clock import DAY
from warehouses.tariffs.services import set_tax_rate

DETAILS = {"name": "示例乙建材有限公司", "taxpayer_number": "000000000000000000"}
WHY = {"reason": "示例"}


def sold(api, world, product, kind):
    """FU's May contract last traded on 30 April, the others' on 15 May. An EFP is of 11 May."""
    if kind == "delivery":
        return after_delivery(world, product, "05-11" if product == "FU" else "05-18")
    world.publish_price(f"{product.lower()}2607", "05-08", 900 if product == "AU" else 1000)
    return after_efp(api, world, product)


def nights_before(world, day):
    """The invoice's own part of the day-end."""
    world.go_to(day, day_end=False)
    with invoices.changing(world.exchange, Invoice.objects.get()):
        pass


@shows_each(
    "kind, form, receiver, due, margin_day, by, margin",
    {
        "AD 25 26 27 delivery": ("delivery", "Special VAT", "C002", "05-26", "05-19", "14:00", 4500),
        "AD 29 efp": ("efp", "Special VAT", "C002", "05-20", "05-12", "14:00", 4500),
        "AU 34 35 delivery": ("delivery", "Ordinary", None, "05-22", "05-20", "the close", 450_000),
        "AU 39 40 efp": ("efp", "Ordinary", None, "05-18", "05-11", "trading margin", 108_000),
        "FU 19 delivery": ("delivery", "As the exchange", None, "05-12", "05-11", "trading margin", 2000),
        "FU 43 efp": ("efp", "As the exchange", None, "05-18", "05-11", "trading margin", 800),
    },
)
def test_the_day_and_the_margin(api, world, product, kind, form, receiver, due, margin_day, by, margin):
    invoice = sold(api, world, product, kind)
    shown = api.read("owner", invoice)
    assert deadlines(api, "owner", invoice) == [("Send the invoice", f"2026-{due}")]
    assert shown["form"].startswith(form)
    assert (shown["receiver"] == "C002") == bool(receiver)
    assert by in shown["margin_from"]["formula"]
    nights_before(world, margin_day)
    assert held(world) == 0
    nights_before(world, as_day(margin_day) + DAY)
    assert held(world) == margin
    api.do("exchange", invoice, "confirm", received_on=as_day(margin_day))
    assert held(world) == 0


@shows_each(
    "kind, minutes, at_once, freed",
    {
        "FU 19 delivery in time": ("delivery", (13, 59), True, "05-15"),
        "FU 19 delivery late": ("delivery", (14, 1), False, "05-18"),
        "FU 43 efp in time": ("efp", (13, 59), False, "05-15"),
        "FU 43 efp late": ("efp", (14, 1), False, "05-18"),
        "AU 40 efp": ("efp", (16, 0), True, "05-15"),
    },
)
def test_the_hour_decides_when_margin_is_released(api, world, product, kind, minutes, at_once, freed):
    invoice = sold(api, world, product, kind)
    at(world, "05-15", *minutes)
    api.do("owner", invoice, "send", reference="1")
    at(world, "05-15", 16, 30)
    api.do("exchange", invoice, "confirm")
    nights_before(world, freed)
    assert (held(world) == 0) == at_once
    nights_before(world, as_day(freed) + DAY)
    assert held(world) == 0


@shows_each(
    "kind, due",
    {
        "AU 34 35 delivery": ("delivery", "05-21"),
        "AU 40 efp": ("efp", "05-19"),
        "FU 43 efp": ("efp", "05-19"),
    },
)
def test_the_exchange_invoices_the_buyer(api, world, product, kind, due):
    invoice = sold(api, world, product, kind)
    world.go_to("05-18", day_end=False)
    api.do("exchange", invoice, "confirm")
    assert deadlines(api, "exchange", invoice) == [("Issue the invoice to the buyer", f"2026-{due}")]
    api.do("exchange", invoice, "invoice-buyer", reference="示例002")
    assert deadlines(api, "exchange", invoice) == []
    assert "invoice 示例002 to the buyer" in world.notices(world.owner2)[-1]


@shows_each(
    "kind, due, payment, penalty",
    {
        "AD 27 delivery": ("delivery", "05-26", 30_000, "3451.33"),
        "AD 27 29 efp": ("efp", "05-20", 30_000, "3451.33"),
        "FU 43 efp": ("efp", "05-18", 10_000, "2000"),
    },
)
def test_what_each_day_of_delay_costs(api, world, product, kind, due, payment, penalty):
    invoice = sold(api, world, product, kind)
    terms = {"product": product, "effective_from": as_day("05-01"), "reference": "示例"}
    set_tax_rate(world.exchange, kind="vat", rate=Decimal(13), **terms)
    world.go_to(as_day(due) + 31 * DAY, day_end=False)
    Invoice.objects.update(wake_on=None)  # Thirty nights would add only time.
    api.do("exchange", invoice, "confirm", received_on=as_day(due))
    for days, per_mille in ((2, 0), (3, "1.5"), (10, 5), (11, 11), (30, 30)):
        api.do("exchange", invoice, "correct", received_on=as_day(due) + days * DAY, **WHY)
        assert (
            world.charges(key_of(invoice)).get("invoice_late_fee", 0) == Decimal(per_mille) * payment / 1000
        )
    api.do("exchange", invoice, "undo-confirmation", **WHY)
    assert world.charges(key_of(invoice)) == {"invoice_penalty": Decimal(penalty)}


@shows_each(
    "kind, asked, given, due, confirm_by",
    {
        "AD 25 26 28 delivery": ("delivery", "05-19", "05-21", "05-28", "05-22"),
        "AD 28 29 efp": ("efp", "05-12", "05-15", "05-25", "05-18"),
    },
)
def test_late_details_give_the_seller_as_long_again(api, world, product, kind, asked, given, due, confirm_by):
    buyers_own_member(world)
    invoice = sold(api, world, product, kind)
    assert deadlines(api, "owner2", invoice) == [("Give the seller your invoicing details", f"2026-{asked}")]
    world.go_to(given, day_end=False)
    api.do("other-member", invoice, "give-details", **DETAILS)
    assert deadlines(api, "owner", invoice) == [("Send the invoice", f"2026-{due}")]
    assert DETAILS["taxpayer_number"] in api.read("member", invoice)["buyers_details"]
    api.do("member", invoice, "send", reference="1")
    assert deadlines(api, "owner2", invoice) == [("Confirm the invoice", f"2026-{confirm_by}")]


@shows("AD 27")
def test_the_exchange_can_hold_more_than_fifteen_percent_but_no_less(api, world):
    notice = {"product": "AD", "effective_from": "2026-05-11", "reference": "示例"}
    api.do("exchange", "rate-notices", "new", kind="invoice", figure=20, **notice)
    invoice = after_delivery(world, "AD")
    nights_before(world, "05-20")
    assert held(world) == 6000
    with pytest.raises(Refused, match=r"at least 15%.*art\. 27"):
        api.do("exchange", invoice, "set-margin", percent="14.99", **WHY)
    api.do("exchange", api.do("member", invoice, "set-margin", percent=15, **WHY), "uphold", **WHY)
    assert held(world) == 4500
    api.do("exchange", invoice, "set-margin", percent=50, **WHY)
    nights_before(world, "05-21")
    assert held(world) == 15_000


@shows_each("kind, received", {"AD 27 delivery": ("delivery", "05-30"), "AD 27 29 efp": ("efp", "05-24")})
def test_a_confirmed_fee_passes_between_the_members_unless_they_agree_otherwise(
    api, world, product, kind, received
):
    buyers, invoice = buyers_own_member(world), sold(api, world, product, kind)
    world.go_to(received, day_end=False)
    api.do("owner2", invoice, "confirm")
    before = world.balance(buyers)
    api.do("member", invoice, "confirm-charge")
    assert (world.charges(key_of(invoice)), world.balance(buyers)) == ({"invoice_late_fee": 60}, before)
    api.do("other-member", api.do("member", invoice, "agree-charge", amount=40, **WHY), "agree")
    api.do("other-member", invoice, "confirm-charge")
    assert world.balance(buyers) == before
    api.do("member", invoice, "confirm-charge")
    assert world.balance(buyers) == before + 40
    api.do("member", invoice, "recover")
    recourse = Charge.objects.get(kind="invoice_recourse")
    assert (recourse.payer.code, recourse.payee.code, recourse.amount) == ("C001", "M001", 40)
