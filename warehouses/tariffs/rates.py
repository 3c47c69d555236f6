"""Reading the tariffs, premiums and tax rates in force on a day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from django.db.models import Q

from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.clock import DAY
from toolkit.wording import as_phrase
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import Premium, Tariff, TaxRate


class Schedule:
    """Tariffs held in memory. A facility's own overrides the general one from its first day on."""

    def __init__(self, tariffs: Iterable[Tariff]) -> None:
        self._tariffs: dict[tuple[str, str, int | None], list[Tariff]] = defaultdict(list)
        for tariff in tariffs:
            self._tariffs[tariff.kind, tariff.product, tariff.facility_id].append(tariff)

    def on(self, kind: str, product: str, facility_id: int, day: date) -> Tariff | None:
        for where in (facility_id, None):
            for tariff in reversed(self._tariffs.get((kind, product, where), ())):
                if tariff.effective_from <= day:
                    return tariff
        return None

    def spans(
        self, kind: str, product: str, facility_id: int, first: date, last: date
    ) -> Iterator[tuple[date, date, Decimal]]:
        """The first day, last day and rate of each stretch at one rate. Days with no tariff are free."""
        changes = {
            tariff.effective_from
            for where in (facility_id, None)
            for tariff in self._tariffs.get((kind, product, where), ())
            if first < tariff.effective_from <= last
        }
        start, running = first, None
        for day in (first, *sorted(changes)):
            tariff = self.on(kind, product, facility_id, day)
            rate = tariff.rate if tariff else None
            if rate != running:
                if running:
                    yield start, day - DAY, running
                start, running = day, rate
        if running:
            yield start, last, running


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
