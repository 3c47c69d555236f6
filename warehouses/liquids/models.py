from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from toolkit.actors import Actor
from toolkit.db.fields import WorkingField
from toolkit.db.records import Tracked
from warehouses.inspections.models import Inspection


class SampleFinding(Tracked):
    """The tests of the cargo (A) and the old stock (B), made after the mixed tank (C) failed."""

    slug = "sample-findings"

    inspection = models.OneToOneField(
        Inspection, models.PROTECT, verbose_name=_("inspection"), related_name="samples"
    )
    report_number = models.CharField(_("report number"), max_length=60)
    holds = models.PositiveSmallIntegerField(_("A1 samples"))
    holds_failed = models.PositiveSmallIntegerField(_("A1 samples that failed"))
    blend_passes = models.BooleanField(_("A2 passes"))
    old_stock_passes = models.BooleanField(_("B passes"))
    liable = WorkingField(_("liable for the tank"))

    class Meta:
        verbose_name = _("A and B samples")
        verbose_name_plural = _("A and B samples")

    def __str__(self) -> str:
        return self.report_number

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "inspection__owner", "inspection__facility__operator", "inspection__inspector")
