"""The storage bills of the month that the registry is in."""

from decimal import Decimal
from typing import Any

from django.db.models import F, Sum

from benchmarks.jobs.job import Job, expect, open_day, sql, staff
from exchange.ledger.models import Charge
from receipts.storage.models import Bill, StorageLine
from receipts.storage.monthly import month_end, raise_monthly_bills
from receipts.warrants.models import State, Warrant
from toolkit import clock
from toolkit.actors import SYSTEM
from toolkit.scope import scope
from warehouses.tariffs.models import FeeKind, Tariff
from warehouses.tariffs.services import set_tariff


class MonthlyBills(Job):
    target_seconds = 30

    def set_up(self) -> None:
        first = open_day().replace(day=1)
        billed = Bill.objects.filter(kind=Bill.Kind.MONTHLY, through__gte=first)
        expect("Bills already raised for the month", billed.count(), 0)
        priced = Tariff.objects.filter(kind=FeeKind.STORAGE, facility=None).values("product")
        unpriced = Warrant.objects.filter(state=State.LIVE).exclude(product__in=priced)
        for product in unpriced.values_list("product", flat=True).distinct():
            terms: dict[str, Any] = {"product": product, "effective_from": first, "reference": "示例"}
            set_tariff(staff(), kind=FeeKind.STORAGE, rate=Decimal("0.5"), **terms)

    def run(self) -> None:
        self.day = month_end(open_day())
        with clock.pretend(clock.end_of(self.day + clock.DAY)), scope():
            raise_monthly_bills(SYSTEM.at_end_of(self.day))

    def work_done(self) -> dict[str, Any]:
        bills = Bill.objects.filter(kind=Bill.Kind.MONTHLY, through=self.day)
        live = Warrant.objects.filter(state=State.LIVE)
        owing = set(live.exclude(holder=F("facility__operator")).values_list("holder", "facility").distinct())
        expect("Holders with no bill", len(owing - set(bills.values_list("holder", "facility"))), 0)
        charges = Charge.objects.filter(bill_number__in=bills.values("number"))
        expect("Bills with a charge", charges.values("bill_number").distinct().count(), bills.count())
        return {
            "live_warrants": live.count(),
            "stored_warrants": Warrant.objects.exclude(state=State.CANCELLED).count(),
            "bills": bills.count(),
            "lines": StorageLine.objects.filter(bill__in=bills).count(),
            "cny": str(charges.aggregate(total=Sum("amount"))["total"]),
        }

    def baseline(self) -> None:
        """A bill and a line for each holder and facility, with no charges, ledger entries or notices."""
        sql(
            f"""
            WITH stored AS (
                SELECT holder_id, facility_id, product, sum(quantity) AS quantity
                FROM {Warrant._meta.db_table} WHERE state <> 'cancelled' GROUP BY 1, 2, 3
            ), bill AS (
                INSERT INTO {Bill._meta.db_table}
                    (number, kind, holder_id, facility_id, through, raised_on, due_on)
                SELECT DISTINCT 'X' || holder_id || '-' || facility_id, 'interim', holder_id, facility_id,
                    current_date, current_date, current_date
                FROM stored RETURNING id, holder_id, facility_id
            )
            INSERT INTO {StorageLine._meta.db_table} (bill_id, product, first, last, quantity, rate)
            SELECT id, product, current_date, current_date, quantity, 1
            FROM stored JOIN bill USING (holder_id, facility_id)
            """
        )
