from decimal import Decimal

import pytest
from django.db.models import Sum

from portal.demo import outbound
from portal.demo.cast import party_of
from portal.demo.stories.tariffs import publish_rates
from receipts.gold.models import Purchase
from receipts.storage.holdings import holdings
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.outbound import ID, apply, money, new_password, pass_the_gate, record_of
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day
from warehouses.facilities.services import add_facility, set_capacity
from warehouses.pieces.models import Piece


def apply_for_gold(portal, warrants, **inputs):
    return apply(portal, warrants, "gold", **{"region": "上海"} | inputs)


def notice(portal, path, day="2026-05-11", vault="DEPOT", **inputs):
    portal.do("exchange", path, "give-notice", vault=vault, shipping_day=day, **inputs)


def buy(portal, day, quantity, price):
    terms = {"delivered_on": day, "quantity": quantity, "price": price, "reference": day}
    return portal.do("exchange", "gold-purchases", "new", buyer="C001", **terms)


def south_vault(world):
    south = add_facility(
        world.exchange, operator=party_of(world.warehouse), code="S", name="示例南库", region="深圳"
    )
    set_capacity(
        world.exchange, south, product="AU", effective_from=world.exchange.day, approved=Decimal(90000)
    )
    return south


def test_other_bars_are_picked_and_every_vault_still_balances(world, portal):
    publish_rates(world, ["AU"])
    world.publish_price("au2605", "05-08", 800)
    south = south_vault(world)
    [own] = stock(world, "AU", pieces=3, weight="2999.7")
    [theirs] = stock(world, "AU", pieces=1, weight="3010", holder=world.owner2, facility=south, brand="南牌")
    path = apply_for_gold(portal, [own], region="深圳")
    with pytest.raises(Refused, match="not gold at 示例南库"):
        notice(portal, path, vault="S", bars_of=numbers([own]))
    notice(portal, path, vault="S")

    assert standing([own, theirs], "holder__code", "facility__code", "weight", "brand") == [
        ("C001", "S", 3010, "南牌"),
        ("C002", "DEPOT", Decimal("2999.7"), "示例牌"),
    ]
    assert money(world, path) == {
        "over_short": ("owner", "exchange", "8000.00"),
        "transport_fee": ("owner", "exchange", "120.00"),
    }
    assert theirs.number not in str(portal.read("owner", path))
    assert "other bars" in world.notices(world.owner2)[-1]
    with pytest.raises(Refused, match="shipping notice has been given"):
        portal.do("owner", path, "withdraw")
    pass_the_gate(portal, world, path)
    with pytest.raises(Refused, match=r"at most 0\.1"):
        portal.do("warehouse", path, "release", weight="3009.8")
    portal.do("warehouse", path, "release", weight="3009.8", objection="示例异议")

    shelves = Piece.objects.filter(in_stock=True).values_list("facility").annotate(Sum("weight"))
    books = Warrant.objects.filter(state="live").values_list("facility").annotate(Sum("weight"))
    assert list(shelves) == list(books) == [(world.depot.pk, Decimal("2999.7"))]
    assert record_of(path).weight == 3010


def test_bars_under_a_claim_are_not_picked(world, api):
    mine, theirs = stock(world, "AU", pieces=1), stock(world, "AU", pieces=1, holder=world.owner2)
    apply_for_gold(api, theirs, user="owner2")
    with pytest.raises(Refused, match="The exchange picks"):
        apply(api, mine)
    with pytest.raises(Refusal, match="collected at the vault"):
        outbound.apply(mine, world.owner, method="shipment", ship_to="示例路")
    with pytest.raises(Refused, match="already under a claim"):
        notice(api, apply_for_gold(api, mine), bars_of=numbers(theirs))


@pytest.mark.parametrize("day_end", [True, False])
def test_uncollected_gold_turns_to_spot(world, api, day_end):
    warrants = stock(world, "AU", pieces=1)
    path = apply_for_gold(api, warrants)
    for day in ("2026-05-19", "2026-05-16", "2026-05-08"):
        with pytest.raises(Refused, match="from 2026-05-11 through 2026-05-18"):
            notice(api, path, day)
    notice(api, path, "2026-05-15")
    gate = {"password": new_password(world, path), "collector_id": ID}
    with pytest.raises(Refused, match="The shipping day is 2026-05-15"):
        api.do("warehouse", path, "check-collector", **gate)
    world.go_to("05-19", day_end=day_end)
    assert "check-collector" in api.read("warehouse", path)["actions"]
    world.go_to("05-20", day_end=day_end)
    with pytest.raises(Refused, match="turned to spot"):
        api.do("warehouse", path, "check-collector", **gate)
    assert Piece.objects.get().in_stock

    api.do("warehouse", path, "hand-over-spot", **gate)
    last = warrants[0].movements.latest("sequence")
    assert (last.state, str(last.day), Piece.objects.get().in_stock) == ("cancelled", "2026-05-19", False)


def test_the_invoice_takes_the_latest_purchases_first(world, portal):
    publish_rates(world, ["AU"])
    buy(portal, "2026-04-16", 3000, 790)
    earlier = buy(portal, "2026-03-17", 6000, 700)
    for quantity, message in ((3000, "already recorded"), (1000, "multiple of 3000")):
        with pytest.raises(Refused, match=message):
            buy(portal, "2026-03-17", quantity, 700)
    path = apply_for_gold(portal, stock(world, "AU", 2, pieces=1, weight="3005"))
    notice(portal, path)
    pass_the_gate(portal, world, path)
    portal.do("warehouse", path, "release", weight="6010.2")
    with pytest.raises(Refused, match="waits for its price"):
        portal.do("exchange", path, "invoice")
    world.publish_price("au2605", "05-08", 800)
    invoice = portal.do("exchange", path, "invoice")
    assert portal.do("exchange", path, "invoice") == invoice

    # (3,000 × 790 + 3,000 × 700 + 10 × 800) ÷ 6,010 ÷ 1.13
    shown = portal.read("owner", invoice)
    assert [shown[name]["value"] for name in ("unit_price", "amount", "tax")] == [
        "659.373021",
        "3962831.86",
        "515168.14",
    ]
    assert list(Purchase.objects.order_by("pk").values_list("remaining", flat=True)) == [0, 3000]
    assert portal.list("warehouse", "gold-invoices") == portal.list("owner2", "gold-purchases") == []
    with pytest.raises(Refused, match="already been taken out"):
        portal.do("exchange", earlier, "void", reason="示例")

    world.publish_price("au2605", "05-08", 913)
    assert portal.read("owner", invoice)["amount"]["value"] == "3963831.86"
    assert any("worked out again" in text for text in world.notices(world.owner))


def test_gold_sold_on_uses_up_the_latest_purchases(world, api):
    buy(api, "2026-03-17", 6000, 700)
    buy(api, "2026-04-16", 3000, 790)
    for warrants in (stock(world, "AU", 2, pieces=1), stock(world, "CU")):
        transfer = api.do("owner", "transfers", "new", warrants=numbers(warrants), buyer="C002")
        for user, step in (("owner2", "accept"), ("warehouse", "approve"), ("owner", "release")):
            api.do(user, transfer, step)
    assert list(Purchase.objects.order_by("pk").values_list("remaining", flat=True)) == [3000, 0]


def test_past_storage_stays_with_the_old_vault_when_bars_are_traded(world, api):
    south = south_vault(world)
    [own] = stock(world, "AU", pieces=1)
    [theirs] = stock(world, "AU", pieces=1, holder=world.owner2, facility=south)
    world.go_to("05-14")
    notice(api, apply_for_gold(api, [own], region="深圳"), "2026-05-15", vault="S")
    held = holdings(Warrant.objects.all(), as_day("05-01"), as_day("05-15"))
    assert [(one.warrant_id, one.facility_id, one.first.day, one.last.day) for one in held] == [
        (own.pk, world.depot.pk, 11, 14),
        (own.pk, south.pk, 15, 15),
        (theirs.pk, south.pk, 11, 14),
        (theirs.pk, world.depot.pk, 15, 15),
    ]


def test_only_gold_bought_through_delivery_is_invoiced(world, api):
    publish_rates(world, ["AU"])
    world.publish_price("au2605", "05-08", 800)
    path = apply_for_gold(api, stock(world, "AU", 2, pieces=1, weight="2990"))
    notice(api, path)
    pass_the_gate(api, world, path)
    api.do("warehouse", path, "release", weight="5980")
    with pytest.raises(Refused, match="No purchase through delivery"):
        api.do("exchange", path, "invoice")
    buy(api, "2026-04-16", 3000, 800)
    shown = api.read("owner", api.do("exchange", path, "invoice"))
    assert (shown["quantity"], shown["unit_price"]["value"]) == ("2990", "707.964602")
