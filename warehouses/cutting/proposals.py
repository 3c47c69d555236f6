"""The warrants that a declaration's goods could make now, whichever trucks they came on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any, Self

from django.db.models import Q, QuerySet

from exchange.calendar.current import calendar
from rulebook.errors import Problem
from rulebook.intake import cut_warrants
from rulebook.intake.groups import problems_together
from rulebook.intake.terms import Terms
from rulebook.text import Phrase
from toolkit.forms.selection import name_some
from warehouses.brands.models import spelling
from warehouses.cutting.clearance import Clearance, Lack
from warehouses.cutting.stock import (
    FREE,
    Place,
    Stocked,
    consignment_for,
    describe,
    loose_pieces,
    read_stock,
    reports_on,
    with_particulars,
)
from warehouses.declarations.models import Declaration
from warehouses.intake.models import Arrival
from warehouses.intake.reports import Reports
from warehouses.pieces.models import Piece

ZERO = Decimal(0)
ENDED = (Declaration.State.COMPLETED, Declaration.State.EXPIRED)
UNLISTED = Q(state=Arrival.State.LOGGED) & ~Q(listing=Arrival.Listing.COMMITTED)
"""Trucks whose goods are not in stock as pieces. A tank's never are."""
MOST_GROUPED = 20_000
"""Only their own application groups more loose pieces than this."""


@dataclass
class Cut:
    """One warrant's pieces, or all the warrants of what went into one tank."""

    goods: dict[str, Any]
    weight: Decimal
    slot: str
    places: list[Place]
    members: list[Stocked] = field(default_factory=list)
    count: int = 1
    lacks: dict[Lack, set[Arrival]] = field(default_factory=dict)

    @property
    def trucks(self) -> list[Arrival]:
        return list(dict.fromkeys(truck for truck, *_lots in self.places))

    def bars(self, clearance: Clearance) -> Iterator[Problem | None]:
        if not self.members:
            yield from (clearance.bar_to_tank(truck) for truck in self.trucks)
        yield from map(clearance.bar_to_piece, self.members)

    def cleared_by(self, clearance: Clearance | None) -> Self:
        for place in self.places:
            for lack in clearance.lacks(*place) if clearance else ():
                self.lacks.setdefault(lack, set()).add(place[0])
        return self


@dataclass
class Proposal:
    cuts: list[Cut] = field(default_factory=list)
    barred: dict[Problem, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    """The weight of the goods that each reason rules out."""
    has_failed_goods: bool = False

    @property
    def count(self) -> int:
        return sum(cut.count for cut in self.cuts)

    @property
    def lacks(self) -> dict[Lack, set[Arrival]]:
        lacks: dict[Lack, set[Arrival]] = defaultdict(set)
        for cut in self.cuts:
            for lack, trucks in cut.lacks.items():
                lacks[lack] |= trucks
        return lacks


def as_problems(lacks: dict[Lack, set[Arrival]]) -> Iterator[Problem]:
    for lack, trucks in lacks.items():
        named = name_some(sorted(trucks, key=lambda truck: truck.pk), shown=2)
        message = Phrase("%(trucks)s: %(problem)s", trucks=named, problem=lack.problem.message)
        yield replace(lack.problem, message=message, field=None) if trucks else lack.problem


def unlisted_trucks(declaration: Declaration) -> list[Arrival]:
    return [] if declaration.book.liquid else list(declaration.arrivals.filter(UNLISTED).order_by("pk"))


def unlisted_problems(declaration: Declaration) -> Iterator[Problem]:
    if trucks := unlisted_trucks(declaration):
        yield from as_problems({Lack(Problem(Phrase("The packing list is not committed yet."))): set(trucks)})


def cut_of(members: list[Stocked], clearance: Clearance | None = None) -> Cut:
    goods, group = describe(members)
    places = list(dict.fromkeys(one.place for one in members))
    return Cut(goods, group.weight, group.slot, places, members).cleared_by(clearance)


def propose(declaration: Declaration, day: date, *, leftovers: bool = True) -> Proposal:
    in_tanks = declaration.book.liquid
    proposal = _from_tanks(declaration, day) if in_tanks else _from_pieces(declaration, day, leftovers)
    return within_the_approval(declaration, proposal)


def within_the_approval(declaration: Declaration, proposal: Proposal) -> Proposal:
    book, used, cuts = declaration.book, declaration.applied + declaration.warranted, []
    for cut in proposal.cuts:
        if used + cut.weight <= declaration.limit(cut.goods["origin"]):
            used += cut.weight
            cuts.append(cut)
        else:
            message = Phrase(
                "The approval has no room for more warrants. The rest needs another declaration."
            )
            proposal.barred[Problem(message, None, book.cite(book.declaration, book.over_short))] += (
                cut.weight
            )
    return replace(proposal, cuts=cuts)


def with_leftovers(declaration: Declaration, day: date) -> QuerySet[Piece]:
    """Its own loose pieces, and those of the owner's declarations that can do nothing more with theirs."""
    same = Declaration.objects.filter(
        owner=declaration.owner_id, facility=declaration.facility_id, product=declaration.product
    )
    closed = same.filter(state=Declaration.State.RECEIVED, pk__lt=declaration.pk)
    spent = [
        one.pk
        for one in closed.exclude(arrivals__in=Arrival.objects.filter(UNLISTED))
        if loose_pieces(one).count() <= MOST_GROUPED and not propose(one, day, leftovers=False).cuts
    ]
    under = same.filter(Q(state__in=ENDED) | Q(pk__in=[declaration.pk, *spent]))
    return Piece.objects.filter(FREE, arrival__declaration__in=under)


def _from_pieces(declaration: Declaration, day: date, leftovers: bool) -> Proposal:
    stock = read_stock(with_leftovers(declaration, day) if leftovers else loose_pieces(declaration))
    clearance, proposal = Clearance(reports_on(stock), day), Proposal()
    statuses = defaultdict(list)
    for one in stock:
        is_own = one.truck.declaration_id == declaration.pk
        bar = clearance.bar_to_piece(one)
        if bar and is_own:
            proposal.barred[bar] += one.piece.weight
            proposal.has_failed_goods |= bool(clearance.reports.failure(*one.place))
        elif not bar and (is_own or _can_be_cleared(clearance, one)):
            statuses[one.truck.origin, one.truck.bonded].append(one)
    for alike in statuses.values():
        truck, by_key = alike[-1].truck, {one.piece.pk: one for one in alike}
        groups = cut_warrants(
            truck.book,
            calendar(),
            consignment_for(truck),
            [one.listed for one in alike],
            sparing=declaration.expects_more,
        )
        for group in groups:
            members = [replace(by_key[listed.row], listed=listed) for listed in group.pieces]
            proposal.cuts.append(cut_of(members, clearance))
    # Where the approval has no room for all, the goods that came under it go first.
    proposal.cuts.sort(key=lambda cut: all(truck.declaration_id != declaration.pk for truck in cut.trucks))
    return proposal


def _can_be_cleared(clearance: Clearance, leftover: Stocked) -> bool:
    """A leftover must not hold up new goods for papers that it never had. It can join their lots."""
    return all(lack.remedy == "inspect-lots" for lack in clearance.lacks(*leftover.place))


def own_cuts(arrival: Arrival) -> list[Cut]:
    """Those proposed on its packing list that are still whole, free and lawful."""
    groups = defaultdict(list)
    for one in read_stock(arrival.pieces.filter(FREE).exclude(position=None)):
        groups[one.piece.position].append(one)
    terms = Terms(arrival.book, calendar(), consignment_for(arrival))
    return [
        cut_of(groups[position])
        for position in sorted(groups, key=lambda position: position or 0)
        if not problems_together(terms, [replace(one.listed, slot="") for one in groups[position]])
    ]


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


def _from_tanks(declaration: Declaration, day: date) -> Proposal:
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
