from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField, WorkingField
from toolkit.db.records import About, Case
from warehouses.facilities.models import Facility


class OverShort(OfProduct, About, Case):
    """The money for the difference between goods and their warrants, on one movement in or out."""

    slug = "over-shorts"
    prefix = "YD"
    opposed = ("owner", "facility__operator")

    class State(models.TextChoices):
        UNPRICED = "unpriced", _("Awaiting the price")
        CHARGED = "charged", _("Charged")
        CANCELLED = "cancelled", pgettext_lazy("called off", "Cancelled")

    class Direction(models.TextChoices):
        IN = "in", _("In")
        OUT = "out", _("Out")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.UNPRICED)
    part = models.CharField(max_length=40, blank=True)
    """Tells apart several movements under one subject."""
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    direction = models.CharField(_("direction"), max_length=3, choices=Direction)
    warrant_quantity = QuantityField(_("on the warrants"))
    measured = QuantityField(_("measured"))
    ended_on = models.DateField(_("movement ended on"))
    report_on = models.DateField(_("report dated"), null=True)
    contract = models.CharField(_("contract"), max_length=10)
    price_day = models.DateField(_("priced on"), db_index=True)
    price = MoneyField(_("settlement price"), null=True)
    premium = MoneyField(_("premium"), default=0)
    brand = models.CharField(max_length=60, blank=True, default="")
    grade = models.CharField(max_length=60, blank=True, default="")
    """Kept to work the premium out again."""
    payment = WorkingField(_("payment to the owner"), null=True)
    """Negative when the owner pays."""
    loss = WorkingField(_("loss compensation"), null=True)
    due = WorkingField(_("to be paid by"), null=True)

    class Meta:
        verbose_name = _("over-short settlement")
        verbose_name_plural = _("over-short settlements")
        constraints = [
            models.UniqueConstraint(
                fields=["subject_key", "subject_type", "part"], name="one_over_short_a_move"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "facility__operator")

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.ended_on)
