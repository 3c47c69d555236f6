import pytest

from exchange.ledger.models import Charge
from receipts.storage.models import Bill
from receipts.storage.unpaid import storage_unpaid
from tests.receipts.storage.test_bills import billed, interim, sell, tariff
from tests.support.bills import skip_to
from tests.support.channels import Refused
from tests.support.expiring import tasks
from tests.support.warrants import stock
from tests.support.world import as_day


def test_a_bill_at_a_mistyped_tariff_is_lowered_before_it_is_paid(world, portal):
    tariff(world, "5")
    warrants = stock(world, count=1)
    skip_to(world, "06-01")
    bill = Bill.objects.get()
    with pytest.raises(Refused, match="no less than was billed"):
        portal.do("owner", bill, "reprice")
    tariff(world, "0.5")
    portal.do("owner", bill, "reprice")
    portal.do("warehouse", bill, "record-payment", amount="262.50")
    assert (storage_unpaid(warrants, as_day("05-31")), tasks(bill)) == ([], [])
    skip_to(world, "07-01")
    assert billed() == [("C001", "05-31", 25 * 21 / 2), ("C001", "06-30", 25 * 30 / 2)]


def test_what_was_paid_on_it_is_owed_back(world, api):
    tariff(world, "1")
    stock(world, count=1)
    bill = interim(world, "05-12")
    api.do("warehouse", bill, "record-payment", amount=50)
    tariff(world, "0")
    api.do("warehouse", bill, "reprice")
    assert Charge.objects.get().outstanding == -50


def test_days_billed_ahead_by_mistake_go_with_the_warrant_once_released(world, portal):
    tariff(world, "1")
    warrants = stock(world, count=1)
    bill = interim(world, "05-31")
    portal.do("warehouse", portal.do("owner", bill, "release-days-ahead", reason="示例"), "agree")
    with pytest.raises(Refused, match="no days ahead"):
        portal.do("owner", bill, "release-days-ahead", reason="示例")
    sell(world, warrants)
    portal.do("owner", bill, "reprice")
    skip_to(world, "06-01")
    assert billed() == [("C001", "05-31", 25), ("C002", "05-31", 25 * 20)]


def test_the_task_follows_a_corrected_payment(world, api):
    tariff(world, "1")
    stock(world, count=1)
    bill = interim(world, "05-12")
    api.do("warehouse", bill, "record-payment", amount=50)
    assert tasks(bill) == []
    api.do(
        "owner", api.do("warehouse", Charge.objects.get(), "correct-payment", paid=0, reason="示例"), "agree"
    )
    assert tasks(bill) == [("owner", "05-12")]


def test_a_facility_that_never_records_a_payment_cannot_hold_the_goods(world, api):
    tariff(world, "1")
    warrants = stock(world, count=1)
    bill = interim(world, "05-20")
    asked = api.do("owner", bill, "correct-payment", paid=250, reason="示例")
    world.go_to("05-15")
    assert (storage_unpaid(warrants, as_day("05-20")), tasks(asked)) == (warrants, [("exchange", "05-21")])
    api.do("exchange", asked, "uphold", reason="示例")
    assert (storage_unpaid(warrants, as_day("05-20")), tasks(bill)) == ([], [])
