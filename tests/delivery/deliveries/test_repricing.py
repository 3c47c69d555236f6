from decimal import Decimal

import pytest

from delivery.invoices.models import Invoice
from exchange.ledger.models import Charge, Purse
from receipts.gold.models import Purchase
from receipts.warrants.models import Warrant
from tests.delivery.deliveries.test_deliveries import finish, fund, opened, side
from tests.support.channels import Refused
from tests.support.efp import completed, settlement_of
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day
from warehouses.tariffs.services import set_premium, set_tax_rate

WHY = {"reason": "示例"}


def sold(world, *, funds=5_000_000, due=2, published=None, product="CU"):
    """Two warrants at 80,000 CNY, to a member that has `funds`."""
    buyer, warrants = world.stranger("member"), stock(world, product, count=2)
    fund(world, buyer, funds)
    contract, lots = f"{product.lower()}2605", due * {"CU": 5, "AD": 3}[product]
    delivery = opened(world, contract, published, "05-19", **{"C001": -lots, "X-MEMBER": lots})
    world.publish_price(contract, "05-15", 80000)
    finish(world, delivery, warrants)
    return delivery, buyer, warrants


def test_a_corrected_price_moves_the_difference_and_the_default(api, world):
    delivery, buyer, warrants = sold(world, funds=7_000_000, due=3)
    for price in (81000, 79000, 80000):
        world.publish_price("cu2605", "05-15", price)
        assert world.balance(buyer) == 7_000_000 - 50 * price
        assert world.balance(world.member) == 50_000_000 + 50 * price
        assert world.charges(delivery) == {"delivery_default": 5 * price}
        assert api.read("owner", side(delivery, "C001"))["payment"] == f"{50 * price}.00"
        assert all(f"to {price:,}.00 CNY" in world.notices(one)[-1] for one in (world.owner, buyer))
    assert set(Charge.objects.filter(kind="price_difference").values_list("state", flat=True)) == {"void"}
    assert standing(warrants) == [("X-MEMBER", "live", "")] * 2


def test_what_the_reserve_cannot_pay_is_demanded(api, world):
    _delivery, buyer, _warrants = sold(world, funds=4_010_000)
    world.publish_price("cu2605", "05-15", 81000)
    charge = Charge.objects.get()
    assert (world.balance(buyer), charge.outstanding, charge.demanded) == (0, 40_000, True)
    [settlement] = api.list("owner", "settlements")
    shown = api.read("owner", f"settlements/{settlement['number']}")
    assert (shown["payment"], shown["corrected_payment"]) == ("4000000.00", "4050000.00")


def test_a_published_price_stands_until_it_is_itself_corrected(portal, world):
    delivery, buyer, _warrants = sold(world, published=8000)
    world.publish_price("cu2605", "05-15", 81000)
    asked = portal.do("owner", delivery, "correct-price", price=80000, **WHY)
    assert world.balance(buyer) == 4_600_000
    portal.do("exchange", asked, "uphold", **WHY)
    assert world.balance(buyer) == 1_000_000
    portal.do("exchange", delivery, "correct-price", price="", **WHY)
    assert world.balance(buyer) == 950_000


def test_a_premium_reaches_only_its_own_brand_and_days(api, world):
    _delivery, buyer, warrants = sold(world)
    Warrant.objects.filter(pk=warrants[0].pk).update(brand="他牌")
    terms = {"product": "CU", "brand": "他牌", "amount": Decimal(100)}
    set_premium(world.exchange, effective_from=as_day("05-19"), **terms)
    assert world.balance(buyer) == 1_000_000
    premium = set_premium(world.exchange, effective_from=as_day("05-18"), **terms)
    assert world.balance(buyer) == 997_500
    api.do("exchange", premium, "withdraw", **WHY)
    assert world.balance(buyer) == 1_000_000


def test_an_invoice_and_its_margin_follow(world):
    sold(world, product="AD")
    world.go_to("05-20")
    assert world.balance(world.member, Purse.HELD) == 720_000
    world.publish_price("ad2605", "05-15", 20000)
    assert (Invoice.objects.get().payment, world.balance(world.member, Purse.HELD)) == (1_200_000, 180_000)


def test_a_default_is_contested_and_stays_excused_at_a_new_price(portal, world):
    delivery, _buyer, _warrants = sold(world, funds=9_000_000, due=4)
    charge = Charge.objects.get()
    with pytest.raises(Refused, match="Only 2 warrants"):
        portal.do("owner", charge, "correct-default", count=3, **WHY)
    portal.do("other-member", portal.do("owner", charge, "correct-default", count=1, **WHY), "agree")
    world.publish_price("cu2605", "05-15", 81000)
    assert (world.charges(delivery), side(delivery, "C001").defaulted) == ({"delivery_default": 405_000}, 1)


def test_a_bonded_efp_follows_its_price_and_tax_rates(api, world):
    def set_rate(kind, rate):
        return set_tax_rate(
            world.exchange, product="CU", kind=kind, rate=Decimal(rate), effective_from=as_day("05-01")
        )

    rates = [set_rate(kind, 0) for kind in ("vat", "duty", "excise", "import_fees")]
    world.publish_price("cu2607", "05-08", 80000)
    settlement = settlement_of(completed(api, stock(world, bonded=True)))
    world.publish_price("cu2607", "05-08", 88000)
    assert api.read("owner", settlement)["corrected_payment"] == "2200000.00"
    set_rate("vat", 25)
    assert api.read("owner", settlement)["corrected_payment"] == "1760000.00"
    api.do("exchange", rates[1], "withdraw", **WHY)
    assert "could not be priced again" in world.notices(world.exchange)[-1]
    assert not Charge.objects.filter(state__in=Charge.OWING).exists()


def test_a_mistyped_agreed_price_is_corrected_by_the_exchange(portal, world):
    efp = completed(portal, stock(world), price="2000")
    portal.do("exchange", portal.do("owner", efp, "correct-price", price=20000, **WHY), "uphold", **WHY)
    assert portal.read("owner", settlement_of(efp))["corrected_payment"] == "500000.00"


def test_a_member_that_buys_cannot_take_back_its_clients_tender(portal, world):
    warrants = stock(world)
    statement = side(opened(world, C001=-5, M001=5), "C001")
    portal.do("owner", statement, "tender", warrants=numbers(warrants))
    with pytest.raises(Refused, match="R26"):
        portal.do("member", statement, "take-back")
    portal.do("exchange", portal.do("exchange", statement, "propose"), "commit")
    assert standing(warrants) == [("M001", "live", "")]


def test_a_gold_purchase_follows_its_price(api, world):
    efp = completed(api, stock(world, "AU"), price="80")
    api.do("exchange", efp, "correct-price", price=800, **WHY)
    assert (Purchase.objects.get().price, Invoice.objects.get().payment) == (800, 2_400_000)
