from collections.abc import Iterator, Mapping

from django.db.models import F

from exchange.market import contract_files, price_files
from exchange.market.models import ListedContract, Price
from toolkit.exports.registers import ROWS_A_QUERY, exporter


@exporter("prices", price_files.COLUMNS)
def price_rows() -> Iterator[Mapping[str, object]]:
    return Price.objects.order_by("day", "contract").values().iterator(ROWS_A_QUERY)


@exporter("contracts", contract_files.COLUMNS)
def contract_rows() -> Iterator[Mapping[str, object]]:
    """The dates of the exchange's list. A contract known only from a moved day has none."""
    listed = ListedContract.objects.exclude(listed_last_trading_day=None).order_by("code")
    return listed.values(
        "listed_on",
        contract=F("code"),
        last_trading_day=F("listed_last_trading_day"),
        first_delivery_day=F("listed_first_delivery_day"),
        last_delivery_day=F("listed_last_delivery_day"),
    ).iterator(ROWS_A_QUERY)
