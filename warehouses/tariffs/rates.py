"""Reading the tariffs, premiums and tax rates in force on a day."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from typing import TypeVar

from django.db.models import Q

from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.clock import DAY
from toolkit.wording import as_phrase
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import Premium, Tariff, TaxRate

T = TypeVar("T")


def stretches(
    first: date, last: date, changes: Iterable[date], value_on: Callable[[date], T]
) -> Iterator[tuple[date, date, T]]:
    """The first day, last day and value of each run of days, for a value that changes only on these."""
    start, running = first, value_on(first)
    for day in sorted({day for day in changes if first < day <= last}):
        if (value := value_on(day)) != running:
            yield start, day - DAY, running
            start, running = day, value
    yield start, last, running


class Schedule:
    """Tariffs held in memory. A `variant` is a mode of transport, or an area.

    A facility's own tariffs override the general ones from their first day on. Among either, the one
    for the variant overrides the one that names none.
    """

    def __init__(self, tariffs: Iterable[Tariff]) -> None:
        self._tariffs: dict[tuple[str, str, int | None, str], list[Tariff]] = defaultdict(list)
        self.priced_by_area: set[str] = set()
        for tariff in tariffs:
            variant = tariff.mode or tariff.area
            self._tariffs[tariff.kind, tariff.product, tariff.facility_id, variant].append(tariff)
            if tariff.area:
                self.priced_by_area.add(tariff.product)

    def products(self, kind: str) -> set[str]:
        return {product for priced, product, *_terms in self._tariffs if priced == kind}

    def on(self, kind: str, product: str, facility_id: int, day: date, variant: str = "") -> Tariff | None:
        return _in_force(self._by_precedence(kind, product, facility_id, variant), day)

    def spans(
        self, kind: str, product: str, facility_id: int, first: date, last: date, variant: str = ""
    ) -> Iterator[tuple[date, date, Tariff | None]]:
        """The first day, last day and tariff of each stretch under one tariff, or under none."""
        tariffs = self._by_precedence(kind, product, facility_id, variant)
        changes = (tariff.effective_from for tariff in tariffs)
        return stretches(first, last, changes, partial(_in_force, tariffs))

    def _by_precedence(self, kind: str, product: str, facility_id: int, variant: str) -> list[Tariff]:
        return [
            tariff
            for where in (facility_id, None)
            for named in ((variant, "") if variant else ("",))
            for tariff in reversed(self._tariffs.get((kind, product, where, named), ()))
        ]


def _in_force(tariffs: Iterable[Tariff], day: date) -> Tariff | None:
    return next((tariff for tariff in tariffs if tariff.effective_from <= day), None)


def premium_working(
    product: str, facility: Facility | None, day: date, *, brand: str = "", grade: str = ""
) -> Working[Decimal]:
    """The premiums of the place, the brand and the grade, added. Without one, goods are at par."""
    rows = Premium.known().filter(
        Q(facility=facility) | Q(facility=None), product=product, effective_from__lte=day
    )
    latest = {(row.facility_id, row.brand, row.grade): row.amount for row in rows}
    par = Decimal("0.00")
    parts = (
        (Phrase("Facility premium"), latest.get((facility.pk if facility else None, "", ""), par)),
        (Phrase("Brand premium"), latest.get((None, brand, ""), par)),
        (Phrase("Grade premium"), latest.get((None, "", grade), par)),
    )
    total = sum((amount for _label, amount in parts), par)
    return Working(total, Phrase("facility premium + brand premium + grade premium"), parts)


def premium_for(
    product: str, facility: Facility | None, day: date, *, brand: str = "", grade: str = ""
) -> Decimal:
    """CNY a unit."""
    return premium_working(product, facility, day, brand=brand, grade=grade).value


def vat_rate(product: str, day: date) -> Decimal:
    """A fraction: 0.13 for 13%."""
    return _tax(TaxRate.Kind.VAT, product, day) / 100


def duty_rate(product: str, day: date) -> Decimal:
    """A fraction: 0.02 for 2%."""
    return _tax(TaxRate.Kind.DUTY, product, day) / 100


def excise(product: str, day: date) -> Decimal:
    """CNY a unit."""
    return _tax(TaxRate.Kind.EXCISE, product, day)


def import_fees(product: str, day: date) -> Decimal:
    """CNY a unit."""
    return _tax(TaxRate.Kind.IMPORT_FEES, product, day)


def _tax(kind: TaxRate.Kind, product: str, day: date) -> Decimal:
    found = TaxRate.known().filter(kind=kind, product=product, effective_from__lte=day).last()
    if found is None:
        raise Refusal(
            Phrase(
                "No rate of “%(tax)s” is set for %(product)s on %(day)s. "
                "Exchange staff set it under Tax rates, even if it is zero.",
                tax=as_phrase(kind.label),
                product=product,
                day=day,
            )
        )
    return Decimal(found.rate)
