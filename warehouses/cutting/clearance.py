"""What goods in stock still lack for a warrant, and what rules them out."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache
from operator import attrgetter

from exchange.calendar.current import calendar
from rulebook.errors import Problem
from rulebook.intake.piece_checks import grade_and_form_problems
from rulebook.text import Phrase
from rulebook.validity import warehouse_valid_through
from warehouses.brands.checks import brand_problems
from warehouses.cutting.stock import Place, Stocked
from warehouses.intake.admission import miscount_problems
from warehouses.intake.checklist import unsigned_checks
from warehouses.intake.depositors import owner_problems
from warehouses.intake.models import Arrival
from warehouses.intake.papers import missing_papers
from warehouses.intake.reports import Reports
from warehouses.liquids.checks import TankChecks


@dataclass(frozen=True)
class Lack:
    problem: Problem
    remedy: str = ""
    """The name of the declaration's action that supplies it, if the warehouse can."""


class Clearance:
    """For many trucks at once. Each question is put to the database once, however many pieces ask it."""

    def __init__(self, reports: Reports, day: date) -> None:
        self.day, self.reports = day, reports
        self.lacks = cache(self._lacks)
        self._book = cache(attrgetter("book"))
        self._barred = cache(self._bar)
        self._brands: dict[tuple[str, ...], list[Problem]] = {}
        self._tanks = TankChecks()

    def _lacks(self, truck: Arrival, shared: str, own: str) -> list[Lack]:
        uninspected = not self.reports.lots(truck, shared, own)
        return [
            *map(Lack, owner_problems(truck)),
            *(Lack(problem, "upload-documents") for problem in missing_papers(truck)),
            *(Lack(problem, "sign-checklist") for problem in unsigned_checks(truck)),
            *(Lack(one, "inspect-lots" * uninspected) for one in self.reports.problems(truck, shared, own)),
            *map(Lack, miscount_problems(truck)),
            *map(Lack, self._tanks.problems(truck)),
        ]

    def certified_on(self, places: Iterable[Place]) -> date | None:
        """The day of the oldest report."""
        return min(filter(None, (self.reports.certified_on(*place) for place in places)), default=None)

    def bar_to_piece(self, one: Stocked) -> Problem | None:
        # Stock may be older than the rule, or than its check.
        described = next(grade_and_form_problems(self._book(one.truck), one.truck.origin, one.listed), None)
        return described or self._barred(*one.place, one.listed.producer, one.listed.brand, one.dated)

    def bar_to_tank(self, truck: Arrival) -> Problem | None:
        return self._barred(truck, truck.lot, "", truck.producer, truck.brand, truck.goods_date)

    def _bar(
        self, truck: Arrival, shared: str, own: str, producer: str, brand: str, dated: date | None
    ) -> Problem | None:
        """Why these goods can go under no warrant as things stand."""
        book = truck.book
        if failed := self.reports.failure(truck, shared, own):
            message = Phrase("The goods have not passed %(inspection)s.", inspection=failed)
            return Problem(message, None, book.cite(*book.warehouse.inspection))
        if (name := (truck.origin, producer, brand)) not in self._brands:
            self._brands[name] = list(brand_problems(book, *name, self.day))
        if self._brands[name]:
            return self._brands[name][0]
        last = warehouse_valid_through(book, calendar(), origin=truck.origin, dated=dated, issued=self.day)
        if last.value and last.value < self.day:
            message = Phrase(
                "Goods that were valid only through %(day)s can make no warrant.", day=last.value
            )
            return Problem(message, None, last.citation)
        return None
