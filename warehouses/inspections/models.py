from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct, Origin
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from toolkit.actors import Actor
from toolkit.db.fields import ExactField, FigureField, QuantityField
from toolkit.db.records import About, Case, Public, Tracked
from warehouses.facilities.models import Facility


class TemperatureField(ExactField):
    """Tenths of a degree Celsius."""

    places = 1


class Purpose(models.TextChoices):
    PRECHECK = "precheck", _("Pre-check before unloading")
    INTAKE = "intake", _("Inspection on the way in")
    OUTBOUND = "outbound", _("Inspection on the way out")
    REINSPECTION = "reinspection", _("Re-inspection")
    COMPLAINT = "complaint", _("Inspection of one coil")
    IN_STORE = "in_store", _("Inspection of goods in store")


class Inspection(OfProduct, About, Case):
    """A request to a designated inspector about some record's goods, and the inspector's own report."""

    slug = "inspections"
    prefix = "JY"
    opposed = ("owner", "facility__operator", "inspector")
    Purpose = Purpose

    class State(models.TextChoices):
        REQUESTED = "requested", _("Awaiting the report")
        CONTESTED = "contested", _("Inspector objected to")
        SAMPLING = "sampling", _("Awaiting the A and B samples")
        PASSED = "passed", _("Passed")
        FAILED = "failed", _("Failed")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    UNREPORTED = (State.REQUESTED, State.CONTESTED)
    REPORTED = (State.SAMPLING, State.PASSED, State.FAILED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.REQUESTED)
    purpose = models.CharField(_("purpose"), max_length=12, choices=Purpose)
    inspector = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("inspector"), related_name="+")
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    origin = models.CharField(_("origin"), max_length=10, choices=Origin, default=Origin.DOMESTIC)
    quantity = QuantityField(_("quantity to inspect"), null=True)
    lot = models.CharField(_("inspection lot"), max_length=60, blank=True)
    earliest_on = models.DateField(null=True)
    """A report dated before this day cannot be about these goods."""

    described = models.JSONField(default=dict)
    """The names that the goods went by when it was asked for, where those could still change."""
    report_number = models.CharField(_("report number"), max_length=60, blank=True)
    reported_on = models.DateField(_("report dated"), null=True)
    weight = QuantityField(_("certified weight"), null=True)
    booked_weight = QuantityField(null=True)
    """The certified weight that was last shared out among the pieces of its lot."""
    temperature = TemperatureField(_("temperature (°C)"), null=True)
    findings = models.TextField(_("findings"), blank=True)
    measured = models.JSONField(default=list)
    """The report's values, each with the limits that it was judged by."""
    objected_to = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    """The inspector whom the warehouse will not have, which a new request does not undo."""
    named_by_exchange = models.BooleanField(default=False)
    """Whether the exchange has settled a dispute about the inspector."""

    class Meta:
        verbose_name = _("inspection")
        verbose_name_plural = _("inspections")
        constraints = [
            models.CheckConstraint(
                condition=~Q(state__in=["sampling", "passed", "failed"])
                | Q(reported_on__isnull=False) & ~Q(report_number=""),
                name="result_has_a_report",
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "facility__operator", "inspector")

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.opened_on)


class QualityLimit(Public, OfProduct, Tracked):
    """What a quality standard allows for one indicator, from a day until a later entry."""

    slug = "quality-limits"

    grade = models.CharField(_("grade"), max_length=60, blank=True)
    indicator = models.CharField(_("indicator"), max_length=60)
    measured_in = models.CharField(_("measured in"), max_length=20, blank=True)
    minimum = FigureField(_("at least"), null=True)
    maximum = FigureField(_("at most"), null=True)
    required = models.BooleanField(_("every passing report must state it"), default=False)
    effective_from = models.DateField(_("effective from"))
    standard = models.CharField(_("standard or notice"), max_length=120, blank=True)

    class Meta:
        verbose_name = _("quality limit")
        verbose_name_plural = _("quality limits")
        constraints = [
            models.UniqueConstraint(
                fields=["product", "grade", "indicator", "effective_from"], name="one_quality_limit_a_day"
            )
        ]

    def __str__(self) -> str:
        return f"{self.product} · {self.indicator}"
