from collections.abc import Iterator

from exchange.import_rows import product_spellings
from toolkit.exports.registers import ROWS_A_QUERY, exporter
from warehouses.brands.importing import COLUMNS, STANDINGS
from warehouses.brands.models import Listing


@exporter("brands", COLUMNS, product=product_spellings, standing=STANDINGS)
def brand_rows() -> Iterator[dict[str, object]]:
    listings = Listing.objects.select_related("brand").order_by("brand__product", "brand", "effective_from")
    for listing in listings.iterator(ROWS_A_QUERY):
        brand = listing.brand
        yield vars(listing) | {"product": brand.product, "producer": brand.producer, "brand": brand.name}
