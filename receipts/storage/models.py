from decimal import Decimal
from typing import Self

from django.db import models
from django.db.models import Exists, F, OuterRef, Q, Value
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import Charge
from exchange.participants.access import is_exchange, on_behalf, seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.models import Movement, Warrant
from rulebook.numbers import to_fen
from toolkit.actors import Actor
from toolkit.db.append_only import AppendOnly
from toolkit.db.fields import PhraseField, QuantityField
from toolkit.db.records import EVERYTHING, Numbered, Record
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival


class Bill(Numbered):
    """What one holder owes for one facility. The money is in the charges that carry its number."""

    slug = "bills"
    prefix = "ZD"
    opposed = ("holder", "facility__operator")

    class Kind(models.TextChoices):
        MONTHLY = "monthly", _("Monthly")
        INTERIM = "interim", _("Interim")

    kind = models.CharField(_("kind"), max_length=8, choices=Kind)
    holder = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("holder"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    through = models.DateField(_("through"), db_index=True)
    raised_on = models.DateField(_("raised on"))
    due_on = models.DateField(_("due on"), db_index=True)
    warning = PhraseField(_("warning"), null=True)
    """Days that it leaves out, because no tariff priced them when it was raised."""

    class Meta:
        verbose_name = _("bill")
        verbose_name_plural = _("bills")
        constraints = [
            models.UniqueConstraint(
                fields=["holder", "facility", "through"], condition=Q(kind="monthly"), name="one_bill_a_month"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "holder", "facility__operator")

    @property
    def charges(self) -> models.QuerySet[Charge]:
        return Charge.objects.filter(bill_number=self.number).order_by("pk")


class StorageLine(OfProduct):
    """One quantity stored at one rate over a run of days. A negative one takes back what was billed."""

    class Basis(models.TextChoices):
        WARRANTS = "", _("Warrants")
        INDOORS = "indoors", _("Warrants, indoors")
        YARD = "yard", _("Warrants, in the yard")
        LOOSE = "loose", _("Loose goods")

    bill = models.ForeignKey(Bill, models.PROTECT, related_name="lines")
    # A default given as a parameter would have Django make the triggers before the table.
    basis = models.CharField(max_length=8, choices=Basis, blank=True, default="", db_default=RawSQL("''", ()))
    """Which tariff gave the rate."""
    first = models.DateField()
    last = models.DateField(db_index=True)
    quantity = QuantityField()
    rate = QuantityField()

    class Meta:
        constraints = [
            AppendOnly(name="storage_line_append_only"),
            models.CheckConstraint(condition=Q(first__lte=F("last")), name="storage_line_runs_forward"),
        ]

    def __str__(self) -> str:
        return f"{self.product} {self.first} {self.last}"

    @property
    def days(self) -> int:
        return int((self.last - self.first).days + 1)

    @property
    def amount(self) -> Decimal:
        """Exact: only a bill's total is rounded (R15)."""
        exact = Decimal(self.quantity * self.rate * self.days)
        return to_fen(exact) if to_fen(exact) == exact else exact.normalize()


class Cover(models.Model):
    """An interim bill took in this warrant through `last`.

    The days from `first` were then still ahead. They stay this payer's, whoever holds the warrant.
    """

    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="+")
    payer = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    first = models.DateField()
    last = models.DateField(db_index=True)

    def __str__(self) -> str:
        return f"{self.warrant_id} {self.last}"


class SlotLeft(models.Model):
    """The slot that a warrant named until a change on this day."""

    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="+")
    slot = models.CharField(max_length=40, blank=True)
    day = models.DateField()

    def __str__(self) -> str:
        return f"{self.warrant_id} {self.slot} {self.day}"


class TradedBars(models.Model):
    """For a gold warrant that has taken another's bars: the day they first came under a warrant here."""

    warrant = models.OneToOneField(Warrant, models.PROTECT, related_name="traded")
    since = models.DateField()

    def __str__(self) -> str:
        return f"{self.warrant_id} {self.since}"


class BilledMonth(models.Model):
    last_day = models.DateField(unique=True)

    def __str__(self) -> str:
        return f"{self.last_day:%Y-%m}"


class Accrual(Record):
    """A facility's row, read as the page of the storage that its viewer has run up or earned there."""

    slug = "storage"
    key_field = "code"

    code = models.CharField(_("code"), max_length=20, unique=True)
    name = models.CharField(_("facility"), max_length=120)
    operator = models.ForeignKey(Participant, models.DO_NOTHING, related_name="+")

    class Meta:
        managed = False
        db_table = Facility._meta.db_table
        verbose_name = _("storage this month")
        verbose_name_plural = _("storage this month")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        if is_exchange(actor):
            return EVERYTHING
        used = Movement.objects.filter(on_behalf(actor, "holder"), facility=OuterRef("pk"))
        brought = Arrival.objects.filter(on_behalf(actor, "owner"), facility=OuterRef("pk"))
        return on_behalf(actor, "operator") | Q(Exists(used)) | Q(Exists(brought))

    @classmethod
    def visible_to(cls, actor: Actor) -> models.QuerySet[Self]:
        viewer = Value(actor.party_id or 0)
        return super().visible_to(actor).annotate(viewer=viewer, sees_all=Value(is_exchange(actor)))
