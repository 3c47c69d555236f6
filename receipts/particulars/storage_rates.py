from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from warehouses.tariffs.areas import SitePlans
from warehouses.tariffs.models import Area, FeeKind, StorageArea, Tariff
from warehouses.tariffs.rates import Schedule


class StorageRates:
    """The storage tariffs of some warrants on one day, as they were known then."""

    def __init__(self, warrants: Iterable[Warrant], day: date) -> None:
        products = {warrant.product for warrant in warrants}
        self._day = day
        self._schedule = Schedule(Tariff.known(day).filter(kind=FeeKind.STORAGE, product__in=products))
        self._plans = SitePlans(StorageArea.known(day) if self._schedule.priced_by_area else ())

    def of(self, warrant: Warrant) -> Decimal | None:
        terms = (FeeKind.STORAGE, warrant.product, warrant.facility_id, self._day, self._area(warrant))
        tariff = self._schedule.on(*terms)
        return tariff.rate if tariff else None

    def _area(self, warrant: Warrant) -> str:
        if warrant.product not in self._schedule.priced_by_area:
            return ""
        if rulebook_for(warrant.product, self._day).warehouse.indoors:
            return Area.INDOORS.value
        [(_first, _last, area)] = self._plans.spans(warrant.facility_id, warrant.slot, self._day, self._day)
        return area
