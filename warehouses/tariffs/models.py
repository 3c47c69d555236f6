"""Figures that the exchange publishes by notice, and the services charged at them."""

from datetime import date
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import Charge
from exchange.participants.models import Participant
from exchange.products import OfProduct
from toolkit.db.fields import MoneyField, QuantityField
from toolkit.db.records import About, Public
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility
from warehouses.transport import Mode


class FeeKind(models.TextChoices):
    STORAGE = "storage", _("Storage")
    INBOUND = "inbound", _("Inbound handling")
    OUTBOUND = "outbound", _("Outbound handling")
    TRANSFER = "transfer", _("Transfer fee")
    TRANSPORT = "transport", _("Transport between vaults")
    LOOSE_STORAGE = "loose_storage", _("Storage of loose goods")
    PACKING = "packing", _("Repacking")
    SORTING = "sorting", _("Sorting")
    RUSH = "rush", _("Rush work")


BY_THE_DAY = (FeeKind.STORAGE, FeeKind.LOOSE_STORAGE)
HANDLING = (FeeKind.INBOUND, FeeKind.OUTBOUND)
SERVICES = (FeeKind.PACKING, FeeKind.SORTING, FeeKind.RUSH)


class Area(models.TextChoices):
    INDOORS = "indoors", _("Indoors")
    YARD = "yard", _("Open yard")


class Dated(Public):
    """In force from a day until a later one replaces it.

    A mistake is withdrawn and never edited, so what was known on any past day can still be read.
    """

    class State(models.TextChoices):
        PUBLISHED = "published", _("Published")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    effective_from = models.DateField(_("effective from"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.PUBLISHED)
    entered_on = models.DateField(_("entered on"))
    withdrawn_on = models.DateField(_("withdrawn on"), null=True)

    class Meta:
        abstract = True

    @classmethod
    def known(cls, on: date | None = None) -> models.QuerySet[Self]:
        """As they stand, or as they stood when that day ended. Later rows override earlier ones."""
        standing = Q(withdrawn_on=None)
        if on:
            standing = (standing | Q(withdrawn_on__gt=on)) & Q(entered_on__lte=on)
        return cls._default_manager.filter(standing).order_by("effective_from", "pk")


class Published(Dated, OfProduct):
    reference = models.CharField(_("published in"), max_length=120, blank=True)

    class Meta:
        abstract = True


class Tariff(Published):
    slug = "tariffs"

    kind = models.CharField(_("kind"), max_length=16, choices=FeeKind)
    mode = models.CharField(_("mode of transport"), max_length=10, choices=Mode, blank=True, default="")
    area = models.CharField(_("indoors or yard"), max_length=8, choices=Area, blank=True, default="")
    facility = models.ForeignKey(
        Facility, models.PROTECT, verbose_name=_("facility"), null=True, related_name="+"
    )
    rate = QuantityField(_("rate"))

    class Meta:
        verbose_name = _("tariff")
        verbose_name_plural = _("tariffs")
        constraints = [models.CheckConstraint(condition=Q(rate__gte=0), name="tariff_not_negative")]

    def __str__(self) -> str:
        terms = (self.product, self.get_kind_display(), self.get_mode_display(), self.get_area_display())
        return " · ".join(map(str, (*filter(None, terms), self.effective_from)))

    @derived(_("unit"))
    def measure(self) -> str:
        text = _("CNY/%(unit)s a day") if self.kind in BY_THE_DAY else _("CNY/%(unit)s")
        return text % {"unit": self.unit}


class StorageArea(Dated):
    """Says that a warehouse's slots whose names begin alike are indoors, or in the yard."""

    slug = "storage-areas"

    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("warehouse"), related_name="+")
    slots = models.CharField(_("slots beginning with"), max_length=40, blank=True)
    area = models.CharField(_("indoors or yard"), max_length=8, choices=Area)

    class Meta:
        verbose_name = _("storage area")
        verbose_name_plural = _("storage areas")

    def __str__(self) -> str:
        return f"{self.facility} · {self.slots}* · {self.effective_from}"


class Premium(Published):
    """For one facility, one brand or one grade. A discount is negative."""

    slug = "premiums"

    facility = models.ForeignKey(
        Facility, models.PROTECT, verbose_name=_("facility"), null=True, related_name="+"
    )
    brand = models.CharField(_("brand"), max_length=60, blank=True)
    grade = models.CharField(_("grade"), max_length=60, blank=True)
    amount = MoneyField(_("premium a unit"))

    class Meta:
        verbose_name = _("premium")
        verbose_name_plural = _("premiums")

    def __str__(self) -> str:
        return f"{self.product} · {self.facility or self.brand or self.grade} · {self.effective_from}"


class TaxRate(Published):
    slug = "tax-rates"

    class Kind(models.TextChoices):
        VAT = "vat", _("VAT")
        DUTY = "duty", _("Import duty")
        EXCISE = "excise", _("Excise")
        IMPORT_FEES = "import_fees", _("Import fees")

    IN_PERCENT = (Kind.VAT, Kind.DUTY)

    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    rate = QuantityField(_("rate"))

    class Meta:
        verbose_name = _("tax rate")
        verbose_name_plural = _("tax rates")
        constraints = [models.CheckConstraint(condition=Q(rate__gte=0), name="tax_rate_not_negative")]

    def __str__(self) -> str:
        return f"{self.product} · {self.get_kind_display()} · {self.effective_from}"

    @derived(_("unit"))
    def measure(self) -> str:
        return "%" if self.kind in self.IN_PERCENT else _("CNY/%(unit)s") % {"unit": self.unit}


class Fee(OfProduct, About):
    """A service given, kept so that it can be shown on a bill and priced again by a back-dated tariff."""

    kind = models.CharField(max_length=16, choices=FeeKind)
    part = models.CharField(max_length=40)
    mode = models.CharField(max_length=10, choices=Mode, blank=True, default="")
    facility = models.ForeignKey(Facility, models.PROTECT, related_name="+")
    payer = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    quantity = QuantityField()
    day = models.DateField(db_index=True)
    charge = models.OneToOneField(Charge, models.PROTECT, null=True, related_name="fee")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["subject_key", "subject_type", "kind", "part", "payer"], name="one_fee_a_service"
            )
        ]

    def __str__(self) -> str:
        return f"{self.subject_key} · {self.get_kind_display()}"
