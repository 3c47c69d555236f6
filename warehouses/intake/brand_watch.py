"""A packing list in preview follows the register of brands."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models.fields.json import KT
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from toolkit import clock
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from toolkit.timeline import record
from warehouses.brands.checks import brand_problems, is_from_register
from warehouses.brands.models import Brand, spelling
from warehouses.brands.services import listing_changed
from warehouses.intake.checking import check_draft
from warehouses.intake.draft import Draft
from warehouses.intake.models import Arrival, Finding, ListedRow
from warehouses.intake.process import arrivals


def follow_brands(actor: Actor, arrival: Arrival, day: date | None = None) -> None:
    """Check the locked arrival's preview again, if the register has come to say otherwise."""
    day = day or actor.day
    if (arrival.listing, arrival.state) != (Arrival.Listing.PREVIEW, Arrival.State.LOGGED):
        return
    book, names = arrival.book, arrival.rows.filter(unread={}).values_list("producer", KT("cells__brand"))
    now = {
        problem.message
        for producer, brand in names.distinct()
        for problem in brand_problems(book, arrival.origin, producer, brand or "", day)
    }
    shown = set(arrival.findings.filter(kind=Finding.Kind.PIECE).values_list("message", flat=True))
    if set(filter(is_from_register, now)) != set(filter(is_from_register, shown)):
        check_draft(arrival, Draft.of(arrival), day)
        record(actor, arrival, _("Packing list checked again against the register of brands"))


def _follow_in_previews(actor: Actor, brands: Iterable[Brand], day: date) -> None:
    changed = {(brand.product, spelling(brand.producer)) for brand in brands}
    if not changed:
        return
    previews = Arrival.objects.filter(
        listing=Arrival.Listing.PREVIEW,
        state=Arrival.State.LOGGED,
        product__in={product for product, _producer in changed},
    )
    listed = ListedRow.objects.filter(arrival__in=previews).values_list(
        "arrival", "arrival__product", "producer"
    )
    keys = {key for key, product, producer in listed.distinct() if (product, spelling(producer)) in changed}
    for found in previews.filter(pk__in=keys).order_by("pk"):
        with arrivals.changing(actor, found) as arrival:
            follow_brands(actor, arrival, day)


@receiver(listing_changed)
def _follow_a_change(actor: Actor, brand: Brand, **_others: Any) -> None:
    _follow_in_previews(actor, [brand], actor.day)


@nightly
def follow_listings_that_take_effect(actor: Actor) -> None:
    """A night that runs late must not put a preview back to an earlier day."""
    tomorrow = actor.day + clock.DAY
    brands = Brand.objects.filter(listings__effective_from=tomorrow)
    _follow_in_previews(actor, brands, max(tomorrow, clock.today()))
