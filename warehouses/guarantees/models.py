from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.products import OfProduct
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField
from toolkit.db.records import Case, Tracked
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility


class OfFactory(Tracked):
    """Between a factory and the exchange."""

    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("factory"), related_name="+")

    class Meta:
        abstract = True

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "facility__operator")


class Guarantee(Case):
    """Security for all of one factory's products."""

    slug = "guarantees"
    prefix = "DB"
    opposed = ("facility__operator",)

    class Kind(models.TextChoices):
        BANK = "bank", _("Bank guarantee")
        LETTER = "letter", _("Guarantee letter")
        OTHER = "other", _("Other security")

    class State(models.TextChoices):
        LODGED = "lodged", _("Awaiting acceptance")
        ACCEPTED = "accepted", _("Accepted")
        REJECTED = "rejected", _("Rejected")
        ENDED = "ended", _("Ended")
        DISHONOURED = "dishonoured", _("Not honoured")

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.LODGED, db_index=True)
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("factory"), related_name="+")
    kind = models.CharField(_("kind"), max_length=8, choices=Kind)
    guarantor = models.CharField(_("guarantor"), max_length=120)
    reference = models.CharField(_("document number"), max_length=60)
    amount = MoneyField(_("amount"))
    drawn = MoneyField(_("drawn"), default=Decimal("0.00"))
    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))
    amount_set_on = models.DateField(default=date.min)
    asked_amount = MoneyField(_("lower amount asked for"), null=True)
    warned = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("guarantee")
        verbose_name_plural = _("guarantees")
        constraints = [
            models.CheckConstraint(
                condition=Q(drawn__gte=0, drawn__lte=F("amount")), name="guarantee_not_overdrawn"
            ),
            models.UniqueConstraint(
                fields=["guarantor", "reference"],
                condition=~Q(state="rejected"),
                name="guarantee_lodged_once",
            ),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "facility__operator")

    @classmethod
    def in_force(cls, facility: Facility, day: date) -> "models.QuerySet[Guarantee]":
        return cls.objects.filter(
            facility=facility, state=cls.State.ACCEPTED, starts_on__lte=day, ends_on__gte=day
        )

    @derived(_("undrawn"))
    def undrawn(self) -> Decimal:
        return self.amount - self.drawn


class CoverRate(OfProduct, OfFactory):
    """The cover that the exchange needs for a tonne, from a day until it sets another."""

    slug = "cover-rates"

    effective_from = models.DateField(_("effective from"))
    rate = MoneyField(_("cover a tonne"))
    waived = models.BooleanField(_("cover waived"), default=False)
    letter_waived = models.BooleanField(_("guarantee letter waived"), default=False)

    class Meta:
        verbose_name = _("cover rate")
        verbose_name_plural = _("cover rates")
        constraints = [
            models.UniqueConstraint(fields=["facility", "product", "effective_from"], name="one_cover_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.facility} · {self.product}"


class NetAssets(OfFactory):
    slug = "net-assets"

    as_of = models.DateField(_("as of"))
    amount = MoneyField(_("net assets"))

    class Meta:
        verbose_name = _("statement of net assets")
        verbose_name_plural = _("statements of net assets")
        constraints = [models.UniqueConstraint(fields=["facility", "as_of"], name="one_statement_a_day")]

    def __str__(self) -> str:
        return f"{self.facility} · {self.as_of}"
