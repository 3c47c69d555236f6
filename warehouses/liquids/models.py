from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.fields import WorkingField
from toolkit.db.records import Case, Tracked
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility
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


class CargoSample(OfProduct, Case):
    """A warehouse's own test of a cargo that it doubts, made before it lets the cargo be unloaded."""

    slug = "cargo-samples"
    prefix = "QY"
    opposed = ("facility__operator", "owner")

    class State(models.TextChoices):
        TESTING = "testing", _("Being tested")
        PASSED = "passed", _("Passed")
        FAILED = "failed", _("Failed")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.TESTING)
    declaration = models.ForeignKey(
        Declaration, models.PROTECT, verbose_name=_("declaration"), related_name="cargo_samples"
    )
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    vehicle = models.CharField(_("vessel or vehicle"), max_length=40)
    reason = models.TextField(_("reason"))
    findings = models.TextField(_("findings"), blank=True)

    class Meta:
        verbose_name = _("sample before unloading")
        verbose_name_plural = _("samples before unloading")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "facility__operator")
