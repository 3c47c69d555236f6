from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import State as WarrantState
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.fields import QuantityField
from toolkit.db.records import Case
from warehouses.facilities.models import Facility
from warehouses.inspections.models import Inspection


class SpotMove(OfProduct, Case):
    """The goods of one tank whose warrants have expired, which the warehouse must put in a spot tank."""

    slug = "spot-moves"
    prefix = "ZG"

    class State(models.TextChoices):
        DUE = "due", _("To be moved")
        MOVED = "moved", _("In a spot tank")
        NEEDLESS = "needless", _("Nothing left to move")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.DUE, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    warrants = models.ManyToManyField(Warrant, related_name="spot_moves")
    quantity = QuantityField(_("quantity"))
    from_tank = models.CharField(_("from tank"), max_length=40, blank=True)
    tank = models.CharField(_("spot tank"), max_length=40, blank=True)
    moved_on = models.DateField(_("moved on"), null=True)

    class Meta:
        verbose_name = _("move to a spot tank")
        verbose_name_plural = _("moves to spot tanks")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        """A tank holds many owners' goods. Each of them reads of the move in its own warrants' journals."""
        return seen_by(actor, "facility__operator")

    @property
    def still_here(self) -> models.QuerySet[Warrant]:
        return self.warrants.filter(state=WarrantState.SPOT)


class SealedSample(OfProduct, Case):
    """The half (B) of an outbound inspection's sample that is not tested, but sealed and kept."""

    slug = "sealed-samples"
    prefix = "FC"
    opposed = ("inspector", "owner", "facility__operator")

    class State(models.TextChoices):
        AWAITED = "awaited", _("Seal not recorded yet")
        SEALED = "sealed", _("Sealed and kept")
        TESTED = "tested", _("Unsealed and tested")
        MISSING = "missing", _("Not kept")

    class Result(models.TextChoices):
        PASSED = "passed", _("Passed")
        FAILED = "failed", _("Failed")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.AWAITED)
    inspection = models.OneToOneField(
        Inspection, models.PROTECT, verbose_name=_("inspection"), related_name="sealed_sample"
    )
    inspector = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("inspector"), related_name="+")
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    tank = models.CharField(_("tank sampled"), max_length=120, blank=True)
    seal = models.CharField(_("seal number"), max_length=120, blank=True)
    kept_at = models.CharField(_("kept at"), max_length=200, blank=True)
    result = models.CharField(_("result of the B sample"), max_length=6, choices=Result, blank=True)

    class Meta:
        verbose_name = _("sealed B sample")
        verbose_name_plural = _("sealed B samples")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "facility__operator", "inspector")
