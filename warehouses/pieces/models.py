from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.products import OfProduct
from toolkit.db.fields import QuantityField
from warehouses.facilities.models import Facility


class Piece(OfProduct):
    """A bundle, coil, bag, bale or bar that a warehouse has taken in."""

    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="pieces")
    number = models.CharField(_("piece number"), max_length=60, db_index=True)
    producer = models.CharField(_("producer"), max_length=120, blank=True)
    batch = models.CharField(_("batch"), max_length=60, blank=True)
    produced_on = models.DateField(_("produced on"), null=True)
    weight = QuantityField(_("weight"))
    """The weight that counts on a warrant: by label, by scale or fine, as the rulebook says."""
    gross = QuantityField(_("gross weight"), null=True)
    purity = QuantityField(_("purity"), null=True)
    slot = models.CharField(_("slot"), max_length=40, blank=True)
    in_stock = models.BooleanField(_("in stock"), default=True)

    class Meta:
        verbose_name = _("piece")
        verbose_name_plural = _("pieces")
        constraints = [
            models.UniqueConstraint(
                fields=["number", "product", "producer", "batch"],
                condition=models.Q(in_stock=True),
                name="piece_in_one_place",
            )
        ]

    def __str__(self) -> str:
        return self.number
