"""How warrants stood at the end of a day, rebuilt from their journals."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import (
    BooleanField,
    Case,
    CharField,
    Exists,
    ExpressionWrapper,
    F,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
    Value,
    When,
)
from django.db.models.functions import Coalesce

from receipts.warrants.models import FROZEN, Claim, FormerQuantity, Movement, State, Warrant
from toolkit.actors import Actor
from toolkit.clock import DAY


class Place(NamedTuple):
    product: str
    bonded: bool
    facility_id: int


class Stock(NamedTuple):
    stored: Decimal = Decimal(0)
    """Under any warrant that is not cancelled."""
    warranted: Decimal = Decimal(0)
    """Under warrants that are accepted and live."""


def lines_on(actor: Actor, day: date) -> QuerySet[Any]:
    """The last line of each warrant's journal on that day, with its state then as `standing`.

    The actor sees a warrant by who held it then, whoever holds it now.
    """
    by_then = Movement.objects.filter(day__lte=day)
    later = by_then.filter(warrant=OuterRef("warrant"), sequence__gt=OuterRef("sequence"))
    return (
        by_then.filter(Movement.visibility(actor), ~Exists(later))
        .exclude(state=State.CANCELLED)
        .annotate(
            standing=_standing(actor, day, "warrant__"),
            frozen=ExpressionWrapper(FROZEN, BooleanField()),
            quantity=_quantity_on(day),
            **{name: F(f"warrant__{name}") for name in ("product", "bonded")},
        )
    )


def _quantity_on(day: date) -> Coalesce | F:
    """Restatements are rare, so most reports need not look for one on every row."""
    since, present = FormerQuantity.objects.filter(changed_on__gt=day), F("warrant__quantity")
    if not since.exists():
        return present
    return Coalesce(Subquery(since.filter(warrant=OuterRef("warrant")).values("quantity")[:1]), present)


def stock_on(actor: Actor, day: date, product: str = "") -> dict[Place, Stock]:
    """A warrant's row is its last line, so only the journals that have grown since the day are read."""
    moved = Movement.objects.filter(day__gt=day).values("warrant")
    still = (
        Warrant.objects.filter(Movement.visibility(actor))
        .exclude(state=State.CANCELLED)
        .exclude(Exists(moved.filter(warrant=OuterRef("pk"))))
        .annotate(standing=_standing(actor, day))
    )
    in_force = Q(standing=State.LIVE) & ~Q(claim=Claim.ACCEPTANCE)
    stock: dict[Place, Stock] = defaultdict(Stock)
    for rows in (still, lines_on(actor, day).filter(warrant__in=moved)):
        totals: QuerySet[Any, Any] = (
            (rows.filter(product=product) if product else rows)
            .values_list(*Place._fields)
            .annotate(stored=Sum("quantity"), warranted=Sum("quantity", filter=in_force))
        )
        for *where, stored, warranted in totals:
            so_far = stock[Place(*where)]
            stock[Place(*where)] = Stock(so_far.stored + stored, so_far.warranted + (warranted or 0))
    return dict(stock)


def _standing(actor: Actor, day: date, path: str = "") -> Case:
    """A warrant whose last valid day has ended is spot, though the day-end may not have said so yet."""
    last_ended = min(day, actor.day - DAY)
    overdue = Q(**{f"{path}state": State.LIVE, f"{path}valid_through__lte": last_ended})
    return Case(When(overdue, then=Value(State.SPOT.value)), default=F("state"), output_field=CharField())
