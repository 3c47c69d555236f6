from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import is_exchange, on_behalf
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import EVERYTHING, Record
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival


class Piece(OfProduct, Record):
    """A bundle, coil, bag, bale or bar that a warehouse has taken in."""

    slug = "pieces"

    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="pieces")
    number = models.CharField(_("piece number"), max_length=60, db_index=True)
    producer = models.CharField(_("producer"), max_length=120, blank=True)
    batch = models.CharField(_("batch"), max_length=60, blank=True)
    produced_on = models.DateField(_("produced on"), null=True)
    weight = QuantityField(_("weight"))
    """The weight that counts on a warrant: by label, by scale or fine, as the rulebook says."""
    gross = QuantityField(_("gross weight"), null=True)
    purity = QuantityField(_("purity"), null=True)
    """A fraction, such as 0.9999."""
    count = models.PositiveIntegerField(_("bags, bales or rolls"), default=1)
    slot = models.CharField(_("slot"), max_length=40, blank=True)
    in_stock = models.BooleanField(_("in stock"), default=True)
    arrival = models.ForeignKey(
        Arrival, models.PROTECT, verbose_name=_("arrival"), null=True, related_name="pieces"
    )
    position = models.PositiveIntegerField(null=True)
    """Which of its arrival's groups it came in with."""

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

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        """The warehouse, whoever holds its warrant, and its owner until there is one."""
        if is_exchange(actor):
            return EVERYTHING
        held = cls.objects.filter(on_behalf(actor, "warrants__warrant__holder"), pk=models.OuterRef("pk"))
        waiting = Arrival.objects.filter(on_behalf(actor, "owner"), state__in=Arrival.UNFINISHED)
        return (
            on_behalf(actor, "facility__operator")
            | models.Q(models.Exists(held))
            | models.Q(arrival__in=waiting)
        )
