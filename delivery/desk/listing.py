"""Which contracts are trading on a day."""

from collections.abc import Iterator
from datetime import date
from itertools import count, islice

from exchange.calendar.current import calendar
from exchange.market.models import ListedContract
from rulebook.catalog import product_codes, rulebook_for
from rulebook.contracts import Contract, delivery_days, nearest_contract
from rulebook.dates import add_months

MONTHS_LISTED = 12


def trading_months(product: str, day: date) -> list[Contract]:
    """A year of months from the nearest, unless the rulebook lists them another way."""
    rule = rulebook_for(product, day).contract.months
    nearest = nearest_contract(product, day, calendar())

    def months(start: int = 0, stop: int | None = None) -> Iterator[Contract]:
        for offset in islice(count(), start, stop):
            month = add_months(nearest.first_day, offset)
            if month.month in rule.listed:
                yield Contract(product, month.year, month.month)

    if rule.listing is None:
        return list(months(0, MONTHS_LISTED))
    run = rule.listing.consecutive
    even = (later for later in months(run, rule.listing.even_months_within or run) if later.month % 2 == 0)
    quarters = (later for later in months(run) if later.month % 3 == 0)
    return [*months(0, run), *even, *islice(quarters, rule.listing.quarter_months_after or 0)]


def open_contracts(day: date, product: str = "") -> list[Contract]:
    """Those trading or in delivery, by the rulebook and by any imported list."""
    products = [product] if product else list(product_codes())
    found = {contract for code in products for contract in trading_months(code, day)}
    recent = [add_months(day, -1), day]
    others = {
        Contract(code, month.year, month.month)
        for code in products
        for month in recent
        if month.month in rulebook_for(code, day).contract.months.listed
    }
    listed = ListedContract.objects.filter(product__in=products, listed_last_delivery_day__gte=day).exclude(
        listed_on__gt=day
    )
    for code, of_product in listed.values_list("code", "product"):
        contract = Contract(of_product, 2000 + int(code[-4:-2]), int(code[-2:]))
        if contract.month in rulebook_for(of_product, day).contract.months.listed:
            others.add(contract)
    return sorted(
        found | {other for other in others - found if delivery_days(other, calendar()).value[-1] >= day}
    )
