from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField


class SaleOfWarrants(WarrantCase):
    """A case in which the owner sells, and may be paid outside the portal."""

    opposed = ("owner", "buyer")

    buyer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("buyer"), related_name="+")
    paid_on = models.DateField(_("paid on, the buyer says"), null=True)
    denied_on = models.DateField(_("the seller denied the payment on"), null=True)
    """It outlasts the buyer's word, so that saying it anew starts no period again."""

    class Meta:
        abstract = True


class Transfer(SaleOfWarrants):
    """The owner offers, the buyer accepts, the facility reviews and the owner releases (R19)."""

    slug = "transfers"
    locked_with = ("owner", "buyer", "facility__operator")
    prefix = "ZR"

    class State(models.TextChoices):
        OFFERED = "offered", _("Awaiting the buyer")
        ACCEPTED = "accepted", _("Awaiting review")
        REVIEWED = "reviewed", _("Awaiting release")
        COMPLETED = "completed", _("Completed")
        DECLINED = "declined", _("Declined")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

    claim = Claim.TRANSFER
    HOLDING = (State.OFFERED, State.ACCEPTED, State.REVIEWED)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OFFERED, db_index=True)
    price = MoneyField(_("agreed price a unit"), null=True)
    completed_on = models.DateField(_("completed on"), null=True)

    class Meta:
        verbose_name = _("transfer")
        verbose_name_plural = _("transfers")

    @classmethod
    def visibility(cls, actor: Actor) -> models.Q:
        return seen_by(actor, "owner", "buyer", "facility__operator")

    @property
    def parties(self) -> list[int]:
        return [*super().parties, self.buyer_id]
