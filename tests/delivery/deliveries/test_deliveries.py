from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from delivery.deliveries.committing import commit, propose
from delivery.deliveries.models import Delivery
from delivery.deliveries.prices import publish_price
from delivery.deliveries.tendering import tender
from delivery.handover.models import Settlement
from exchange.ledger.models import Charge
from exchange.ledger.reserves import pay_in
from portal.demo.cast import party_of
from portal.demo.stories.deliveries import open_from
from portal.demo.stories.tariffs import publish_rates
from receipts.gold.models import Purchase
from receipts.storage.services import raise_interim_bill, record_bill_payment
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.warrants import numbers, standing, stock
from warehouses.tariffs.services import set_premium, set_tax_rate

# The May contracts last trade on Friday the 15th, and are delivered on the 18th and 19th.


def opened(world, contract="cu2605", price=80000, day="05-18", **lots):
    world.go_to(day, day_end=False)
    delivery = open_from(world.exchange, Contract.parse(contract), lots or {"C001": -10, "C002": 10})
    if price:
        publish_price(world.exchange, delivery, price=Decimal(price), notice="示例")
    return delivery


def side(delivery, code):
    return delivery.statements.get(party__code=code)


def finish(world, delivery, warrants):
    if warrants:
        tender(world.owner, side(delivery, "C001"), warrants=warrants)
    commit(world.exchange, propose(world.exchange, delivery).subject)


def fund(world, actor, amount):
    pay_in(world.exchange, participant=party_of(actor), amount=Decimal(amount), reference="示例")


def charged():
    return sorted(Charge.objects.values_list("payer__code", "payee__role", "amount"))


def test_warrants_and_money_change_hands(portal, world):
    buyer = world.stranger("member")
    fund(world, buyer, 5_000_000)
    set_premium(
        world.exchange,
        product="CU",
        brand="示例牌",
        amount=Decimal(110),
        effective_from=date(2026, 5, 11),
        reference="示例",
    )
    warrants = stock(world, count=2)
    delivery = opened(world, price=None, **{"C001": -10, "X-MEMBER": 10})
    world.publish_price("cu2605", "05-15", 80000)
    assert "To do by 2026-05-18: Tender warrants for delivery" in world.notices(world.owner)
    portal.do("owner", side(delivery, "C001"), "tender", warrants=numbers(warrants))
    portal.do("other-member", side(delivery, "X-MEMBER"), "prefer", first="DEPOT")
    proposal = portal.do("exchange", delivery, "propose")
    assert portal.read("exchange", proposal)["sales"][0]["payment"] == "4005500.00"
    assert standing(warrants) == [("C001", "live", "delivery")] * 2
    portal.do("exchange", proposal, "commit")
    assert standing(warrants) == [("X-MEMBER", "live", "")] * 2
    assert (world.balance(buyer), world.balance(world.member)) == (994_500, 54_005_500)
    statement = portal.read("owner", side(delivery, "C001"))
    assert (statement["state"], statement["payment"]) == ("completed", "4005500.00")
    assert len(portal.list("owner", "delivery-statements")) == len(portal.list("owner", "settlements")) == 1
    for slug in ("deliveries", "delivery-statements", "settlements", "allocations"):
        assert portal.list("owner2", slug) == []
    assert portal.list("owner", "allocations") == []
    with pytest.raises(Refused):
        portal.do("exchange", proposal, "commit")


def test_opening_says_who_is_off(api, world):
    with pytest.raises(Refused, match="trades through 2026-05-15"):
        api.do("exchange", "deliveries", "new", contract="cu2605")
    with pytest.raises(Refusal, match=r"7 lots long \(C002 7\) and 10 short"):
        opened(world, C001=-10, C002=7)
    with pytest.raises(Refused, match="No open positions in al2605"):
        api.do("exchange", "deliveries", "new", contract="AL2605")
    assert not Delivery.objects.exists()
    opened(world)
    with pytest.raises(Refused, match="already has a delivery"):
        api.do("exchange", "deliveries", "new", contract="cu2605")


def test_only_deliverable_warrants_can_be_tendered(api, world):
    fresh = {"certified_on": date(2026, 5, 1)}
    good = stock(world, "RU", 3, **fresh)
    refused = {
        "not valid through 2026-05-19": stock(world, "RU", valid_through=date(2026, 5, 18), **fresh),
        "re-inspection": stock(world, "RU", certified_on=date(2026, 1, 5)),
        "not RU": stock(world),
        "not held by": stock(world, "RU", holder=world.owner2, **fresh),
        "at most 2": good,
        "already under a claim": good[:1],
    }
    seller = side(opened(world, "ru2605", C001=-3, C002=3), "C001")
    api.do("member", seller, "tender", warrants=numbers(good[:1]))
    for why, warrants in refused.items():
        with pytest.raises(Refused, match=why):
            api.do("member", seller, "tender", warrants=numbers(warrants))
    with pytest.raises(Refused):
        api.do("exchange", seller, "take-back")
    world.go_to("05-20", day_end=False)
    with pytest.raises(Refused, match="ended on 2026-05-19"):
        api.do("owner", seller, "tender", warrants=numbers(good[1:]))


def test_storage_must_be_billed_and_paid_first(world):
    publish_rates(world, ["CU"])
    warrants = stock(world, count=2)
    seller = side(opened(world), "C001")
    with pytest.raises(Refusal, match="interim bill"):
        tender(world.owner, seller, warrants=warrants)
    bill = raise_interim_bill(
        world.owner, holder=seller.party, facility=world.depot, through=date(2026, 5, 19)
    )
    record_bill_payment(world.warehouse, bill, amount=Decimal(225))
    tender(world.owner, seller, warrants=warrants)
    assert seller.tendered == 2


def test_a_changed_allocation_is_not_committed_and_cancelling_frees_the_warrants(api, world):
    warrants = stock(world, count=3)
    delivery = opened(world)
    seller = side(delivery, "C001")
    tender(world.owner, seller, warrants=warrants[:2])
    proposal = api.do("exchange", delivery, "propose")
    api.do("owner", seller, "take-back", warrants=numbers(warrants[:1]))
    tender(world.owner, seller, warrants=warrants[2:])
    with pytest.raises(Refused, match="has changed"):
        api.do("exchange", proposal, "commit")
    api.do("exchange", delivery, "cancel", reason="示例")
    assert standing(warrants) == [("C001", "live", "")] * 3
    assert opened(world) != delivery


def test_a_seller_defaults_only_from_the_last_delivery_day(world):
    delivery = opened(world)
    with pytest.raises(Refusal, match="Nobody is in default before"):
        finish(world, delivery, stock(world))
    world.go_to("05-19", day_end=False)
    finish(world, delivery, [])
    assert charged() == [("C001", "owner", 400_000)]
    assert [side(delivery, code).state for code in ("C001", "C002")] == ["defaulted", "completed"]


def test_buyers_under_one_member_share_its_reserve_in_order_of_intention(api, world):
    warrants = stock(world, count=26)
    delivery = opened(world, day="05-19", C001=-130, C002=65, M001=65)
    api.do("member", side(delivery, "M001"), "prefer", first="DEPOT")
    finish(world, delivery, warrants)
    assert [side(delivery, code).delivered for code in ("M001", "C002")] == [13, 12]
    assert charged() == [("C002", "owner", 400_000)]
    assert standing(warrants).count(("C001", "live", "")) == 1


def test_both_sides_in_default_are_each_fined(world):
    world.stranger("member")
    finish(world, opened(world, day="05-19", **{"C001": -5, "X-MEMBER": 5}), [])
    assert charged() == [("C001", "exchange", 100_000), ("X-MEMBER", "exchange", 100_000)]


def test_a_gap_in_the_prices_is_named_until_a_price_is_published(api, world):
    delivery = opened(world, "ru2605", price=None)
    with pytest.raises(Refused, match="no settlement price for 2026-05-15"):
        api.do("exchange", delivery, "propose")
    api.do("exchange", delivery, "publish-price", price="15000", notice="示例")
    assert api.read("owner", delivery)["price"]["value"].startswith("15000")


def test_bonded_copper_is_paid_for_net_of_taxes(world):
    for kind, rate in (("vat", 13), ("duty", 2), ("excise", 0), ("import_fees", 100)):
        set_tax_rate(
            world.exchange,
            product="CU",
            kind=kind,
            rate=Decimal(rate),
            effective_from=date(2026, 5, 11),
            reference="示例",
        )
    finish(world, opened(world), stock(world) + stock(world, bonded=True))
    assert dict(Settlement.objects.values_list("bonded", "price")) == {
        False: 80000,
        True: Decimal("69321.53"),
    }


def test_gold_is_paid_for_at_standard_weight_and_recorded_as_bought(world):
    finish(world, opened(world, "au2605", 800, C001=-3, C002=3), stock(world, "AU", weight="3011.2"))
    assert Settlement.objects.get().payment == 2_400_000
    assert list(Purchase.objects.values_list("buyer__code", "quantity", "price")) == [("C002", 3000, 800)]


def test_a_thousand_warrants_cost_about_the_queries_of_one(world):
    fund(world, world.member, 10**9)
    counts = []
    for product, count in (("ZN", 1), ("PB", 1000)):
        delivery = opened(world, f"{product}2605", 20000, C001=-5 * count, C002=5 * count)
        warrants = stock(world, product, count)
        with CaptureQueriesContext(connection) as queries:
            finish(world, delivery, warrants)
        # SQLite takes the journal's lines in batches.
        counts.append(sum('INTO "receipts_movement"' not in query["sql"] for query in queries))
    assert counts[1] <= counts[0] + 3


def test_fuel_oil_carries_no_premium(world):
    terms = {"effective_from": date(2026, 5, 11), "reference": "示例"}
    set_premium(world.exchange, product="FU", facility=world.depot, amount=Decimal(50), **terms)
    finish(world, opened(world, "fu2605", 3000, C001=-1, C002=1), stock(world, "FU"))
    assert list(Settlement.objects.values_list("bonded", "payment")) == [(True, 30_000)]
