"""Importing settlement prices, and looking one up."""

from datetime import date
from decimal import Decimal

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from exchange.calendar.current import calendar
from exchange.market.models import Price
from exchange.market.price_files import PriceRow, read_prices
from exchange.participants.access import EXCHANGE
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.imports import Tally, importer
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.files.progress import in_batches

prices = Process(Price)
prices_changed = Signal()
"""Sent with `actor` and `days`, inside the transaction, when prices arrive or are corrected."""
FIGURES = ("settlement", "volume", "open_interest")


def known_price(actor: Actor, contract: str, day: date) -> Decimal | None:
    """The price as known on the actor's day, so that a late day-end sees what a timely one did."""
    versions = Price.history.filter(contract=contract, day=day, history_date__lte=clock.end_of(actor.day))
    return versions.order_by("-history_id").values_list("settlement", flat=True).first()


@importer(
    prices,
    "prices",
    _("Import prices"),
    by=EXCHANGE,
    help=_(
        "The exchange's daily file (kx….dat), or a table with the columns date, contract and settlement. "
        "A corrected price keeps its history, and charges that used it are adjusted."
    ),
)
def import_prices(actor: Actor, name: str, content: bytes, tally: Tally) -> None:
    file = read_prices(name, content)
    days = {row.day: row.row for row in reversed(file.rows)}
    refuse_if_any(
        problem for day, row in sorted(days.items()) if (problem := _check_day(actor, name, day, row))
    )
    existing = {(price.contract, price.day): price for price in Price.objects.filter(day__in=days)}
    new, corrected = [], []
    for row in file.rows:
        price = existing.get((row.contract, row.day))
        if price is None:
            new.append(Price(contract=row.contract, product=row.contract[:-4].upper(), day=row.day))
            _take_figures(new[-1], row, name)
        elif _take_figures(price, row, name):
            corrected.append(price)
    for batch in in_batches(new):
        bulk_create_with_history(batch, Price)
    for batch in in_batches(corrected, 500):
        bulk_update_with_history(batch, Price, [*FIGURES, "source"])
    tally.created += len(new)
    tally.updated += len(corrected)
    tally.unchanged += len(file.rows) - len(new) - len(corrected)
    tally.skipped += file.skipped
    if new or corrected:
        prices_changed.send(None, actor=actor, days={price.day for price in new + corrected})


def _check_day(actor: Actor, name: str, day: date, row: int) -> Problem | None:
    if day > actor.day:
        return Problem(
            Phrase("%(file)s has prices for %(day)s, which has not come yet.", file=name, day=day), row=row
        )
    if not calendar().is_trading_day(day):
        return Problem(
            Phrase("%(file)s has prices for %(day)s, which is not a trading day.", file=name, day=day),
            row=row,
        )
    return None


def _take_figures(price: Price, row: PriceRow, source: str) -> bool:
    """Whether anything changed. A file without volumes leaves the known ones alone."""
    changes = {
        name: value for name in FIGURES if (value := getattr(row, name)) not in (None, getattr(price, name))
    }
    for name, value in changes.items():
        setattr(price, name, value)
    price.source = source
    return bool(changes)
