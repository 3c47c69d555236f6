"""What the desk shows: the open contracts, and one contract's rates and dates."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Delivery
from delivery.deliveries.prices import Announced, announced
from delivery.desk.listing import open_contracts
from delivery.desk.rates import LIMIT_KINDS, Rates
from exchange.calendar.current import calendar
from exchange.market.models import Price
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract, delivery_days, last_trading_day
from rulebook.errors import Refusal
from rulebook.schema import Rulebook
from rulebook.timeline import contract_timeline
from toolkit.clock import DAY

COMPLETED_BY_NOTICE: list[Callable[[Rulebook, Contract], Rulebook]] = []
"""Each adds to the rulebook what the exchange has published for a contract's delivery."""


class Status(TextChoices):
    PAST = "past", _("Past")
    CURRENT = "current", _("In force")
    COMING = "coming", _("To come")


def price_days(day: date) -> tuple[date, date]:
    """The trading day that the desk speaks of, and the one whose settlement sets its band."""
    session = calendar().trading_day_on_or_after(day)
    return session, calendar().trading_day_on_or_before(session - DAY)


def board(day: date, product: str = "") -> list[dict[str, Any]]:
    session, previous = price_days(day)
    rates = Rates(session)
    prices = {price.contract: price for price in Price.objects.filter(day=previous)}
    return [_terms(contract, rates, prices.get(contract.code)) for contract in open_contracts(day, product)]


def sheet(contract: Contract, day: date) -> dict[str, Any]:
    session, previous = price_days(day)
    rates = Rates(session)
    price = Price.objects.filter(contract=contract.code, day=previous).first()
    terms = _terms(contract, rates, price)
    interest = price.open_interest if price else None
    limits = {
        f"{holder}_limit": rates.known_limit(contract, holder, interest) if terms["trading"] else None
        for holder in LIMIT_KINDS
    }
    return {
        **terms,
        "rates_on": session,
        "settled_on": previous,
        "open_interest": interest,
        **limits,
        "limits_unconfirmed": any(limit.unconfirmed for limit in limits.values() if limit),
        **_delivery_prices(contract, day),
        "timeline": _timeline(contract, day),
    }


def _delivery_prices(contract: Contract, day: date) -> dict[str, Any]:
    """For everyone to read, from the last trading day (CU art. 23)."""
    opened = Delivery.objects.filter(contract=contract.code).exclude(state=Delivery.State.CANCELLED)
    expired = day >= last_trading_day(contract, calendar()).value
    unopened = Delivery(contract=contract.code, product=contract.product)
    found = announced(opened.first() or unopened) if expired else Announced()
    return {
        "delivery_price": found.price,
        "bonded_delivery_price": found.bonded_price,
        "missing_prices": found.missing,
    }


def _terms(contract: Contract, rates: Rates, price: Price | None) -> dict[str, Any]:
    last = last_trading_day(contract, calendar())
    trading = rates.day <= last.value
    lower, upper = _band(contract, rates, price.settlement) if trading and price else (None, None)
    return {
        "contract": contract.code,
        "product": contract.product,
        "trading": trading,
        "last_trading_day": last,
        "last_delivery_day": delivery_days(contract, calendar()).value[-1],
        "margin": rates.margin(contract) if trading else None,
        "band": rates.band_rate(contract) if trading else None,
        "settlement": price.settlement if price else None,
        "lower": lower,
        "upper": upper,
    }


def _band(contract: Contract, rates: Rates, settlement: Decimal) -> tuple[object, object]:
    try:
        band = rates.band(contract.product, contract.code, settlement)
    except Refusal:
        # A mistyped price with no tick in its band must not take the whole board down.
        return None, None
    return band.lower, band.upper


def _timeline(contract: Contract, day: date) -> list[dict[str, Any]]:
    book = rulebook_for(contract.product, min(day, last_trading_day(contract, calendar()).value))
    for complete in COMPLETED_BY_NOTICE:
        book = complete(book, contract)
    return [
        {
            "kind": entry.kind,
            "label": entry.label,
            "starts": entry.starts,
            "ends": entry.ends,
            "status": _status(
                entry.starts, entry.ends, day, lasts=entry.kind in ("margin", "position_limit")
            ),
            "unconfirmed": entry.unconfirmed,
            "provisional": calendar().is_provisional(entry.ends),
            "source": entry.citation,
        }
        for entry in contract_timeline(book, calendar(), contract)
    ]


def _status(starts: date | None, ends: date, day: date, *, lasts: bool) -> Status:
    """On a closed day, rates are those of the next session, as they are on the rest of the page."""
    if lasts:
        day = calendar().trading_day_on_or_after(day)
    if ends < day:
        return Status.PAST
    return Status.COMING if starts and day < starts else Status.CURRENT
