import pytest

from receipts.storage.models import Bill
from receipts.storage.monthly import raise_monthly_bills
from tests.support.bills import skip_to, tariff
from tests.support.channels import Refused
from tests.support.warrants import stock
from tests.support.world import as_day
from toolkit.actors import SYSTEM

INTERIM = {"holder": "C001", "facility": "DEPOT", "through": "2026-05-15"}


def test_an_interim_bill_and_the_months_accrual_say_what_they_leave_out(world, api, pages):
    stock(world, "AL")
    warning = "No storage tariff covers some warrants of AL between 2026-05-11 and 2026-05-15"
    with pytest.raises(Refused, match=warning):
        api.do("owner", "bills", "new", **INTERIM)
    tariff(world, "storage", "1")
    stock(world)
    assert warning in api.post("owner", "bills", "new", INTERIM).json()["warning"]
    bill = Bill.objects.get()
    world.go_to("05-15", day_end=False)
    for page in (bill, f"bills/{bill}/print", "storage/DEPOT"):
        assert warning in pages.text("owner", page)
    tariff(world, "storage", "0", "AL")
    assert api.read("warehouse", "storage/DEPOT")["warning"] is None


def test_the_monthly_run_tells_the_facility_and_the_exchange_once(world):
    stock(world, "AL")
    stock(world, holder=world.owner2)
    stock(world, "RB", facility=world.mill, holder=world.factory)
    tariff(world, "storage", "1", "AL", since="05-20")
    skip_to(world, "06-01")
    raise_monthly_bills(SYSTEM.at_end_of(as_day("05-31")))
    tariff(world, "storage", "1", since="06-01")
    skip_to(world, "07-01")
    for told in (world.warehouse, world.exchange):
        [text] = world.notices(told)
        assert "warrants of AL, CU between 2026-05-11 and 2026-05-31" in text
    assert not any("tariff" in text for text in world.notices(world.factory))
