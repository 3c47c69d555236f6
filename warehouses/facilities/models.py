from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField
from toolkit.db.records import Case, Public, Tracked


class Facility(Public, Tracked):
    slug = "facilities"
    key_field = "code"

    class Kind(models.TextChoices):
        WAREHOUSE = "warehouse", _("Warehouse")
        FACTORY = "factory", _("Factory")

    code = models.CharField(_("code"), max_length=20, unique=True)
    name = models.CharField(_("name"), max_length=120)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    operator = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("operator"), related_name="facilities"
    )
    region = models.CharField(_("region"), max_length=40)
    address = models.CharField(_("address"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("facility")
        verbose_name_plural = _("facilities")
        indexes = [models.Index(fields=["name"], name="facilities_by_name")]

    def __str__(self) -> str:
        return self.name

    def capacity_on(self, product: str, day: date) -> "Capacity | None":
        return (
            self.capacities.filter(product=product, effective_from__lte=day).order_by("effective_from").last()
        )


class Capacity(Public, OfProduct, Tracked):
    """The exchange's approval of a facility for a product, from a day until a later approval."""

    slug = "capacities"

    facility = models.ForeignKey(
        Facility, models.PROTECT, verbose_name=_("facility"), related_name="capacities"
    )
    effective_from = models.DateField(_("effective from"))
    approved = QuantityField(_("approved capacity"))
    daily = QuantityField(_("daily capacity"), null=True)

    class Meta:
        verbose_name = _("capacity")
        verbose_name_plural = _("capacities")
        constraints = [
            models.UniqueConstraint(
                fields=["facility", "product", "effective_from"], name="one_capacity_a_day"
            )
        ]

    def __str__(self) -> str:
        return f"{self.facility} · {self.product}"


class Site(Public, OfProduct, Tracked):
    """A place where a factory's goods are picked up."""

    slug = "sites"
    key_field = "code"

    code = models.CharField(_("code"), max_length=20, unique=True)
    name = models.CharField(_("name"), max_length=120)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("factory"), related_name="sites")
    is_base = models.BooleanField(_("base site"), default=True)
    premium = MoneyField(_("premium a tonne"), default=0)
    minimum = QuantityField(_("minimum quantity"), default=0)
    notice_days = models.PositiveSmallIntegerField(_("notice days"))
    closed_on = models.DateField(_("closed on"), null=True)

    class Meta:
        verbose_name = _("pickup site")
        verbose_name_plural = _("pickup sites")

    def __str__(self) -> str:
        return self.name


class CapacityChange(OfProduct, Case):
    """A factory's application to change what it ships in a day."""

    slug = "capacity-changes"
    prefix = "RF"

    class State(models.TextChoices):
        APPLIED = "applied", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.APPLIED, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("factory"), related_name="+")
    daily = QuantityField(_("daily capacity"))
    effective_from = models.DateField(_("effective from"))
    last_day = models.DateField(_("last day"), null=True)
    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("change of daily capacity")
        verbose_name_plural = _("changes of daily capacity")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "facility__operator")
