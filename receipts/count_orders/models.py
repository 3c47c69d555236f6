from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.products import OfProduct
from receipts.counts.models import StockCount
from toolkit.actors import Actor
from toolkit.db.records import Case
from warehouses.facilities.models import Facility


class CountOrder(OfProduct, Case):
    """The exchange's order to count all of one product at a warehouse."""

    slug = "count-orders"
    prefix = "PL"

    class State(models.TextChoices):
        ORDERED = "ordered", _("Awaiting the count")
        COMPLETED = "completed", _("Counted")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.ORDERED, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    due_on = models.DateField(_("last day"))
    reason = models.TextField(_("reason"))
    count = models.ForeignKey(
        StockCount, models.PROTECT, verbose_name=_("stock count"), null=True, related_name="+"
    )
    after = models.PositiveBigIntegerField(default=0)
    """The key of the last count that was sent before it."""

    class Meta:
        verbose_name = _("ordered count")
        verbose_name_plural = _("ordered counts")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "facility__operator")
