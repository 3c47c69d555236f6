from decimal import Decimal

import pytest
from django.db import IntegrityError, connection, transaction
from django.db.models import Sum

from exchange.ledger.models import Account, Charge, Entry, Purse
from portal.verification import differences
from receipts.warrants.models import Movement, Warrant
from tests.support.channels import Refused
from tests.support.steps import confirmed_pickup, factory_warrants
from toolkit.timeline import Event


@pytest.fixture
def charge(world, api):
    confirmed_pickup(api)
    world.go_to("06-17")
    return Charge.objects.get(kind="lapse_fee")


def test_the_payee_records_payments_up_to_what_is_owed(world, portal, charge):
    with pytest.raises(Refused, match="Only the payee"):
        portal.do("owner", charge, "record-payment", amount="1")
    portal.do("factory", charge, "record-payment", amount="1500.01")
    with pytest.raises(Refused, match=r"amount: Only 29,999\.99"):
        portal.do("factory", charge, "record-payment", amount="30000")
    portal.do("factory", charge, "record-payment")
    assert portal.read("owner", charge)["state"] == "paid"
    assert world.balance(world.owner, Purse.PAYABLE) == world.balance(world.factory, Purse.RECEIVABLE) == 0


def test_a_charge_lowered_after_payment_is_owed_back(world, api):
    confirmed_pickup(api)
    world.go_to("06-03")
    fee = Charge.objects.get()
    api.do("factory", fee, "record-payment")
    world.go_to("06-17")
    assert (api.read("owner", fee)["state"], api.read("owner", fee)["outstanding"]) == ("overpaid", "-600.00")
    api.do("owner", fee, "record-repayment")
    assert api.read("owner", fee)["state"] == "void"


def test_sums_are_exact_and_a_reserve_is_never_overdrawn(world, api):
    for _ in range(3):
        api.do("exchange", "accounts", "pay-in", participant="B001", amount="0.10", reference="r")
    with pytest.raises(Refused, match="amount: "):
        api.do("exchange", "accounts", "pay-out", participant="B001", amount="0.31", reference="r")
    assert world.balance(world.bank) == Decimal("0.30")
    assert Account.objects.aggregate(total=Sum("balance"))["total"] == 0
    with pytest.raises(IntegrityError), transaction.atomic():
        Account.objects.filter(kind=Purse.RESERVE).update(balance=-1)


@pytest.mark.parametrize("model", [Entry, Movement, Event])
@pytest.mark.parametrize("statement", ["UPDATE {} SET subject_key = 'x'", "DELETE FROM {}"])
def test_the_database_refuses_to_change_a_journal(api, model, statement):
    factory_warrants(api)
    with (
        pytest.raises(IntegrityError, match="append-only"),
        transaction.atomic(),
        connection.cursor() as cursor,
    ):
        cursor.execute(statement.format(model._meta.db_table))


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (Account, {"balance": 7}),
        (Charge, {"paid": 7}),
        (Warrant, {"state": "live"}),
        (Warrant, {"sequence": 2}),
    ],
)
def test_verify_finds_a_row_changed_behind_the_journal(charge, model, change):
    row = model.objects.first()
    with transaction.atomic():
        model.objects.filter(pk=row.pk).update(**change)
        assert row.key in differences()[0]
        transaction.set_rollback(True)
