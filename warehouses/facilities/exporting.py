from collections.abc import Iterator

from django.db.models import Prefetch

from exchange.import_rows import product_spellings
from toolkit.exports.registers import ROWS_A_QUERY, exporter
from warehouses.facilities.importing import COLUMNS, KINDS
from warehouses.facilities.models import Capacity, Facility


@exporter("facilities", COLUMNS, product=product_spellings, kind=KINDS)
def facility_rows() -> Iterator[dict[str, object]]:
    history = Prefetch("capacities", Capacity.objects.order_by("product", "effective_from"))
    facilities = Facility.objects.select_related("operator").prefetch_related(history).order_by("code")
    for facility in facilities.iterator(ROWS_A_QUERY):
        row = vars(facility) | {"operator": facility.operator.code}
        capacities = facility.capacities.all()
        yield from [row | vars(capacity) | {"unit": capacity.unit} for capacity in capacities] or [row]
