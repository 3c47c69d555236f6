"""Made-up settlement prices, loaded through the real import."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.core.files.base import ContentFile

from exchange.calendar.current import calendar
from exchange.market.models import Price
from exchange.market.prices import import_prices
from rulebook.catalog import product_codes, rulebook_for
from rulebook.contracts import nearest_contract
from toolkit.actors import Actor

LEVELS = {
    "CU": 80000,
    "AL": 20000,
    "ZN": 22000,
    "PB": 17000,
    "NI": 120000,
    "SN": 260000,
    "AO": 3000,
    "AD": 19000,
    "RB": 3200,
    "WR": 3400,
    "HC": 3300,
    "SS": 13000,
    "AU": 800,
    "AG": 9000,
    "FU": 3000,
    "BU": 3500,
    "BR": 12000,
    "RU": 15000,
    "SP": 5000,
    "OP": 4200,
}
USUAL_LEVEL = 1000


def made_up_price(product: str, day: date) -> Decimal:
    ticks = day.toordinal() * 7 % 23 - 11
    return LEVELS.get(product, USUAL_LEVEL) + ticks * rulebook_for(product, day).contract.tick.price


def publish_prices(actor: Actor, day: date, *, without: Collection[str] = ()) -> None:
    """The nearest month of each product, unless someone has imported that price already."""
    if not calendar().is_trading_day(day):
        return
    known = set(Price.objects.filter(day=day).values_list("contract", flat=True))
    lines = [
        f"{day},{contract},{made_up_price(product, day)},100"
        for product in product_codes()
        if product not in without
        and (contract := nearest_contract(product, day, calendar()).code) not in known
    ]
    if lines:
        content = "\n".join(["date,contract,settlement,volume", *lines]).encode()
        import_prices(actor, files=[ContentFile(content, f"made-up-{day}.csv")])
