"""One more truck is logged, listed and committed on a declaration that already has many loose pieces."""

from decimal import Decimal
from itertools import count, islice
from typing import Any

from django.core.files.base import ContentFile
from django.db import connection, reset_queries
from django.test.utils import CaptureQueriesContext

from benchmarks.jobs.job import Job, expect, someone
from benchmarks.jobs.packing_list import BRAND, PRODUCER, approved_copper
from exchange.participants.access import Role
from toolkit import clock
from toolkit.actors import Actor
from warehouses.declarations.models import Declaration
from warehouses.intake.services import log_arrival
from warehouses.pieces.models import Piece

LOOSE, ON_A_TRUCK = 5000, 13


def _queries_of_a_truck(warehouse: Actor, declaration: Declaration, first: int) -> int:
    rows = (f"{declaration.number}-{number},2.5" for number in islice(count(first), ON_A_TRUCK))
    listed = ContentFile("\n".join(["捆号,标签重量(吨)", *rows]).encode(), "示例码单.csv")
    inputs: dict[str, Any] = {"producer": PRODUCER, "brand": BRAND, "last": False, "commit": True}
    reset_queries()
    with CaptureQueriesContext(connection) as queries:
        log_arrival(warehouse, declaration, arrived_on=clock.today(), file=listed, **inputs)
    return len(queries)


class OneMoreTruck(Job):
    """At either size of registry."""

    def set_up(self) -> None:
        warehouse, declaration = someone(Role.WAREHOUSE), approved_copper(3 * Decimal(LOOSE))
        for first in range(0, LOOSE, ON_A_TRUCK):
            _queries_of_a_truck(warehouse, declaration, first)
        approved_copper(Decimal(100))

    def measure(self) -> dict[str, Any]:
        empty, self.full = Declaration.objects.order_by("-pk")[:2]
        self.warehouse = someone(Role.WAREHOUSE)
        # A process reads some things only once, which would count against whichever truck came first.
        _queries_of_a_truck(self.warehouse, Declaration.objects.get(pk=self.full.pk), 2 * LOOSE)
        self.first = _queries_of_a_truck(self.warehouse, empty, 0)
        return super().measure()

    def run(self) -> None:
        self.queries = _queries_of_a_truck(self.warehouse, self.full, 3 * LOOSE)

    def work_done(self) -> dict[str, Any]:
        loose = Piece.objects.filter(arrival__declaration=self.full, standing=Piece.Standing.LOOSE).count()
        expect("Whether the pieces are loose", loose >= LOOSE + ON_A_TRUCK, True)
        expect("Queries beyond those of a first truck", max(self.queries - self.first, 0), 0)
        return {"loose_pieces": loose, "queries": self.queries, "queries_of_a_first_truck": self.first}
