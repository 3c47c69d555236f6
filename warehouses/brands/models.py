import unicodedata
from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.products import OfProduct
from toolkit import clock
from toolkit.db.records import Public, Tracked
from toolkit.web.facts import derived


def spelling(*names: str) -> str:
    """What stays the same however a name is typed: case, spacing and full-width forms do not count."""
    return "\n".join("".join(unicodedata.normalize("NFKC", name).casefold().split()) for name in names)


class Standing(models.TextChoices):
    REGISTERED = "registered", _("Registered")
    RECOGNISED = "recognised", _("Recognised")
    CERTIFIED = "certified", _("Certified")
    SUSPENDED = "suspended", _("Suspended")
    REMOVED = "removed", _("Struck off")


class Brand(Public, OfProduct, Tracked):
    slug = "brands"

    producer = models.CharField(_("producer"), max_length=120)
    name = models.CharField(_("brand"), max_length=60, blank=True)
    spelling = models.TextField(editable=False)

    class Meta:
        verbose_name = _("brand")
        verbose_name_plural = _("brands")
        constraints = [models.UniqueConstraint(fields=["product", "spelling"], name="one_brand_a_name")]

    def __str__(self) -> str:
        return " · ".join(filter(None, (self.producer, self.name)))

    def listing_on(self, day: date) -> "Listing | None":
        begun = (listing for listing in self.listings.all() if listing.effective_from <= day)
        return max(begun, key=lambda listing: listing.effective_from, default=None)

    @derived(_("standing today"))
    def standing(self) -> str:
        listing = self.listing_on(clock.today())
        return listing.get_standing_display() if listing else str(_("Not yet in effect"))


class Listing(Public, Tracked):
    """How a brand stands from a day until its next listing."""

    slug = "brand-listings"

    brand = models.ForeignKey(Brand, models.PROTECT, verbose_name=_("brand"), related_name="listings")
    effective_from = models.DateField(_("effective from"))
    standing = models.CharField(_("standing"), max_length=12, choices=Standing)
    notice = models.CharField(pgettext_lazy("published", "notice"), max_length=120, blank=True)

    class Meta:
        verbose_name = _("brand listing")
        verbose_name_plural = _("brand listings")
        constraints = [models.UniqueConstraint(fields=["brand", "effective_from"], name="one_listing_a_day")]

    def __str__(self) -> str:
        return f"{self.brand} · {self.effective_from}"
