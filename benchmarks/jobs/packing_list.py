"""A warehouse enters a long list of copper bundles, and commits it."""

import random
from decimal import Decimal
from typing import Any

from django.core.files.base import ContentFile

from benchmarks.jobs.job import Job, expect, someone, sql, staff
from exchange.participants.access import Role
from portal.demo.cast import BRAND, PRODUCER, party_of
from portal.demo.goods import SAMPLES
from rulebook.catalog import rulebook_for
from toolkit import clock
from warehouses.brands.checks import find_brand
from warehouses.brands.services import register_brand
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import approve, declare
from warehouses.facilities.models import Facility
from warehouses.facilities.services import add_facility, set_capacity
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.models import Arrival, ListedRow
from warehouses.intake.services import log_arrival
from warehouses.intake.stocking import commit_list
from warehouses.pieces.models import Piece

ROWS, PRODUCT = 100_000, "CU"
ROWS_A_SLOT = 50


def approved_copper(quantity: Decimal) -> Declaration:
    """At a warehouse of its own."""
    exchange, warehouse, today = staff(), someone(Role.WAREHOUSE), clock.today()
    code = f"JOBS-{Facility.objects.count()}"
    depot = add_facility(
        exchange, operator=party_of(warehouse), code=code, name=f"示例 {code}", region="上海"
    )
    set_capacity(exchange, depot, product=PRODUCT, effective_from=today, approved=2 * quantity)
    if not find_brand(PRODUCT, PRODUCER, BRAND):
        standing = rulebook_for(PRODUCT, today).goods.brands[0].lists[0]
        register_brand(
            exchange,
            product=PRODUCT,
            producer=PRODUCER,
            name=BRAND,
            standing=standing,
            effective_from=today,
        )
    declaration = declare(
        someone(Role.MEMBER),
        owner=party_of(someone(Role.OWNER)),
        facility=depot,
        product=PRODUCT,
        quantity=quantity,
        expected_on=today + 3 * clock.DAY,
    )
    approve(exchange, declaration)
    return declaration


class PackingList(Job):
    target_seconds, target_mb = 30, 500

    def set_up(self) -> None:
        warehouse, today = someone(Role.WAREHOUSE), clock.today()
        quantity = self.scaled(ROWS) * Decimal("2.5")
        declaration = approved_copper(quantity)
        goods: dict[str, Any] = SAMPLES[PRODUCT].described | {"producer": PRODUCER, "brand": BRAND}
        log_arrival(
            warehouse,
            declaration,
            quantity=quantity,
            arrived_on=today,
            goods_date=today - 5 * clock.DAY,
            **goods,
        )

    def run(self) -> None:
        warehouse, self.arrival = someone(Role.WAREHOUSE), Arrival.objects.latest("pk")
        enter_packing_list(warehouse, self.arrival, file=self._file())
        commit_list(warehouse, self.arrival)

    def _file(self) -> ContentFile[bytes]:
        """Bundles of 2.3 to 2.7 t, so that warrants have to be searched for."""
        chance, series = random.Random(7), self.arrival.number
        lines = ["捆号,批号,标签重量(千克),复磅重量(千克),货位"]
        for number in range(self.scaled(ROWS)):
            weight = chance.randint(2300, 2700)
            lines.append(f"{series}-{number:06d},{series},{weight},{weight},A-{number // ROWS_A_SLOT}")
        return ContentFile("\n".join(lines).encode(), "示例码单.csv")

    def work_done(self) -> dict[str, Any]:
        rows, pieces = self.arrival.rows.count(), self.arrival.pieces.filter(in_stock=True).count()
        expect("Rows", rows, self.scaled(ROWS))
        expect("Pieces in stock", pieces, rows)
        expect(
            "Whether 98% are grouped", self.arrival.pieces.exclude(position=None).count() >= 0.98 * rows, True
        )
        return {"rows": rows, "pieces": pieces, "warrants": self.arrival.groups.count()}

    def baseline(self) -> None:
        for model in (ListedRow, Piece):
            columns = [f'"{field.column}"' for field in model._meta.concrete_fields if not field.primary_key]
            values = ["'X' || number" if column == '"number"' else column for column in columns]
            table = model._meta.db_table
            sql(
                f"INSERT INTO {table} ({', '.join(columns)}) "
                f"SELECT {', '.join(values)} FROM {table} WHERE arrival_id = %s",
                self.arrival.pk,
            )
