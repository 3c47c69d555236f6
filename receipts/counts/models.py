from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.products import OfProduct
from receipts.warrants.models import Warrant
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Case, Record
from warehouses.facilities.models import Facility


class StockCount(OfProduct, Case):
    """What a warehouse found of one product, set against its books at the moment it was sent."""

    slug = "stock-counts"
    prefix = "PD"
    opposed = ("facility__operator",)

    class State(models.TextChoices):
        MATCHED = "matched", _("No differences")
        DIFFERENT = "different", _("Differences to explain")
        EXPLAINED = "explained", _("With the exchange")
        CLOSED = "closed", _("Closed")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    state = models.CharField(_("state"), max_length=10, choices=State, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    reconciled_at = models.DateTimeField(_("reconciled at"), default=clock.now)
    partial = models.BooleanField(_("some slots only"), default=False)
    row_count = models.PositiveIntegerField(_("rows counted"))
    warrant_count = models.PositiveIntegerField(_("warrants checked"))
    difference_count = models.PositiveIntegerField(_("differences"))
    explanation = models.TextField(_("warehouse's explanation"), blank=True)
    finding = models.TextField(_("exchange's finding"), blank=True)
    replaced_by = models.ForeignKey(
        "self", models.PROTECT, verbose_name=_("replaced by"), null=True, related_name="+"
    )

    class Meta:
        verbose_name = _("stock count")
        verbose_name_plural = _("stock counts")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "facility__operator")


class Difference(OfProduct, Record):
    slug = "count-differences"

    class Kind(models.TextChoices):
        MISSING = "missing", _("Missing")
        SURPLUS = "surplus", _("Surplus")
        WRONG_SLOT = "wrong_slot", _("Wrong slot")
        WRONG_WEIGHT = "wrong_weight", _("Wrong weight")

    count = models.ForeignKey(
        StockCount, models.PROTECT, verbose_name=_("stock count"), related_name="differences"
    )
    kind = models.CharField(_("difference"), max_length=12, choices=Kind)
    row = models.PositiveIntegerField(_("row"), null=True)
    piece = models.CharField(_("piece number"), max_length=60, blank=True)
    warrant = models.ForeignKey(
        Warrant, models.PROTECT, verbose_name=_("warrant"), null=True, related_name="+"
    )
    booked_slot = models.CharField(_("slot on the books"), max_length=40, blank=True)
    counted_slot = models.CharField(_("slot counted"), max_length=40, blank=True)
    booked_weight = QuantityField(_("weight on the books"), null=True)
    counted_weight = QuantityField(_("weight counted"), null=True)

    class Meta:
        verbose_name = _("count difference")
        verbose_name_plural = _("count differences")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "count__facility__operator") & ~models.Q(
            count__state=StockCount.State.WITHDRAWN
        )
