from decimal import Decimal

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext

from exchange.ledger.models import Charge
from portal.demo import goods, outbound, trucks
from portal.demo.cast import party_of
from receipts.gold.shipping import give_notice
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from tests.support.arrivals import approved, arrived
from tests.support.bills import lines_billed, skip_to, tariff
from tests.support.warrants import stock
from tests.support.world import as_day
from warehouses.intake.services import void
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece
from warehouses.tariffs.services import withdraw_tariff


def committed(world, product="CU"):
    arrival = arrived(world, product, goods.weight_of(product, 1))
    goods.preview(world, arrival, 1)
    commit_list(world.warehouse, arrival)
    return arrival


def issued(world, arrival):
    issue = apply_for_warrants(world.warehouse, arrival)
    steps.approve(world.exchange, issue)
    steps.issue_warrants(world.warehouse, issue)
    return issue


def loose(world, weights, came="05-11", **fields):
    terms = {"product": "CU", "facility": world.depot, "owner": party_of(world.owner), "standing": "loose"}
    first = Piece.objects.count()
    return Piece.objects.bulk_create(
        Piece(number=f"L{number}", weight=Decimal(weight), stocked_on=as_day(came), **terms | fields)
        for number, weight in enumerate(weights, first)
    )


def test_no_day_is_paid_both_loose_and_under_a_warrant(world):
    tariff(world, "storage", "0.5")
    tariff(world, "loose_storage", "0.3")
    arrival = committed(world)
    goods.clear(world, arrival)
    skip_to(world, "05-14")
    issue = issued(world, arrival)
    skip_to(world, "05-16")
    steps.decline(world.owner, issue, reason="示例")
    skip_to(world, "05-20")
    steps.accept(world.owner, issued(world, arrival))
    skip_to(world, "06-01")
    assert lines_billed("05-31") == [
        ("", "05-14", "05-16", "25"),
        ("", "05-20", "05-31", "25"),
        ("loose", "05-11", "05-13", "25.06"),
        ("loose", "05-17", "05-19", "25.06"),
    ]
    assert Charge.objects.get().amount == Decimal("232.61")


@pytest.mark.parametrize("loads", [(12,), (7, 1, 4)])
def test_leftovers_go_on_paying_however_the_goods_were_loaded(world, loads):
    tariff(world, "loose_storage", "0.333")
    declaration, numbers = approved(world), iter(range(1, 13))
    for load in loads:
        trucks.truck_in(world, declaration, [next(numbers) for _ in range(load)])
    skip_to(world, "05-14")
    trucks.make_warrants(world, declaration)
    skip_to(world, "06-01")
    assert lines_billed("05-31") == [
        ("loose", "05-11", "05-13", "30.072"),
        ("loose", "05-14", "05-31", "5.012"),
    ]
    assert Charge.objects.get().amount == Decimal("60.08")


def test_a_row_split_after_a_declined_issue_is_not_paid_for_twice(world):
    tariff(world, "loose_storage", "0.3")
    arrival = committed(world)
    goods.clear(world, arrival)
    issue = issued(world, arrival)
    skip_to(world, "05-16")
    steps.decline(world.owner, issue, reason="示例")
    Piece.objects.filter(pk=arrival.pieces.first().pk).update(weight=F("weight") - 1_000_000)
    loose(world, [1])
    skip_to(world, "06-01")
    assert lines_billed("05-31") == [("loose", "05-17", "05-31", "25.06")]


def test_tank_goods_pay_until_their_warrants_are_issued(world):
    tariff(world, "loose_storage", "1", "BU")
    declaration = goods.declare(world, "BU", Decimal(2000))
    goods.declarations.approve(world.exchange, declaration)
    skip_to(world, "05-15")
    void(world.warehouse, goods.arrive(world, declaration, Decimal(500)), reason="示例")
    declaration.refresh_from_db()
    arrival = goods.arrive(world, declaration, Decimal("200.5"))
    skip_to(world, "05-19")
    goods.make_warrants(world, arrival, 20)
    skip_to(world, "06-01")
    assert lines_billed("05-31") == [("loose", "05-15", "05-18", "200.5")]


def test_the_vault_collects_for_loose_gold_and_traded_bars_keep_their_days(world):
    tariff(world, "loose_storage", "0.002", "AU")
    arrival = committed(world, "AU")
    goods.clear(world, arrival)
    skip_to(world, "05-13")
    issue = issued(world, arrival)
    steps.accept(world.owner, issue)
    skip_to(world, "05-20")
    leaving, _password = outbound.apply(stock(world, "AU", pieces=1, holder=world.owner2), world.owner2)
    terms = {"vault": world.depot, "shipping_day": as_day("05-21"), "bars_of": list(issue.warrants.all())}
    give_notice(world.exchange, leaving, **terms)
    skip_to(world, "06-01")
    assert [line[:3] for line in lines_billed("05-31")] == [("loose", "05-11", "05-12")]
    assert Charge.objects.get(kind="storage_fee").payee == party_of(world.warehouse)


def test_loose_goods_show_as_they_accrue_and_are_never_billed_ahead(world, portal):
    arrival = committed(world)
    loose(world, ["1.001"], standing="undeliverable", in_stock=False, left_on=as_day("05-12"))
    skip_to(world, "05-14")
    assert portal.read("owner", "storage/DEPOT")["lines"] == []
    tariff(world, "loose_storage", "0.333")
    accrual = portal.read("owner", "storage/DEPOT")
    assert (accrual["accrued"], accrual["warning"]) == ("34.05", None)
    bill = portal.do("owner", "bills", "new", holder="C001", facility="DEPOT", through="2026-05-20")
    assert [(row["basis"], row["days"], row["amount"]) for row in portal.read("owner", bill)["storage"]] == [
        ("Loose goods", 2, "17.356626"),
        ("Loose goods", 2, "16.68996"),
    ]
    assert portal.read("owner", bill)["amount"] == "34.05"
    void(world.warehouse, arrival, reason="示例")
    skip_to(world, "06-01")
    assert lines_billed("05-31") == [("loose", "05-11", "05-14", "-25.06")]


def test_a_correction_months_later_reaches_the_day_of_arrival(world):
    rate = tariff(world, "loose_storage", "1")
    [piece] = loose(world, [2], in_stock=False, left_on=as_day("05-20"))
    skip_to(world, "09-10")
    Piece.objects.filter(pk=piece.pk).update(weight=Decimal("2.5"))
    skip_to(world, "10-10")
    withdraw_tariff(world.exchange, rate, reason="示例")
    skip_to(world, "11-01")
    assert [lines_billed(day) for day in ("05-31", "09-30", "10-31")] == [
        [("loose", "05-11", "05-20", quantity)] for quantity in ("2", "0.5", "-2.5")
    ]


def test_more_pieces_take_no_more_queries_and_no_tariff_reads_none(world):
    def month(next_first, pieces):
        loose(world, ["0.001"] * pieces)
        with CaptureQueriesContext(connection) as queries:
            skip_to(world, next_first)
        return [query["sql"] for query in queries]

    assert not any(Piece._meta.db_table in sql for sql in month("06-01", 1))
    tariff(world, "loose_storage", "1")
    month("07-01", 1)
    assert len(month("08-01", 1)) == len(month("09-01", 500))
