"""A warehouse's daily stock movement report (库存进出日报)."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.products import product_label
from portal.reports.flows import flows
from portal.reports.forms import own_warehouses
from portal.reports.sheets import Columns, Named, Row, Sheet
from portal.reports.stock import SECTION
from rulebook.catalog import product_codes, versions
from rulebook.errors import Refusal
from rulebook.text import Phrase, plain
from toolkit.actors import Actor
from toolkit.clock import DAY
from warehouses.facilities.models import Facility

MOST_ROWS = 20_000
FIGURES: Columns = {
    "opening": pgettext_lazy("stock", "Opening"),
    "inbound": pgettext_lazy("stock", "In"),
    "outbound": pgettext_lazy("stock", "Out"),
    "closing": pgettext_lazy("stock", "Closing"),
}
NOTE = _(
    "Everything that lies in the warehouse, loose or under warrants, at its weight on the books. "
    "Pieces count from their arrival, once their packing list is committed. "
    "Any gain or loss on a tank is in the last day of its outbound."
)


def stock_movement(
    actor: Actor, *, since: date, day: date, product: str = "", facility: Facility | None = None
) -> Sheet:
    warehouses = own_warehouses(actor).filter(**({"pk": facility.pk} if facility else {}))
    came, went = flows(warehouses, [product] if product else list(product_codes()), since, day)
    stores = [store for store in came if _has_goods(came[store], went[store], since)]
    count = (day - since).days + 1
    if len(stores) * count > MOST_ROWS:
        message = Phrase(
            "That makes more than %(limit)s rows. Choose fewer days, one warehouse or one product.",
            limit=MOST_ROWS,
        )
        raise Refusal(message, field="since")
    places = warehouses.in_bulk()
    rows = [
        {
            "product": Named(code, product_label(code)),
            "unit": versions(code)[-1].unit,
            "facility": places[place],
            **row,
        }
        for place, code in sorted(stores, key=lambda store: (store[1], places[store[0]].code))
        for row in _days(came[place, code], went[place, code], since, count)
    ]
    return Sheet(
        {**SECTION, "day": _("Day"), **FIGURES, "facility": _("Warehouse")},
        rows,
        {"since": (_("First day"), since), "day": (_("Last day"), day)},
        name=f"{since} {day}",
        numeric=list(FIGURES),
        sections=list(SECTION),
        notes=[NOTE],
    )


def _has_goods(came: Mapping[date, Decimal], went: Mapping[date, Decimal], since: date) -> bool:
    return came[since - DAY] != went[since - DAY] or any(day >= since for day in came)


def _days(
    came: Mapping[date, Decimal], went: Mapping[date, Decimal], since: date, count: int
) -> Iterator[Row]:
    days = [since + number * DAY for number in range(count)]
    opening = stock = came[since - DAY] - went[since - DAY]
    for day in days:
        yield {"day": day, **_figures(stock, came[day], went[day])}
        stock += came[day] - went[day]
    if count > 1:
        totals = (sum((flow[day] for day in days), Decimal(0)) for flow in (came, went))
        yield {"line": "total", "day": _("Whole period"), **_figures(opening, *totals)}


def _figures(opening: Decimal, came: Decimal, went: Decimal) -> Row:
    figures = (opening, came, went, opening + came - went)
    return {name: Decimal(plain(figure)) for name, figure in zip(FIGURES, figures, strict=True)}
