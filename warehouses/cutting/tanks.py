"""The warrants that the trucks of one tank make together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from rulebook.errors import Problem
from rulebook.text import Phrase
from warehouses.brands.models import spelling
from warehouses.cutting.clearance import Clearance, Lack
from warehouses.cutting.cuts import Cut, Proposal
from warehouses.cutting.stock import (
    with_particulars,
)
from warehouses.declarations.models import Declaration
from warehouses.intake.models import Arrival
from warehouses.intake.reports import Reports

ZERO = Decimal(0)


def tank_of(truck: Arrival) -> tuple[object, ...]:
    """Trucks whose goods can share warrants."""
    names = (truck.slot, truck.producer, truck.brand, truck.grade)
    return truck.origin, truck.bonded, *map(spelling, names)


def tank_cut(trucks: Sequence[Arrival], count: int | None = None, clearance: Clearance | None = None) -> Cut:
    first, weight = trucks[0], sum((truck.quantity for truck in trucks), ZERO)
    dated = min((truck.goods_date for truck in trucks if truck.goods_date), default=None)
    count = count or max(round(weight / first.book.warrant.quantity), 1)
    goods, places = first.goods() | {"goods_date": dated}, [(truck, truck.lot, "") for truck in trucks]
    cut = Cut(goods, weight, first.slot, places, count=count).cleared_by(clearance)
    cut.lacks |= {Lack(problem): set() for problem in _count_problems(cut)}
    return cut


def _count_problems(cut: Cut) -> Iterator[Problem]:
    book = cut.trucks[0].book
    standard = cut.count * book.warrant.quantity
    limit = book.over_short_limit(standard, cut.goods["origin"])
    if abs(cut.weight - standard) > limit:
        message = Phrase(
            "%(count)s warrants hold %(standard)s ± %(limit)s %(unit)s, but %(arrived)s %(unit)s arrived.",
            count=cut.count,
            standard=standard,
            limit=limit,
            arrived=cut.weight,
            unit=book.unit,
        )
        yield Problem(message, "count", book.cite(book.warrant, book.over_short))


def from_tanks(declaration: Declaration, day: date) -> Proposal:
    trucks = with_particulars(declaration.arrivals.filter(state=Arrival.State.LOGGED))
    clearance = Clearance(Reports(trucks, (truck.lot for truck in trucks)), day)
    proposal, tanks = Proposal(), defaultdict(list)
    for truck in trucks:
        if bar := clearance.bar_to_tank(truck):
            proposal.barred[bar] += truck.quantity
        else:
            tanks[tank_of(truck)].append(truck)
    for alike in tanks.values():
        proposal.cuts.append(tank_cut(alike, clearance=clearance))
    return proposal
