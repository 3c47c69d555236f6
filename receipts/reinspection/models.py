from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import Warrant
from receipts.warrants.numbers import as_ranges
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Case
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility


class Reinspection(OfProduct, Case):
    """One lot of warrants put up for a new certificate. It claims none: pledged goods need one too."""

    slug = "reinspections"
    prefix = "FJ"
    opposed = ("owner", "facility__operator", "inspector")

    class State(models.TextChoices):
        REQUESTED = "requested", _("Awaiting the report")
        PASSED = "passed", _("Passed")
        FAILED = "failed", _("Failed")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.REQUESTED)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    inspector = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("inspector"), related_name="+")
    quantity = QuantityField(_("quantity"))
    warrants = models.ManyToManyField(Warrant, verbose_name=_("warrants"), related_name="reinspections")

    class Meta:
        verbose_name = _("re-inspection")
        verbose_name_plural = _("re-inspections")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "facility__operator", "inspector")

    @derived(_("warrant numbers"))
    def warrant_numbers(self) -> str:
        return as_ranges(self.warrants.values_list("number", flat=True))

    @derived(_("slots"))
    def slots(self) -> str:
        return ", ".join(sorted(set(self.warrants.values_list("slot", flat=True))))
