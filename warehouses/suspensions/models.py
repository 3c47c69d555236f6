from datetime import date
from functools import reduce

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.products import product_choices
from rulebook.text import Phrase
from toolkit.db.records import Case, Public
from toolkit.web.facts import derived
from toolkit.wording import as_phrase
from warehouses.facilities.models import Facility


class Stop(models.TextChoices):
    """Taking goods out is not among them, and never is."""

    INTAKE = "intake", _("Intake of goods")
    ISSUE = "issue", _("Issue of warrants")
    DELIVERY = "delivery", _("Delivery of its warrants")


class Suspension(Public, Case):
    """It runs from the moment of its entry to that of its lifting."""

    slug = "suspensions"
    prefix = "ZT"
    opposed = ("facility__operator",)

    class State(models.TextChoices):
        IN_FORCE = "active", _("In force")
        LIFTED = "lifted", _("Lifted")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.IN_FORCE, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    product = models.CharField(_("product"), max_length=4, choices=product_choices, blank=True)
    """Blank for all."""
    stops = models.JSONField(_("stops"), default=list)
    reason = models.TextField(_("reason"))
    lifted_on = models.DateField(_("lifted on"), null=True)

    class Meta:
        verbose_name = _("suspension")
        verbose_name_plural = _("suspensions")

    @property
    def reach(self) -> Q:
        """For the rows of any model that has a facility and a product."""
        return Q(facility=self.facility_id) & (Q(product=self.product) if self.product else Q())

    def covers(self, facility_id: int, product: str) -> bool:
        return self.facility_id == facility_id and self.product in ("", product)

    def lasted_until(self, day: date) -> bool:
        return self.lifted_on is None or day <= self.lifted_on

    @derived(_("goods"))
    def goods(self) -> Phrase | str:
        return self.product or Phrase("All products")

    @derived(_("what is stopped"))
    def stopped(self) -> Phrase:
        names = (as_phrase(Stop(stop).label) for stop in self.stops)
        return reduce(lambda one, other: Phrase("%(one)s; %(other)s", one=one, other=other), names)
