"""Who gets which warrants, and who defaults (R20). Pure: the same input gives the same result."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from rulebook.numbers import pro_rata


@dataclass(frozen=True, order=True)
class Place:
    code: str
    region: str


@dataclass(frozen=True, order=True)
class Offer:
    """A tendered warrant."""

    seller: str
    number: str
    place: Place
    cost: Decimal
    old: bool = False
    """Whether it is too old for the next contract."""


@dataclass(frozen=True)
class Buyer:
    code: str
    count: int
    purse: str
    """Whose reserve it pays from."""
    preferred: tuple[Place, ...] = ()
    barred: bool = False


@dataclass(frozen=True)
class Default:
    party: str
    count: int
    injured: str | None
    """None where the other side defaulted too."""
    odd_lots: int = 0
    """In place of a `count` of warrants."""


@dataclass(frozen=True)
class Allocation:
    taken: dict[str, list[Offer]]
    defaults: list[Default]


def allocate(
    sellers: Mapping[str, int],
    offers: Sequence[Offer],
    buyers: Sequence[Buyer],
    funds: Mapping[str, Decimal],
    par_cost: Decimal,
) -> Allocation:
    """`buyers` come in order of intention. A warrant that nobody tendered counts as costing `par_cost`."""
    offers = sorted(offers)
    able = {buyer.code: 0 if buyer.barred else buyer.count for buyer in buyers}
    # What a buyer can pay for depends on what it gets, and what it drops goes to others. `able` only falls.
    while True:
        taken = _share_out(offers, buyers, able)
        paid_for = _paid_for(buyers, able, taken, funds, par_cost)
        if paid_for == able:
            return Allocation(taken, list(_defaults(sellers, offers, buyers, able, taken)))
        able = paid_for


def _share_out(
    offers: Sequence[Offer], buyers: Sequence[Buyer], able: Mapping[str, int]
) -> dict[str, list[Offer]]:
    served, left = [], len(offers)
    for buyer in buyers:
        served.append(min(able[buyer.code], left))
        left -= served[-1]
    stock: dict[tuple[bool, Place], deque[Offer]] = defaultdict(deque)
    for offer in offers:
        stock[offer.old, offer.place].append(offer)
    places = {offer.place for offer in offers}
    old_shares = pro_rata(min(sum(offer.old for offer in offers), sum(served)), served)
    taken: dict[str, list[Offer]] = {}
    for buyer, count, old_share in zip(buyers, served, old_shares, strict=True):
        taken[buyer.code] = []
        nearest = _nearest_first(places, buyer.preferred)
        for old, wanted in ((True, old_share), (False, count - old_share)):
            for place in nearest:
                here = stock[old, place]
                some = min(wanted, len(here))
                taken[buyer.code] += [here.popleft() for _each in range(some)]
                wanted -= some
    return taken


def _nearest_first(places: set[Place], preferred: Sequence[Place]) -> list[Place]:
    """The preferred facilities in order, then those in their regions, then the rest by code."""
    regions = [place.region for place in preferred]

    def distance(place: Place) -> tuple[int, int, str]:
        if place in preferred:
            return 0, preferred.index(place), place.code
        return (1, regions.index(place.region), place.code) if place.region in regions else (2, 0, place.code)

    return sorted(places, key=distance)


def _paid_for(
    buyers: Sequence[Buyer],
    able: Mapping[str, int],
    taken: Mapping[str, list[Offer]],
    funds: Mapping[str, Decimal],
    par_cost: Decimal,
) -> dict[str, int]:
    left = defaultdict(Decimal, funds)
    counts = {}
    for buyer in buyers:
        costs = [offer.cost for offer in taken[buyer.code]]
        counts[buyer.code] = 0
        for cost in costs + [par_cost] * (able[buyer.code] - len(costs)):
            if cost > left[buyer.purse]:
                break
            left[buyer.purse] -= cost
            counts[buyer.code] += 1
    return counts


def _defaults(
    sellers: Mapping[str, int],
    offers: Sequence[Offer],
    buyers: Sequence[Buyer],
    able: Mapping[str, int],
    taken: Mapping[str, list[Offer]],
) -> Iterator[Default]:
    """Missing warrants are set against missing money first, so that as much as possible is delivered."""
    missing, unsold = dict(sorted(sellers.items())), dict.fromkeys(sorted(sellers), 0)
    sold = {offer.number for some in taken.values() for offer in some}
    for offer in offers:
        missing[offer.seller] -= 1
        unsold[offer.seller] += offer.number not in sold
    unpaid = {buyer.code: buyer.count - able[buyer.code] for buyer in buyers}
    unserved = {buyer.code: able[buyer.code] - len(taken[buyer.code]) for buyer in buyers}
    both = min(sum(missing.values()), sum(unpaid.values()))
    for short, waiting in ((missing, unserved), (unpaid, unsold)):
        for (party, count), mutual in zip(short.items(), pro_rata(both, list(short.values())), strict=True):
            if mutual:
                yield Default(party, mutual, None)
            left = count - mutual
            for injured in waiting if left else ():
                if some := min(left, waiting[injured]):
                    waiting[injured] -= some
                    left -= some
                    yield Default(party, some, injured)
