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
from receipts.warrants.models import Warrant
from toolkit.actors import SYSTEM
from warehouses.facilities.models import Facility

WARRANTS, OWNERS, FACILITIES, FACILITIES_AN_OWNER, SOLD = 200_000, 5_000, 200, 4, 20_000


def test_a_months_bills(world):
    publish_rates(world, ["CU"])
    owners = Participant.objects.bulk_create(
        Participant(code=f"O{n}", name=f"示例 {n}", role="owner") for n in range(OWNERS)
    )
    facilities = Facility.objects.bulk_create(
        Facility(code=f"F{n}", name=f"示例 {n}", kind="warehouse", operator=party_of(world.warehouse))
        for n in range(FACILITIES)
    )
    goods = {"product": "CU", "quantity": Decimal(25), "weight": Decimal(25), "issued_on": world.exchange.day}
    for start in range(0, WARRANTS, SOLD):
        warrants = [
            Warrant(
                holder=owners[n % OWNERS],
                facility=facilities[(n + n // OWNERS % FACILITIES_AN_OWNER) % FACILITIES],
                **goods,
            )
            for n in range(start, start + SOLD)
        ]
        journal.create(world.exchange, warrants, "Issued", None)
    world.go_to("05-20", day_end=False)
    journal.move(world.exchange, warrants, "Sold", None, holder=owners[0])
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")

    started, computing = time.perf_counter(), time.process_time()
    raise_monthly_bills(SYSTEM.at_end_of(date(2026, 5, 31)))
    seconds, computing = time.perf_counter() - started, time.process_time() - computing
    print(f"{Bill.objects.count()} bills in {seconds:.1f} s, {computing:.1f} s Python")
    assert Bill.objects.count() >= OWNERS * FACILITIES_AN_OWNER
    assert seconds < 30
