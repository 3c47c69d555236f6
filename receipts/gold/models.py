from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.outbound.models import Outbound
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField, WorkingField
from toolkit.db.records import Case, Numbered, Tracked
from warehouses.over_short.models import OverShort


class Purchase(OfProduct, Numbered, Tracked):
    """Gold bought through delivery. Its payment goes on the VAT invoice when the buyer takes gold out."""

    slug = "gold-purchases"
    prefix = "HJ"
    opposed = ("buyer",)

    class State(models.TextChoices):
        RECORDED = "recorded", _("Recorded")
        VOID = "void", _("Void")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.RECORDED)
    buyer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("buyer"), related_name="+")
    delivered_on = models.DateField(_("delivered on"))
    reference = models.CharField(_("delivery statement"), max_length=60)
    quantity = QuantityField(_("quantity"))
    price = MoneyField(_("delivery price"))
    remaining = QuantityField(_("not yet taken out or sold"))

    class Meta:
        verbose_name = _("gold purchase")
        verbose_name_plural = _("gold purchases")
        constraints = [
            models.UniqueConstraint(
                fields=["buyer", "reference"], condition=Q(state="recorded"), name="one_purchase_a_statement"
            ),
            models.CheckConstraint(
                condition=Q(remaining__gte=0, remaining__lte=F("quantity")), name="purchase_is_used_once"
            ),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "buyer")


class BoughtWarrant(models.Model):
    """A warrant from a delivery that its journal does not show, as before the books were moved in."""

    purchase = models.ForeignKey(Purchase, models.PROTECT, related_name="named")
    warrant = models.ForeignKey(Warrant, models.PROTECT, related_name="+")
    since = models.PositiveIntegerField()
    """The step of its journal at which the buyer came by it, so that a sale ends the link."""

    def __str__(self) -> str:
        return f"{self.purchase} {self.warrant}"


class Invoice(OfProduct, Numbered, Tracked):
    """The figures for the VAT invoice that the tax office makes out. The vault does not see them."""

    slug = "gold-invoices"
    prefix = "ZP"

    outbound = models.OneToOneField(Outbound, models.PROTECT, verbose_name=_("outbound"), related_name="+")
    buyer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("buyer"), related_name="+")
    quantity = QuantityField(_("quantity"))
    unit_price = WorkingField(_("unit price"))
    amount = WorkingField(_("amount"))
    tax = WorkingField(_("VAT"))
    withdrawn_on = models.DateField(_("withdrawn on"), null=True)
    """When a correction showed that the gold had not left, or had not been bought."""

    class Meta:
        verbose_name = _("gold VAT invoice")
        verbose_name_plural = _("gold VAT invoices")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "buyer")


class Draw(models.Model):
    """How much of a purchase one outbound has used up."""

    outbound = models.ForeignKey(Outbound, models.PROTECT, related_name="draws")
    purchase = models.ForeignKey(Purchase, models.PROTECT, related_name="draws")
    quantity = QuantityField()

    def __str__(self) -> str:
        return f"{self.outbound} {self.purchase}"

    @property
    def payment(self) -> Decimal:
        return self.quantity * self.purchase.price


class OverShortInvoice(OfProduct, Case):
    """The invoice for an over-short payment that no VAT invoice covers. Whoever is paid makes it out."""

    slug = "gold-over-short-invoices"
    prefix = "YP"
    opposed = ("owner",)

    class State(models.TextChoices):
        DUE = "due", _("Awaiting the invoice")
        GIVEN = "given", _("Invoice given")
        VOID = "void", _("Void")

    class Kind(models.TextChoices):
        ORDINARY = "ordinary", _("Ordinary invoice, from the owner")
        SETTLEMENT = "settlement", _("Gold settlement invoice, from the exchange")

    state = models.CharField(_("state"), max_length=5, choices=State, default=State.DUE, db_index=True)
    over_short = models.OneToOneField(
        OverShort, models.PROTECT, verbose_name=_("over-short settlement"), related_name="+"
    )
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("owner"), related_name="+")
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    amount = WorkingField(_("amount"))
    invoice_number = models.CharField(_("invoice number"), max_length=60, blank=True)
    given_on = models.DateField(_("given on"), null=True)

    class Meta:
        verbose_name = _("gold over-short invoice")
        verbose_name_plural = _("gold over-short invoices")

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner")
