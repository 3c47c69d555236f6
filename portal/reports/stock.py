"""The daily warrant report (仓单日报) and the weekly stock report (库存周报)."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.participants.access import is_exchange, seen_by
from exchange.products import product_label
from portal.reports.sheets import Named, Row, Sheet
from portal.reports.standing import Place, Stock, stock_on
from rulebook.catalog import versions
from rulebook.text import plain
from toolkit.actors import Actor
from toolkit.clock import DAY
from warehouses.facilities.models import Capacity, Facility

WEEK = 7 * DAY
Figures = dict[str, Decimal | None]


class Category(TextChoices):
    WAREHOUSE = "warehouse", _("Duty-paid, in warehouses")
    BONDED = "bonded", _("Bonded")
    FACTORY = "factory", _("At factories")


PLACE = {
    "region": _("Region"),
    # Translators: 仓库
    "warehouse": _("Warehouse or factory"),
}
SECTION = {"product": _("Product"), "unit": _("Unit")}
CATEGORY = {"category": _("Category")}
DAILY = {"quantity": _("On warrant"), "change": _("Increase or decrease")}
WEEKLY = {
    # Translators: 上周库存小计
    "last_stored": _("Last week's stock, subtotal"),
    # Translators: 上周库存期货
    "last_warranted": _("Last week's stock, on warrant"),
    # Translators: 本周库存小计
    "stored": _("This week's stock, subtotal"),
    # Translators: 本周库存期货
    "warranted": _("This week's stock, on warrant"),
    # Translators: 上周可用库容量
    "last_room": _("Last week's available capacity"),
    # Translators: 本周可用库容量
    "room": _("This week's available capacity"),
}
ON_WARRANT = _("“On warrant” is the standard quantity of live warrants that their owners have accepted.")
SUBTOTAL = _(
    "“Subtotal” adds warrants that await acceptance, and those turned to spot whose goods have not left. "
    "Goods that were never under a warrant are not counted."
)
ROOM = _(
    "Available capacity is the approved capacity less what is on warrant. Duty-paid and bonded goods share "
    "it, so it is given once for each facility."
)
OWN_ONLY = _("Only the warrants that you or your clients held, or that lay in your facilities, are counted.")


def daily_report(actor: Actor, *, day: date, product: str = "") -> Sheet:
    previous = calendar().trading_day_on_or_before(day - DAY)
    before, now = stock_on(actor, previous, product), stock_on(actor, day, product)

    def figures(place: Place) -> Figures:
        quantity = now.get(place, Stock()).warranted
        return {"quantity": quantity, "change": quantity - before.get(place, Stock()).warranted}

    places = {place for stock in (before, now) for place in stock if stock[place].warranted}
    places |= _empty_places(_approved(actor, day, product), places)
    columns = SECTION | CATEGORY | PLACE | DAILY
    return _sheet(actor, day, previous, columns, list(DAILY), _rows(places, figures), ON_WARRANT)


def weekly_report(actor: Actor, *, day: date, product: str = "") -> Sheet:
    previous = day - WEEK
    before, now = stock_on(actor, previous, product), stock_on(actor, day, product)
    was_approved, approved = _approved(actor, previous, product), _approved(actor, day, product)
    places = {*before, *now}
    places |= _empty_places(was_approved, places) | _empty_places(approved, places)

    def room(place: Place, stock: dict[Place, Stock], limits: dict[Place, Decimal]) -> Decimal | None:
        duty_paid, bonded = place._replace(bonded=False), place._replace(bonded=True)
        if duty_paid not in limits or (place.bonded and duty_paid in places):
            return None
        return limits[duty_paid] - sum(stock.get(one, Stock()).warranted for one in (duty_paid, bonded))

    def figures(place: Place) -> Figures:
        stocks = (*before.get(place, Stock()), *now.get(place, Stock()))
        rooms = (room(place, before, was_approved), room(place, now, approved))
        return dict(zip(WEEKLY, (*stocks, *rooms), strict=True))

    columns = PLACE | WEEKLY | SECTION | CATEGORY
    rows = _rows(places, figures)
    return _sheet(actor, day, previous, columns, list(WEEKLY), rows, ON_WARRANT, SUBTOTAL, ROOM)


def _sheet(
    actor: Actor, day: date, previous: date, columns: Any, numeric: list[str], rows: list[Row], *notes: Any
) -> Sheet:
    return Sheet(
        columns,
        rows,
        {"day": (_("Day"), day), "compared_with": (_("Compared with"), previous)},
        name=str(day),
        numeric=numeric,
        sections=list(SECTION),
        notes=notes if is_exchange(actor) else (OWN_ONLY, *notes),
    )


def _approved(actor: Actor, day: date, product: str) -> dict[Place, Decimal]:
    """Only where the actor sees every warrant, since free room gives away the rest."""
    rows = Capacity.objects.filter(seen_by(actor, "facility__operator"), effective_from__lte=day)
    if product:
        rows = rows.filter(product=product)
    latest = {
        Place(code, False, facility_id): approved
        for code, facility_id, approved in rows.order_by("effective_from").values_list(
            "product", "facility", "approved"
        )
    }
    return {place: approved for place, approved in latest.items() if approved}


def _empty_places(approved: Iterable[Place], stocked: set[Place]) -> set[Place]:
    """The exchange lists an approved facility even when it holds nothing."""
    return {place for place in approved if place._replace(bonded=True) not in stocked}


def _rows(places: set[Place], figures: Callable[[Place], Figures]) -> list[Row]:
    facilities = Facility.objects.in_bulk({place.facility_id for place in places})

    def category(place: Place) -> Category:
        if facilities[place.facility_id].kind == Facility.Kind.FACTORY:
            return Category.FACTORY
        return Category.BONDED if place.bonded else Category.WAREHOUSE

    def order(place: Place) -> tuple[Any, ...]:
        facility = facilities[place.facility_id]
        return place.product, list(Category).index(category(place)), facility.region, facility.code, place

    lines = [
        {
            "product": Named(place.product, product_label(place.product)),
            "unit": versions(place.product)[-1].unit,
            "category": Named(category(place).value, category(place).label),
            "region": facilities[place.facility_id].region,
            "warehouse": facilities[place.facility_id],
            **_added([figures(place)]),
        }
        for place in sorted(places, key=order)
    ]
    return [row for _product, own in _grouped(lines, "product") for row in _with_totals(own)]


def _with_totals(lines: list[Row]) -> Iterator[Row]:
    """One product's lines. A region or a category has a subtotal when that tells something new."""
    figures = [*(DAILY if "change" in lines[0] else WEEKLY)]

    def total(some: list[Row], line: str, label: object, **blanked: None) -> Row:
        sums = _added([{name: row[name] for name in figures} for row in some])
        return some[0] | sums | blanked | {"line": line, "warehouse": label}

    categories = _grouped(lines, "category")
    for _category, alike in categories:
        for _region, near in _grouped(alike, "region"):
            yield from near
            if len(near) > 1:
                yield total(near, "region", _("Region subtotal"))
        if len(categories) > 1:
            yield total(alike, "category", _("Category total"), region=None)
    yield total(lines, "total", _("Grand total"), region=None, category=None)


def _grouped(rows: list[Row], column: str) -> list[tuple[Any, list[Row]]]:
    return [(key, list(some)) for key, some in groupby(rows, lambda row: row[column])]


def _added(rows: Sequence[Figures]) -> Figures:
    known = {name: [figure for row in rows if (figure := row[name]) is not None] for name in rows[0]}
    return {name: Decimal(plain(sum(some, Decimal(0)))) if some else None for name, some in known.items()}
