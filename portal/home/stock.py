"""The home page's charts: the warrants that concern a user, and how full the facilities are."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django.db.models import Count, Q, QuerySet, Sum
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange.participants.access import HOLDING_ROLES, OPERATING_ROLES, Role, is_exchange, parties_of
from exchange.products import product_label
from portal.home.charts import Bar, Chart
from receipts.warrants.models import Claim
from rulebook.catalog import versions
from rulebook.text import plain
from toolkit.actors import Actor
from warehouses.declarations.capacity import ZERO, Usage
from warehouses.facilities.models import Capacity, Facility
from warehouses.facilities.stock import live_warrants

FULLEST_SHOWN = 8


def charts(actor: Actor) -> list[Chart]:
    return [chart for chart in _charts(actor) if chart.bars]


def _charts(actor: Actor) -> Iterator[Chart]:
    live = live_warrants(actor.day)
    held = live.filter(holder__in=parties_of(actor))
    if actor.role == Role.MEMBER:
        yield _stock(_("Your and your clients' holdings"), held)
    elif actor.role in HOLDING_ROLES:
        yield _stock(_("Your holdings"), held, holder=actor.user.participant.code)

    if actor.role == Role.BANK:
        pledged = live.filter(claimant=actor.party_id, claim=Claim.PLEDGE)
        yield _stock(_("Pledged or offered to you"), pledged, claim=Claim.PLEDGE)
    elif is_exchange(actor):
        yield _stock(_("Stock under warrants"), live)
        yield _capacity(actor)
    elif actor.role in OPERATING_ROLES:
        own = Facility.objects.filter(operator=actor.party_id)
        yield _stock(_("Stock under warrants"), live.filter(facility__in=own))
        yield _capacity(actor, facility__in=own)
    elif places := list(held.values_list("facility", "product").distinct()):
        facilities, products = zip(*places, strict=True)
        yield _capacity(actor, facility__in=set(facilities), product__in=set(products))


def _quantity(amount: Decimal, product: str) -> str:
    return f"{Decimal(plain(amount)):,f} {versions(product)[-1].unit}"


def _stock(title: str, warrants: QuerySet[Any], **query: str) -> Chart:
    """Bars count warrants, because grams of gold and tonnes of steel share no scale."""
    rows = list(
        warrants.values("product")
        .annotate(count=Count("*"), free=Count("product", filter=Q(claim="")), total=Sum("quantity"))
        .order_by("-count", "product")
    )
    url = f"{reverse('warrants:list')}?{urlencode({'state': 'live', **query})}"
    bars = [
        Bar(
            product_label(row["product"]),
            f"{url}&product={row['product']}",
            (row["free"], row["count"] - row["free"]),
            rows[0]["count"],
            _("Warrants: %(count)s · %(quantity)s")
            % {"count": f"{row['count']:,}", "quantity": _quantity(row["total"], row["product"])},
        )
        for row in rows
    ]
    return Chart(title, url, (_("Unclaimed"), _("Under a claim")), bars, _("Bars count live warrants."))


def _capacity(actor: Actor, **where: object) -> Chart:
    approvals = Capacity.objects.filter(effective_from__lte=actor.day, **where).select_related("facility")
    in_force = {(one.facility_id, one.product): one for one in approvals.order_by("effective_from")}
    usage, bars = Usage(actor.day, **where), []
    for place, capacity in in_force.items():
        parts = (usage.stored.get(place, ZERO), usage.promised[place])
        if capacity.approved:
            figure = _("%(share)s of %(capacity)s") % {
                "share": f"{sum(parts) / capacity.approved:.1%}",
                "capacity": _quantity(capacity.approved, capacity.product),
            }
            label = f"{capacity.facility} · {product_label(capacity.product)}"
            bars.append(Bar(label, capacity.get_absolute_url(), parts, capacity.approved, figure))
    bars.sort(key=lambda bar: sum(bar.parts) / bar.full, reverse=True)
    return Chart(
        _("Capacity in use"),
        reverse("capacities:list"),
        (_("Live warrants"), _("Open approvals")),
        bars[:FULLEST_SHOWN],
        _("The fullest first."),
    )
