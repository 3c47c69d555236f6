"""What each owner had in a warehouse under no warrant, day by day.

The day goods arrive and the day they leave both count. A day on which they were under a warrant does not.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import chain

from django.db.models import Max, OuterRef, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from receipts.pieces.models import WarrantPiece
from receipts.storage.misissued import misissued, misissued_holdings
from receipts.storage.models import TradedBars
from receipts.storage.scope import Scope
from receipts.storage.tally import Tally
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from toolkit.clock import DAY
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece

Lot = tuple[int, int, str]
"""An owner, a facility and a product."""
Lying = tuple[Lot, date, date, Decimal]
"""A weight, from a first day through a last."""
DECLINED = "declined"
TAKEN_BACK = (DECLINED, "recalled")
"""The state of an issue whose warrants the owner would not have."""
ISSUED_TO = ("issue__owner", "issue__facility", "product")


def loose_goods(scope: Scope, products: set[str], first: date, last: date) -> Iterator[Lying]:
    """The database adds up the pieces, so neither their number nor their trucks matter here."""
    tanked = {product for product in products if rulebook_for(product, last).liquid}
    tally = Tally[Lot]()
    for lot, start, end, weight in chain(
        _pieces(scope, products - tanked, first, last),
        _tanks(scope, tanked, last),
        _declined(scope, products),
        _misissued(scope, products, first, last),
    ):
        tally.add(lot, max(start, first), min(end, last), weight)
    return (lying for lying in tally.runs() if lying[-1] > 0)


def _pieces(scope: Scope, products: set[str], first: date, last: date) -> Iterator[Lying]:
    kept = (
        WarrantPiece.objects.filter(piece=OuterRef("pk"))
        .exclude(warrant__issue__state__in=TAKEN_BACK)
        .annotate(since=Coalesce("warrant__traded__since", "warrant__issued_on"))
        .order_by("since")
    )
    pieces = (
        Piece.objects.filter(scope.narrow("owner", "facility"), product__in=products, stocked_on__lte=last)
        .exclude(owner=None)
        .exclude(left_on__lt=first)
        .annotate(warranted_on=Subquery(kept.values("since")[:1]))
        .values_list("owner", "facility", "product", "stocked_on", "left_on", "warranted_on")
    )
    for owner, facility, product, came, left, warranted, weight in pieces.annotate(Sum("weight")):
        end = min(left or last, warranted - DAY if warranted else last)
        yield (owner, facility, product), came, end, weight


def _tanks(scope: Scope, products: set[str], last: date) -> Iterator[Lying]:
    """What was pumped in, less what warrants have been issued for."""
    cargoes = Arrival.objects.filter(scope.narrow("owner", "facility"), product__in=products)
    came = cargoes.exclude(state=Arrival.State.VOID).values_list("owner", "facility", "product", "arrived_on")
    for owner, facility, product, day, weight in came.annotate(Sum("quantity")):
        yield (owner, facility, product), day, last, weight
    kept = _issued(scope, products).exclude(issue__state__in=TAKEN_BACK)
    for owner, facility, product, day, weight in kept.values_list(*ISSUED_TO, "issued_on").annotate(
        Sum("weight")
    ):
        yield (owner, facility, product), day, last, -weight


def _declined(scope: Scope, products: set[str]) -> Iterator[Lying]:
    """Less the days under warrants that their owner then declined."""
    links = WarrantPiece.objects.filter(warrant=OuterRef("pk")).values("warrant")
    declined = (
        _issued(scope, products)
        .filter(issue__state=DECLINED)
        .annotate(
            ended_on=Max("movements__day"),
            of_pieces=Subquery(links.annotate(total=Sum("piece__weight")).values("total")),
        )
        .values_list(*ISSUED_TO, "issued_on", "ended_on", "weight", "of_pieces")
    )
    for owner, facility, product, start, end, weight, of_pieces in declined:
        # Its pieces may since have been split, or found heavier. No part of them is to be paid for twice.
        yield (owner, facility, product), start, end, -max(weight, of_pieces or weight)


def _misissued(scope: Scope, products: set[str], first: date, last: date) -> Iterator[Lying]:
    """Less the days that are billed as a warrant's, though another client held it."""
    warrants = misissued(scope, date.max).filter(product__in=products)
    weights = dict(warrants.values_list("pk", "weight"))
    for held in misissued_holdings(warrants, first, last) if weights else ():
        lot = (held.payer_id, held.facility_id, held.product)
        yield lot, held.first, held.last, -weights[held.warrant_id]


def _issued(scope: Scope, products: set[str]) -> QuerySet[Warrant]:
    return Warrant.objects.filter(
        scope.narrow("issue__owner", "issue__facility"),
        product__in=products,
        issue__facility__kind=Facility.Kind.WAREHOUSE,
    )


def follow_traded_bars(partners: Mapping[int, int]) -> None:
    """Two warrants that trade their bars also trade the day on which those first came under one."""
    warrants = Warrant.objects.filter(pk__in=partners, movements__sequence=1)
    since = dict(warrants.values_list("pk", Coalesce("traded__since", "movements__day")))
    TradedBars.objects.filter(warrant__in=partners).delete()
    TradedBars.objects.bulk_create(
        (TradedBars(warrant_id=one, since=since[other]) for one, other in partners.items()), batch_size=2000
    )
