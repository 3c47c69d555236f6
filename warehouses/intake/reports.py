"""What the inspectors have said of the goods of many trucks, read in a fixed number of queries."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import count

from django.db.models import Sum

from rulebook.errors import Problem
from rulebook.schema import for_origin
from rulebook.text import Phrase
from warehouses.declarations.models import Declaration
from warehouses.inspections.coverage import uncovered
from warehouses.inspections.models import Inspection, Purpose
from warehouses.intake.models import Arrival, ListedRow
from warehouses.liquids.checks import certificate_problems
from warehouses.pieces.models import Piece

State = Inspection.State
Lot = tuple[str, str]
"""The number of the arrival or declaration that it was inspected under, and its name."""


def shared_lot_names(declaration: Declaration) -> Iterator[str]:
    """A name tells which declaration it is inspected under, since leftovers may join a later one's lots."""
    return (f"{declaration.number}-{number}" for number in count(1))


def _inspected_under(shared: str) -> str:
    return shared.rpartition("-")[0]


class Reports:
    """Goods are named by their truck, their `shared` lot of many trucks, and the truck's `own` lot."""

    def __init__(self, trucks: Collection[Arrival], shared: Iterable[str]) -> None:
        numbers = {truck.number for truck in trucks} | {_inspected_under(lot) for lot in shared if lot}
        found = Inspection.objects.filter(subject_key__in=numbers, purpose=Purpose.INTAKE)
        self.asked: dict[str, dict[str, Inspection]] = defaultdict(dict)
        self.standing: dict[Lot, Inspection] = {}
        for one in sorted(
            found.exclude(state=State.WITHDRAWN), key=lambda one: (one.reported_on or date.max, one.pk)
        ):
            self.asked[one.subject_key][one.lot] = one
            if one.state in Inspection.REPORTED:
                self.standing[one.subject_key, one.lot] = one
        whole = [truck.pk for truck in trucks if "" in self.asked[truck.number]]
        own = ListedRow.objects.filter(arrival__in=whole, faulty=False).values_list("arrival", "lot")
        self.lots_on = Counter(truck for truck, _lot in own.distinct())
        self._weights: dict[object, Decimal] = {}

    def lots(self, truck: Arrival, shared: str, own: str) -> list[Lot]:
        """Those that the goods are in, and that an inspector was asked about."""
        if shared:
            number = _inspected_under(shared)
            return [(number, shared)] if shared in self.asked[number] else []
        asked, whole = self.asked[truck.number], self.standing.get((truck.number, ""))
        # A report on the whole truck cannot pass several lots, but it does fail them.
        covers_all = self.lots_on[truck.pk] <= 1 or (whole is not None and whole.state == State.FAILED)
        return [(truck.number, lot) for lot in asked if not own or lot == own or (not lot and covers_all)]

    def _reported(self, truck: Arrival, shared: str, own: str) -> list[Inspection]:
        return [self.standing[lot] for lot in self.lots(truck, shared, own) if lot in self.standing]

    def failure(self, truck: Arrival, shared: str, own: str) -> Inspection | None:
        return next((one for one in self._reported(truck, shared, own) if one.state == State.FAILED), None)

    def certified_on(self, truck: Arrival, shared: str, own: str) -> date | None:
        days = (one.reported_on for one in self._reported(truck, shared, own))
        return min(filter(None, days), default=None)

    def problems(self, truck: Arrival, shared: str, own: str) -> Iterator[Problem]:
        book = truck.book
        rule, lots = for_origin(book.warehouse.inspection, truck.origin), self.lots(truck, shared, own)
        citation = book.cite(rule) if rule else None
        if rule and not lots:
            yield Problem(Phrase("These goods need a designated inspector's passing report."), None, citation)
        for number, lot in lots:
            report = self.standing.get((number, lot))
            if report is None and rule:
                message = Phrase(
                    "%(inspection)s still waits for its report.", inspection=self.asked[number][lot]
                )
                yield Problem(message, None, citation)
            elif report and report.state != State.PASSED:
                yield Problem(
                    Phrase("The goods have not passed %(inspection)s.", inspection=report), None, citation
                )
            elif report:
                weight = self.weight(truck, shared, lot if own else "")
                yield from uncovered(report, truck, weight if shared or own or not lot else Decimal(0))
                yield from certificate_problems(book, report, weight) if book.liquid else ()

    def weight(self, truck: Arrival, shared: str, own: str) -> Decimal:
        """What a lot weighs now."""
        if (lot := shared or (truck.pk, own)) not in self._weights:
            self._weights[lot] = self._weigh(truck, shared, own)
        return self._weights[lot]

    def _weigh(self, truck: Arrival, shared: str, own: str) -> Decimal:
        if not truck.in_pieces and not shared:
            return truck.quantity
        if not truck.in_pieces:
            trucks = Arrival.objects.filter(facility=truck.facility_id, lot=shared).exclude(
                state=Arrival.State.VOID
            )
            return trucks.aggregate(total=Sum("quantity", default=Decimal(0)))["total"]
        pieces = Piece.objects.filter(facility=truck.facility_id, lot=shared)
        if not shared:
            pieces = pieces.filter(arrival=truck, **{"listed__lot": own} if own else {})
        sound = pieces.exclude(standing=Piece.Standing.UNDELIVERABLE)
        return sound.aggregate(total=Sum("weight", default=Decimal(0)))["total"]
