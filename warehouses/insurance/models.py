from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField
from toolkit.db.records import Case
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility


class Policy(Case):
    """Insurance of the goods that a facility keeps."""

    slug = "insurance"
    prefix = "BX"

    class State(models.TextChoices):
        RECORDED = "recorded", _("Recorded")
        ENDED = "ended", _("Ended")
        STRUCK_OUT = "struck_out", _("Struck out")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.RECORDED, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    insurer = models.CharField(_("insurer"), max_length=120)
    reference = models.CharField(_("policy number"), max_length=60)
    amount = MoneyField(_("sum insured"))
    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))
    products = models.JSONField(_("products"), default=list)
    """Empty for all that the facility keeps."""
    warned = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("insurance policy")
        verbose_name_plural = _("insurance policies")
        constraints = [
            models.CheckConstraint(condition=Q(ends_on__gte=F("starts_on")), name="policy_runs_on")
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "facility__operator")

    def covers(self, product: str) -> bool:
        return not self.products or product in self.products

    @derived(_("insured goods"))
    def insured_goods(self) -> Phrase | str:
        return ", ".join(self.products) or Phrase("All products")
