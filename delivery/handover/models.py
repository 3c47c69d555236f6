from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.warrants.cases import under_case
from receipts.warrants.models import Warrant
from receipts.warrants.numbers import as_ranges
from toolkit.actors import Actor
from toolkit.db.append_only import AppendOnly
from toolkit.db.fields import MoneyField, QuantityField, WorkingField
from toolkit.db.records import About, Numbered
from toolkit.web.facts import derived
from warehouses.facilities.models import Facility


class Settlement(OfProduct, Numbered, About):
    """Warrants at one facility, price and premium that passed from one seller to one buyer.

    Its subject is the delivery or EFP that it belongs to. It is never changed: see `repricing`.
    """

    slug = "settlements"
    prefix = "JS"
    opposed = ("seller", "buyer")

    class Kind(models.TextChoices):
        DELIVERY = "delivery", _("Delivery")
        EFP = "efp", _("EFP")

    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    contract = models.CharField(_("contract"), max_length=8)
    day = models.DateField(_("day"))
    seller = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("seller"), related_name="+")
    buyer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("buyer"), related_name="+")
    facility = models.ForeignKey(Facility, models.PROTECT, verbose_name=_("facility"), related_name="+")
    bonded = models.BooleanField(_("bonded"))
    count = models.PositiveIntegerField(_("warrants"))
    quantity = QuantityField(_("quantity"))
    price = MoneyField(_("price a unit"))
    premium = MoneyField(_("premium a unit"))
    payment = MoneyField(_("payment"))
    working = WorkingField(_("working"))
    through_exchange = models.BooleanField(_("paid through the exchange"), default=True)

    class Meta:
        verbose_name = _("settlement")
        verbose_name_plural = _("settlements")
        constraints = [
            AppendOnly(name="settlement_append_only"),
            models.CheckConstraint(
                condition=Q(count__gt=0, payment__gt=0) & ~Q(seller=F("buyer")), name="settlement_is_a_sale"
            ),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "seller", "buyer")

    @property
    def warrants(self) -> models.QuerySet[Warrant]:
        return Warrant.objects.filter(under_case(self.number))

    @derived(_("warrant numbers"))
    def warrant_numbers(self) -> str:
        return as_ranges(self.warrants.values_list("number", flat=True))
