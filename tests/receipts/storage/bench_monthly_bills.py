"""Times one month's bills at an exchange's size. It runs only when named: see docs/fees.md."""

import time
from datetime import date
from decimal import Decimal

from django.db import connection

from exchange.participants.models import Participant
from portal.demo.cast import party_of
from portal.demo.stories.tariffs import publish_rates
from receipts.storage.models import Bill
from receipts.storage.monthly import raise_monthly_bills
from receipts.warrants import journal
from receipts.warrants.models import Movement, Warrant
from toolkit.actors import SYSTEM
from toolkit.scope import scope
from warehouses.facilities.models import Facility

WARRANTS, OWNERS, FACILITIES, PAIRS = 200_000, 5_000, 200, 20_000
SHIFTED = "{} + copy * 1000000"


def multiply(model, **changed):
    """Copy every row inside PostgreSQL, which is far quicker than issuing as many."""
    table, columns = model._meta.db_table, [field.column for field in model._meta.concrete_fields]
    names = ", ".join(f'"{name}"' for name in columns)
    values = ", ".join(changed.get(name, f'"{name}"') for name in columns)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({names}) SELECT {values} FROM {table}, generate_series(1, %s) AS copy",
            [WARRANTS // PAIRS - 1],
        )
        cursor.execute("ANALYZE")


def test_a_months_bills(world):
    with scope():  # As the day-end runs it.
        measure(world)


def measure(world):
    publish_rates(world, ["CU"])
    owners = Participant.objects.bulk_create(
        Participant(code=f"O{n}", name=f"示例 {n}", role="owner") for n in range(OWNERS)
    )
    facilities = Facility.objects.bulk_create(
        Facility(code=f"F{n}", name=f"示例 {n}", kind="warehouse", operator=party_of(world.warehouse))
        for n in range(FACILITIES)
    )
    goods = {"product": "CU", "quantity": Decimal(25), "weight": Decimal(25), "issued_on": world.exchange.day}
    warrants = [
        Warrant(holder=owners[n % OWNERS], facility=facilities[(n + n // OWNERS) % FACILITIES], **goods)
        for n in range(PAIRS)
    ]
    journal.create(world.exchange, warrants, "Issued", None)
    world.go_to("05-20", day_end=False)
    journal.move(world.exchange, warrants[: PAIRS // 10], "Sold", None, holder=owners[0])
    multiply(Warrant, id=SHIFTED.format("id"), number="number || '-' || copy")
    multiply(Movement, id=SHIFTED.format("id"), warrant_id=SHIFTED.format("warrant_id"))
    assert Warrant.objects.count() == WARRANTS

    started, computing = time.perf_counter(), time.process_time()
    raise_monthly_bills(SYSTEM.at_end_of(date(2026, 5, 31)))
    seconds, computing = time.perf_counter() - started, time.process_time() - computing
    print(f"{Bill.objects.count()} bills in {seconds:.1f} s, {computing:.1f} s Python", flush=True)
    assert Bill.objects.count() >= PAIRS
    assert seconds < 30
