from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from delivery.positions.models import Purpose
from exchange.participants.access import is_exchange
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.append_only import AppendOnly
from toolkit.db.fields import MoneyField, PhraseField, QuantityField, WorkingField
from toolkit.db.records import EVERYTHING, NOTHING, Numbered, Record


class Reduction(OfProduct, Numbered):
    """One computation. It closes nothing, and is never changed: a corrected list makes a new one."""

    slug = "reductions"
    prefix = "JC"

    contract = models.CharField(_("contract"), max_length=8)
    day = models.DateField(_("base day"))
    settlement = MoneyField(_("settlement price"))
    matched = WorkingField(_("lots closed on each side"))
    unfilled = models.BigIntegerField(_("lots left unfilled"))

    class Meta:
        verbose_name = _("forced reduction")
        verbose_name_plural = _("forced reductions")
        constraints = [AppendOnly(name="reduction_append_only")]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return EVERYTHING if is_exchange(actor) else NOTHING


class ReductionLine(Record):
    slug = "reduction-lines"

    class Kind(models.TextChoices):
        ORDER = "order", _("Order at a loss")
        POSITION = "position", _("Position at a gain")

    reduction = models.ForeignKey(
        Reduction, models.PROTECT, verbose_name=_("forced reduction"), related_name="lines"
    )
    trader = models.CharField(_("trader"), max_length=40)
    kind = models.CharField(_("kind"), max_length=8, choices=Kind)
    purpose = models.CharField(_("purpose"), max_length=8, choices=Purpose)
    lots = models.PositiveIntegerField(_("lots"))
    per_unit = QuantityField(_("loss or gain a unit"))
    tier = PhraseField(_("tier"))
    closed = models.PositiveIntegerField(_("lots closed"))

    class Meta:
        verbose_name = _("reduction line")
        verbose_name_plural = _("reduction lines")
        constraints = [
            AppendOnly(name="reduction_line_append_only"),
            models.CheckConstraint(condition=Q(closed__lte=F("lots")), name="closed_within_holding"),
        ]

    def __str__(self) -> str:
        return self.trader

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return EVERYTHING if is_exchange(actor) else NOTHING
