from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from exchange.products import OfProduct
from receipts.transfers.models import SaleOfWarrants
from receipts.warrants.models import Claim
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, QuantityField
from toolkit.db.records import Case


class Efp(SaleOfWarrants):
    """An exchange of futures for physicals. Its `owner` is the seller."""

    slug = "efps"
    prefix = "QZ"

    class State(models.TextChoices):
        OFFERED = "offered", _("Awaiting the buyer")
        APPLIED = "applied", _("Awaiting approval")
        APPROVED = "approved", _("Awaiting payment")
        COMPLETED = "completed", _("Completed")
        DECLINED = "declined", _("Declined")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

    class Route(models.TextChoices):
        EXCHANGE = "exchange", _("Through the exchange")
        DIRECT = "direct", _("Between the two sides")

    claim = Claim.EFP
    UNAPPROVED = (State.OFFERED, State.APPLIED)
    HOLDING = (*UNAPPROVED, State.APPROVED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OFFERED, db_index=True)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("seller"), related_name="+")
    contract = models.CharField(_("contract"), max_length=8)
    price = MoneyField(_("agreed price a unit"))
    route = models.CharField(_("settled"), max_length=10, choices=Route)
    bonded = models.BooleanField(_("bonded"), default=False)
    applied_on = models.DateField(_("both sides applied on"), null=True)
    approved_on = models.DateField(_("approved on"), null=True)
    paid_on = models.DateField(_("payment reported on"), null=True)
    completed_on = models.DateField(_("completed on"), null=True)

    class Meta:
        verbose_name = _("EFP")
        verbose_name_plural = _("EFPs")
        constraints = [
            models.CheckConstraint(condition=Q(price__gt=0) & ~Q(owner=F("buyer")), name="efp_is_a_sale")
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "buyer")

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.applied_on or self.opened_on)

    @property
    def parties(self) -> list[int]:
        return [self.owner_id, self.buyer_id]

    @property
    def through_exchange(self) -> bool:
        return self.route == self.Route.EXCHANGE


class DocumentEfp(OfProduct, Case):
    """An EFP of like goods, against documents that the two sides exchange themselves."""

    slug = "document-efps"
    prefix = "QD"
    opposed = ("owner", "buyer")

    class State(models.TextChoices):
        OFFERED = "offered", _("Awaiting the buyer")
        APPLIED = "applied", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

    UNAPPROVED = (State.OFFERED, State.APPLIED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OFFERED, db_index=True)
    owner = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("seller"), related_name="+")
    buyer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("buyer"), related_name="+")
    contract = models.CharField(_("contract"), max_length=8)
    lots = models.PositiveIntegerField(_("lots"))
    quantity = QuantityField(_("quantity"))
    price = MoneyField(_("agreed price a unit"))
    goods = models.CharField(_("goods"), max_length=200)
    documents = models.CharField(_("delivery documents"), max_length=200)
    applied_on = models.DateField(_("both sides applied on"), null=True)
    approved_on = models.DateField(_("approved on"), null=True)

    class Meta:
        verbose_name = _("EFP without warrants")
        verbose_name_plural = _("EFPs without warrants")
        constraints = [
            models.CheckConstraint(
                condition=Q(price__gt=0, lots__gt=0) & ~Q(owner=F("buyer")), name="document_efp_is_a_sale"
            )
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "owner", "buyer")

    @property
    def book(self) -> Rulebook:
        return rulebook_for(self.product, self.applied_on or self.opened_on)

    @property
    def parties(self) -> list[int]:
        return [self.owner_id, self.buyer_id]
