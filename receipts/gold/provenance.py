"""How a holder came by each gold warrant. Only one that it took in a delivery earns a VAT invoice."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto

from django.db.models import QuerySet

from receipts.gold.models import BoughtWarrant, Purchase
from receipts.warrants.models import Movement, Warrant

DELIVERED_UNDER: set[str] = set()
"""The kinds of record under which title passes in a delivery. A higher app adds its own."""


class Route(Enum):
    DELIVERY = auto()
    OTHER = auto()
    """Its own deposit, a transfer, or an enforcement."""
    UNKNOWN = auto()
    """It held the warrant when the books were moved in."""


@dataclass
class Tenure:
    """A holder's latest time with a warrant."""

    warrant: Warrant
    route: Route
    since: int
    """The step of the warrant's journal at which it began."""
    last_case: str = ""
    """The case that has the warrant, or that cancelled it."""


def tenures(holder_id: int, warrants: QuerySet[Warrant]) -> list[Tenure]:
    """For those of the warrants that it holds or has held."""
    known, keys = {one.pk: one for one in warrants}, warrants.values("pk")
    lines = Movement.objects.filter(warrant__in=keys).order_by("warrant", "sequence")
    found: dict[int, Tenure] = {}
    holders: dict[int, int] = {}
    for key, step, holder, kind, case, claim in lines.values_list(
        "warrant", "sequence", "holder", "subject_type", "subject_key", "claim_key"
    ):
        if holder == holder_id:
            if holders.get(key) != holder:
                found[key] = Tenure(known[key], _route(known[key], kind, first=key not in holders), step)
            found[key].last_case = case if known[key].state == "cancelled" else claim
        holders[key] = holder
    named = BoughtWarrant.objects.filter(
        warrant__in=keys, purchase__buyer=holder_id, purchase__state=Purchase.State.RECORDED
    )
    for key, since in named.values_list("warrant", "since"):
        if found[key].since == since:
            found[key].route = Route.DELIVERY
    return list(found.values())


def _route(warrant: Warrant, kind: str, *, first: bool) -> Route:
    if kind in DELIVERED_UNDER:
        return Route.DELIVERY
    return Route.UNKNOWN if first and warrant.issue_id is None else Route.OTHER


def holdings_of(holder_id: int, product: str) -> list[Tenure]:
    """With those that were cancelled in its hands."""
    return tenures(holder_id, Warrant.objects.filter(holder=holder_id, product=product))


def by_route(some: Iterable[Tenure]) -> defaultdict[Route, Decimal]:
    totals: defaultdict[Route, Decimal] = defaultdict(Decimal)
    for one in some:
        totals[one.route] += one.warrant.quantity
    return totals
