"""The warrants that a declaration's goods could make now, whichever trucks they came on."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from django.db.models import Q, QuerySet

from exchange.calendar.current import calendar
from rulebook.errors import Problem
from rulebook.intake import cut_warrants
from rulebook.intake.groups import problems_together
from rulebook.intake.terms import Terms
from rulebook.text import Phrase
from warehouses.cutting.clearance import Clearance, Lack
from warehouses.cutting.cuts import Cut, Proposal, as_problems, cut_of
from warehouses.cutting.stock import (
    FREE,
    Stocked,
    consignment_for,
    loose_pieces,
    read_stock,
    reports_on,
)
from warehouses.cutting.tanks import from_tanks
from warehouses.declarations.models import Declaration
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece

ENDED = (Declaration.State.COMPLETED, Declaration.State.EXPIRED)
UNLISTED = Q(state=Arrival.State.LOGGED) & ~Q(listing=Arrival.Listing.COMMITTED)
"""Trucks whose goods are not in stock as pieces. A tank's never are."""
MOST_GROUPED = 20_000
"""Only their own application groups more loose pieces than this."""


def unlisted_trucks(declaration: Declaration) -> list[Arrival]:
    return [] if declaration.book.liquid else list(declaration.arrivals.filter(UNLISTED).order_by("pk"))


def unlisted_problems(declaration: Declaration) -> Iterator[Problem]:
    if trucks := unlisted_trucks(declaration):
        yield from as_problems({Lack(Problem(Phrase("The packing list is not committed yet."))): set(trucks)})


def propose(declaration: Declaration, day: date, *, leftovers: bool = True) -> Proposal:
    in_tanks = declaration.book.liquid
    proposal = from_tanks(declaration, day) if in_tanks else _from_pieces(declaration, day, leftovers)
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
