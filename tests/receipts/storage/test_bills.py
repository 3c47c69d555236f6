from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge, Entry
from portal.demo.cast import party_of
from receipts.storage.models import Bill, Cover
from receipts.storage.monthly import raise_monthly_bills
from receipts.storage.services import raise_interim_bill, record_bill_payment
from receipts.storage.unpaid import storage_unpaid
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from tests.support.channels import Refused
from tests.support.warrants import numbers, stock
from tests.support.world import as_day
from toolkit.actors import SYSTEM
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.services import set_tariff


def tariff(world, rate, since="05-01", product="CU", kind="storage", **terms):
    terms |= {"product": product, "kind": kind, "effective_from": as_day(since)}
    return set_tariff(world.exchange, rate=Decimal(rate), **terms)


def change(world, warrants, **changes):
    journal.move(world.exchange, lock_warrants(world.exchange, warrants), "Changed", None, **changes)


def sell(world, warrants):
    change(world, warrants, holder_id=world.owner2.party_id)


def interim(world, through, **terms):
    terms |= {"holder": party_of(world.owner), "facility": world.depot, "through": as_day(through)}
    return raise_interim_bill(world.owner, **terms)


def billed():
    """Each bill's holder, last day and amount, oldest first."""
    return [
        (
            bill.holder.code,
            f"{bill.through:%m-%d}",
            sum(c.amount if c.payer == bill.holder else -c.amount for c in bill.charges),
        )
        for bill in Bill.objects.order_by("through", "holder__code", "pk")
    ]


def test_a_monthly_bill_shows_storage_and_fees_and_is_paid_in_parts(world, portal):
    tariff(world, "0.5")
    tariff(world, "18", kind="inbound")
    tariff(world, "0.6", "05-21", facility=world.depot)
    warrants = stock(world, count=2)
    terms = {
        "facility": world.depot,
        "product": "CU",
        "payer": party_of(world.owner),
        "quantity": Decimal(50),
    }
    charge_fee(world.warehouse, warrants[0], "inbound", **terms)
    world.go_to("05-25")
    sell(world, warrants[:1])
    world.go_to("06-01")

    assert billed() == [("C001", "05-31", 250 + 150 + 90 + 900), ("C002", "05-31", 90)]
    (row,) = portal.list("owner", "bills")
    path = f"bills/{row['number']}"
    lines = portal.read("owner", path)["storage"]
    assert [(line["first"][5:], line["days"], line["quantity"], line["rate"]) for line in lines] == [
        ("05-11", 10, "50", "0.5"),
        ("05-21", 5, "50", "0.6"),
        ("05-26", 6, "25", "0.6"),
    ]
    assert "is due by 2026-06-15" in world.notices(world.owner)[-1]
    with pytest.raises(Refused):
        portal.do("owner", path, "record-payment", amount="1")
    with pytest.raises(Refused, match=r"Only 1,390\.00"):
        portal.do("warehouse", path, "record-payment", amount="1390.01")
    portal.do("warehouse", path, "record-payment", amount="1000")
    assert portal.read("owner", path)["outstanding"] == "390.00"
    portal.do("warehouse", path, "record-payment", amount="390")
    assert [row["holder"] for row in portal.list("warehouse", "bills", state="unpaid")] == ["C002"]
    assert portal.list("factory", "bills") == []

    world.go_to("06-16")
    assert world.notices(world.owner2)[-1].endswith("missed 2026-06-15: Pay the bill")
    assert "This bill was due by 2026-06-15." in world.notices(world.warehouse)
    assert "This bill was due by 2026-06-15." not in world.notices(world.owner)


def test_spot_goods_run_on_and_a_moved_in_warrant_starts_on_entry(world):
    tariff(world, "1", "01-01")
    old = stock(world, issued_on=date(2026, 1, 5), valid_through=date(2026, 3, 1))
    world.go_to("05-20")
    assert lock_warrants(world.exchange, old)[0].state == "spot"
    change(world, old, **journal.CANCELLED)
    world.go_to("07-01")
    assert billed() == [("C001", "05-31", 250)]


def test_a_factory_charges_others_but_not_itself(world):
    tariff(world, "0.1", product="RB")
    warrants = stock(world, "RB", 2, facility=world.mill, holder=world.factory)
    world.go_to("05-21")
    sell(world, warrants[:1])
    world.go_to("06-01")
    assert billed() == [("C002", "05-31", 300)]
    assert Charge.objects.get().payee == party_of(world.factory)


def test_the_exchange_collects_golds_storage_for_the_vault_until_it_turns_to_spot(world, api):
    tariff(world, "0.002", product="AU")
    gold = stock(world, "AU")
    world.go_to("05-20")
    change(world, gold, state="spot")
    world.go_to("06-01")
    exchange = party_of(world.exchange).code
    charges = Charge.objects.order_by("pk")
    assert [(c.payer.code, c.payee.code, c.amount) for c in charges] == [
        ("C001", exchange, 60),
        (exchange, "W001", 60),
    ]
    assert charges[0].working.citation.articles == (20,)
    with pytest.raises(Refused, match="left for you to collect"):
        api.do("warehouse", Bill.objects.get(), "record-payment", amount="60")


@pytest.mark.parametrize("nightly", [True, False])
def test_back_dating_and_interim_bills_give_the_same_journal_however_late_the_day_end(world, nightly):
    tariff(world, "1")
    warrants = stock(world)
    world.go_to("06-02", day_end=nightly)
    tariff(world, "0.2", "05-22")
    interim(world, "06-04")
    sell(world, warrants)
    world.go_to("07-01")
    assert sorted(
        (f"{e.day:%m-%d}", str(e.source.participant.code), e.amount)
        for e in Entry.objects.filter(effect="charge")
    ) == [("05-31", "C001", 525), ("06-02", "C001", 20), ("06-30", "C002", 130), ("06-30", "W001", 200)]
    raise_monthly_bills(SYSTEM.at_end_of(date(2026, 6, 30)))
    assert Bill.objects.count() == 4


def test_a_tariff_set_months_late_reaches_back(world):
    stock(world)
    world.go_to("07-10")
    tariff(world, "1")
    world.go_to("08-01")
    assert billed() == [("C001", "07-31", 25 * (21 + 30 + 31))]


def test_days_billed_ahead_are_never_charged_again(world, portal):
    tariff(world, "1")
    warrants = stock(world, count=2)
    world.go_to("05-29")
    inputs = {"holder": "C001", "facility": "DEPOT", "through": "2026-06-02"}
    portal.do("owner", "bills", "new", **inputs, warrants=numbers(warrants[:1]))
    with pytest.raises(Refused, match="No storage is left"):
        portal.do("warehouse", "bills", "new", **inputs, warrants=numbers(warrants[:1]))
    sell(world, warrants)
    world.go_to("07-01")
    assert billed() == [("C002", "05-31", 50), ("C001", "06-02", 25 * (23 + 19)), ("C002", "06-30", 25 * 58)]


def test_days_paid_ahead_come_back_if_the_goods_leave(world):
    tariff(world, "1")
    warrants = stock(world)
    interim(world, "05-15")
    change(world, warrants, **journal.CANCELLED)
    world.go_to("06-01")
    assert billed() == [("C001", "05-15", 125), ("C001", "05-31", -100)]


@pytest.mark.parametrize(
    ("user", "through", "message"),
    [
        ("owner2", "05-12", "Only the holder"),
        ("factory", "05-12", "Only the holder"),
        ("owner", "06-01", "20 days"),
    ],
)
def test_a_bad_interim_bill_writes_nothing(world, api, user, through, message):
    tariff(world, "1")
    stock(world)
    with pytest.raises(Refused, match=message):
        api.do(user, "bills", "new", holder="C001", facility="DEPOT", through=as_day(through))
    assert not Cover.objects.exists()


def test_storage_is_unpaid_until_billed_and_paid_through_the_day(world, django_assert_max_num_queries):
    warrants = stock(world, count=30)
    day = as_day("05-19")
    assert storage_unpaid(warrants, day) == []
    tariff(world, "1")
    assert storage_unpaid(warrants, day) == warrants
    bill = interim(world, day, warrants=warrants[:10])
    assert storage_unpaid(warrants, day) == warrants
    record_bill_payment(world.warehouse, bill, amount=Decimal(25 * (10 * 9 + 20)))
    world.go_to("05-18")
    with django_assert_max_num_queries(10):
        assert storage_unpaid(warrants, day) == warrants[10:]
    assert storage_unpaid(warrants, as_day("05-20")) == warrants


def test_each_sees_only_its_own_accrual(world, api, pages):
    tariff(world, "1")
    stock(world)
    stock(world, count=2, holder=world.owner2)
    world.go_to("05-14")
    seen = {user: api.read(user, "storage/DEPOT")["accrued"] for user in ("owner", "member", "warehouse")}
    assert seen == {"owner": "100.00", "member": "300.00", "warehouse": "300.00"}
    assert api.list("bank", "storage") == []
    assert "示例乙" not in pages.text("owner", "storage/DEPOT")
    assert "示例乙" in pages.text("exchange", "storage/DEPOT")


def test_more_warrants_take_no_more_queries(world):
    tariff(world, "1")
    counts = []
    for last_day, count in (("05-31", 1), ("06-30", 1), ("07-31", 200)):
        stock(world, count=count)
        with CaptureQueriesContext(connection) as queries:
            raise_monthly_bills(SYSTEM.at_end_of(as_day(last_day)))
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_a_bill_is_in_its_holders_worklist_until_it_is_paid(world, api):
    def to_pay():
        rows = Deadline.objects.filter(subject_type="receipts.bill").order_by("due")
        return [(row.party.code, f"{row.due:%m-%d}") for row in rows]

    tariff(world, "0.5")
    stock(world)
    early = interim(world, "05-20")
    assert to_pay() == [("C001", "05-20")]
    world.go_to("06-01")
    assert to_pay() == [("C001", "05-20"), ("C001", "06-15")]
    record_bill_payment(world.warehouse, early, amount=Decimal(100))
    assert len(to_pay()) == 2
    record_bill_payment(world.warehouse, early, amount=Decimal(25))
    assert to_pay() == [("C001", "06-15")]
    charge = Bill.objects.get(kind="monthly").charges.get()
    api.do("warehouse", charge, "record-payment", amount=charge.amount)
    assert to_pay() == []
