"""How each facility stands, product by product. Those with goods and no insurance come first."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.db.models import Max, Q, Sum
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import is_exchange
from receipts.counts.models import StockCount
from receipts.warrants.models import State, Warrant
from rulebook.catalog import versions
from toolkit.actors import Actor
from toolkit.grids import Grid
from warehouses.facilities.models import Capacity, Facility
from warehouses.insurance import cover
from warehouses.suspensions.models import Suspension

COLUMNS = {
    "facility": _("Facility"),
    "product": _("Product"),
    "stored": _("Under warrants"),
    "held": _("Held for damage or loss"),
    "unit": _("Unit"),
    "insured": _("Insured"),
    "insured_through": _("Insured through"),
    "policies": _("Insurance policies"),
    "suspensions": _("Suspensions"),
    "counted_on": _("Last whole count"),
}


def overview(actor: Actor, *, uninsured: bool = False) -> Grid:
    """All facilities for the exchange, and its own for an operator."""
    mine = Facility.objects.all() if is_exchange(actor) else Facility.objects.filter(operator=actor.party_id)
    facilities, stock, counted = mine.in_bulk(), _stock(mine), _last_counts(mine)
    policies = defaultdict(list)
    for policy in cover.in_force(actor.day).filter(facility__in=mine):
        policies[policy.facility_id].append(policy)
    stops = list(Suspension.objects.filter(state=Suspension.State.IN_FORCE).order_by("pk"))
    rows = []
    for key, product in {*stock, *cover.approvals(Capacity.objects.filter(facility__in=mine), actor.day)}:
        covering = [policy for policy in policies[key] if policy.covers(product)]
        stored, held = stock.get((key, product), (Decimal(0), None))
        rows.append(
            {
                "facility": facilities[key],
                "product": product,
                "stored": stored,
                "held": held,
                "unit": versions(product)[-1].unit,
                "insured": bool(covering),
                # As text it is not marked provisional: no holiday moves it.
                "insured_through": max((str(policy.ends_on) for policy in covering), default=None),
                "policies": covering,
                "suspensions": [one for one in stops if one.covers(key, product)],
                "counted_on": counted.get((key, product)),
            }
        )
    rows.sort(key=_most_pressing_first)
    return Grid(COLUMNS, [row for row in rows if not (uninsured and row["insured"])])


def _most_pressing_first(row: dict[str, Any]) -> tuple[Any, ...]:
    return not row["stored"], row["insured"], row["facility"].code, row["product"]


def _stock(facilities: Any) -> dict[tuple[int, str], tuple[Decimal, Decimal | None]]:
    there = Warrant.objects.filter(facility__in=facilities).exclude(state=State.CANCELLED)
    totals = there.values_list("facility", "product").annotate(
        stored=Sum("quantity"), held=Sum("quantity", filter=Q(held_under__gt=""))
    )
    return {(key, product): (stored, held) for key, product, stored, held in totals.order_by()}


def _last_counts(facilities: Any) -> dict[tuple[int, str], Any]:
    whole = StockCount.objects.filter(facility__in=facilities, partial=False)
    days = whole.exclude(state=StockCount.State.WITHDRAWN).values_list("facility", "product")
    return {(key, product): day for key, product, day in days.annotate(Max("opened_on")).order_by()}
