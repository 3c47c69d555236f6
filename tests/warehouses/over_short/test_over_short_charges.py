from decimal import Decimal

import pytest

from exchange.ledger.models import Charge
from portal.demo.cast import party_of
from rulebook.errors import Refusal
from tests.support.world import START, as_day
from warehouses.over_short.services import cancel_over_short, settle_over_short
from warehouses.tariffs.services import set_premium


def settle(world, product, direction, standard, measured, **terms):
    return settle_over_short(
        world.warehouse,
        world.depot,
        product=product,
        owner=party_of(world.owner),
        facility=world.depot,
        direction=direction,
        warrant_quantity=Decimal(standard),
        measured=Decimal(measured),
        ended_on=START,
        **terms,
    )


def owed():
    rows = Charge.objects.filter(amount__gt=0)
    return {(charge.kind, charge.payer.role, charge.payee.role): charge.amount for charge in rows}


def test_fuel_oil_waits_for_its_price_and_follows_a_correction(world, api):
    settlement = settle(world, "FU", "in", 1000, 1010, report_on=as_day("05-12"))
    assert (owed(), api.read("owner", settlement)["state"]) == ({}, "unpriced")
    assert "fu2606 on 2026-05-08" in world.notices(world.exchange)[-1]
    world.publish_price("fu2606", "05-08", 3000)
    assert owed() == {("over_short", "warehouse", "owner"): 30000, ("loss", "owner", "warehouse"): 1800}
    assert {charge.due_on for charge in Charge.objects.all()} == {as_day("05-15")}
    assert api.list("exchange", "deadlines") == []
    world.publish_price("fu2606", "05-08", 3100)
    assert owed() == {("over_short", "warehouse", "owner"): 31000, ("loss", "owner", "warehouse"): 1860}


def test_a_corrected_weight_reverses_the_first_charge(world):
    world.publish_price("bu2605", "05-08", 3500)
    settle(world, "BU", "out", 1000, 1000)
    assert owed() == {("over_short", "owner", "warehouse"): 3500}
    settle(world, "BU", "out", 1000, 997)
    assert owed() == {("over_short", "warehouse", "owner"): 7000}


def test_gold_is_settled_with_the_exchange_on_the_day_given(world):
    world.publish_price("au2605", "05-06", "800.02")
    settle(world, "AU", "in", 3000, "2990.5", price_day=as_day("05-06"))
    assert owed() == {("over_short", "owner", "exchange"): Decimal("7600.19")}


def test_exact_goods_owe_nothing_and_goods_past_the_limit_are_refused(world):
    assert settle(world, "CU", "in", 25, 25) is None
    with pytest.raises(Refusal, match="over-short limit"):
        settle(world, "CU", "in", 25, "25.501")


def test_a_corrected_premium_prices_it_again_and_both_are_told(world, api):
    world.publish_price("fu2606", "05-08", 3000)
    settlement = settle(world, "FU", "in", 1000, 1010)
    premium = set_premium(
        world.exchange, product="FU", facility=world.depot, amount=Decimal(50), effective_from=as_day("05-01")
    )
    assert world.charges(settlement)["over_short"] == 30_500
    assert all("premium is 50" in world.notices(one)[-1] for one in (world.owner, world.warehouse))
    api.do("exchange", premium, "withdraw", reason="示例")
    assert world.charges(settlement)["over_short"] == 30_000


def test_a_movement_that_did_not_happen_is_not_charged_until_it_does(world):
    world.publish_price("fu2606", "05-08", 3000)
    settle(world, "FU", "in", 1000, 1010)
    cancel_over_short(world.exchange, world.depot)
    world.publish_price("fu2606", "05-08", 3100)
    assert owed() == {}
    assert world.charges(settle(world, "FU", "in", 1000, 1010)) == {"over_short": 31_000, "loss": 1860}
