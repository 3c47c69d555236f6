"""Objections to goods bought in a delivery or an EFP. Everything is sold on 11 May."""

from decimal import Decimal

import pytest

from delivery.handover.checks import warrant_problems
from delivery.handover.pricing import Pricing
from delivery.handover.settling import draft_sales, settle
from disputes.sources.settlements import object_to_settlement
from portal.demo.cast import party_of
from portal.demo.stories.tariffs import publish_rates
from receipts.warrants import journal
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.disputes import file_with
from tests.support.warrants import stock
from tests.support.world import as_day


def sold(world, warrants, kind, month="2605", **terms):
    product = warrants[0].product
    sales = draft_sales(
        Pricing(product, world.exchange.day, Decimal(100)), [(party_of(world.owner2), warrants)]
    )
    return settle(
        world.exchange, world.depot, sales, kind=kind, contract=f"{product.lower()}{month}", **terms
    )[0]


def file(world, settlement, *warrants, **inputs):
    return file_with(object_to_settlement, world.owner2, settlement, warrants=warrants, **inputs)


@shows_each(
    "must_be_there, liable_after_expiry",
    {
        "CU 25": (False, False),
        "AL 25": (False, False),
        "ZN 23": (False, False),
        "PB 23": (False, False),
        "NI 23": (False, False),
        "SN 23": (False, False),
        "AO 29": (True, True),
        "AD 23": (True, True),
        "RB 26": (True, True),
        "WR 26": (True, True),
        "HC 27": (True, True),
        "SS 28": (False, True),
        "AG 25": (True, False),
        "BR 28": (True, True),
        "RU 25": (True, False),
        "SP 28": (True, False),
        "OP 28": (True, False),
    },
)
def test_a_buyer_objects_by_the_15th_of_the_next_month(world, product, must_be_there, liable_after_expiry):
    kept, gone = stock(world, product, 2, valid_through=None)
    [expiring] = stock(world, product, valid_through=as_day("05-20"))
    bought = sold(world, [kept, gone, expiring], "delivery")
    journal.move(world.exchange, [gone], "Left", None, **journal.CANCELLED)
    world.go_to("06-15", day_end=False)

    case = file(world, bought, expiring, goods_in_place=True)
    assert (case.respondent.code, case.decider.role) == ("C001", "exchange")
    assert ("still fully liable" in str(case.liability)) == liable_after_expiry
    if must_be_there:
        with pytest.raises(Refusal, match="must still be at the warehouse"):
            file(world, bought, kept)
        with pytest.raises(Refusal, match="the goods have left"):
            file(world, bought, gone, goods_in_place=True)
    else:
        assert file(world, bought, gone).state == "filed"
    with pytest.raises(Refusal, match="designated inspector"):
        file(world, bought, kept, goods_in_place=True, inspector=party_of(world.bank))
    assert file(world, bought, kept, goods_in_place=True, ground="quantity").liability is None

    world.go_to("06-16", day_end=False)
    with pytest.raises(Refusal, match="last day to object was 2026-06-15"):
        file(world, bought, kept, goods_in_place=True)


@shows("CU 25", "RB 26")
def test_a_15th_that_is_a_holiday_gives_way_to_the_next_working_day(world, product):
    bought = sold(world, stock(world, product, valid_through=None), "delivery", "2607")
    world.go_to("08-17", day_end=False)
    assert file(world, bought, goods_in_place=True).last_day.value == as_day("08-17")


@shows("AO 29", "AD 23", "RB 26", "WR 26", "HC 27", "SS 28", "BR 28")
def test_goods_must_be_valid_through_the_last_delivery_day(world, product):
    warrants = stock(world, product, valid_through=as_day("05-19"))
    assert not list(warrant_problems(warrants, product, as_day("05-19"), storage=False))
    [problem] = warrant_problems(warrants, product, as_day("05-20"), storage=False)
    assert "not valid through 2026-05-20" in str(problem.message)


@shows(
    *("CU 26", "AL 26", "ZN 24", "PB 24", "NI 24", "SN 24", "AO 25", "AD 24", "RB 23"),
    *("WR 23", "HC 24", "SS 25", "AG 26", "BR 23", "RU 26", "SP 23", "OP 23"),
)
def test_an_efp_buyer_has_25_days_if_the_exchange_settled_it(world, product):
    first, second, third = stock(world, product, 3, valid_through=None)
    bought, direct = sold(world, [first, second], "efp"), sold(world, [third], "efp", through_exchange=False)
    world.go_to("06-05", day_end=False)
    with pytest.raises(Refusal, match="settled through the exchange"):
        file(world, direct)
    with pytest.raises(Refusal, match="quality only"):
        file(world, bought, first, ground="quantity")
    assert file(world, bought, first).decider.role == "exchange"
    world.go_to("06-06", day_end=False)
    with pytest.raises(Refusal, match="last day to object was 2026-06-05"):
        file(world, bought, second)


@shows("FU 44")
def test_fuel_oil_from_an_efp_has_10_working_days_from_the_report(world):
    publish_rates(world, ["FU"])
    first, second = stock(world, "FU", 2)
    bought, direct = sold(world, [first], "efp"), sold(world, [second], "efp", through_exchange=False)
    world.go_to("05-27", day_end=False)
    with pytest.raises(Refusal, match="settled through the exchange"):
        file(world, direct, reported_on=as_day("05-13"))
    with pytest.raises(Refusal, match="last day to object was 2026-05-26"):
        file(world, bought, reported_on=as_day("05-12"))
    assert file(world, bought, reported_on=as_day("05-13")).decider.role == "exchange"
